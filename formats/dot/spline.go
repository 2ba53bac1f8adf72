package dot

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// A writtenSpline is an edge as Graphviz keeps one: 3n+1 control points that stop short of the arrows, and their tips.
type writtenSpline struct {
	controls []geom.Point
	tips     [2]*geom.Point // at the source and the target; nil where there is no arrow
}

// mostArrowShare is how much of a short edge its arrows may take together.
const mostArrowShare = 0.8

func (g *geometry) splineOf(painted *scene.Element) (s writtenSpline) {
	if len(painted.Course.Points) < 2 {
		return s
	}
	s.controls = cubicControls(painted.Course)
	source, target := g.d.Arrows(&g.d.Edges[painted.Index])
	style := valueOf(g.d.Edges[painted.Index].Style)
	names := [2]string{style.SourceArrowName, style.TargetArrowName}
	room := mostArrowShare * geom.Length(painted.Course.Flatten(1))
	if source != diagram.ArrowNone && target != diagram.ArrowNone {
		room /= 2
	}
	for end, arrow := range [2]diagram.Arrow{source, target} {
		if arrow != diagram.ArrowNone {
			s.tips[end] = new(s.controls[0])
			s.controls = retreat(s.controls, min(shape.ArrowOf(arrow, names[end]).Length*painted.ArrowScale, room))
		}
		slices.Reverse(s.controls)
	}
	if g.AsGraphviz {
		s.controls = spreadControls(s.controls)
	}
	return s
}

// spreadControls moves the controls of straight pieces from their ends to their thirds, where Graphviz has them.
// Some readers take directions from the controls, or fit a curve through them.
func spreadControls(controls []geom.Point) []geom.Point {
	for c := controls; len(c) >= 4; c = c[3:] {
		if c[0] == c[1] && c[2] == c[3] {
			c[1], c[2] = c[0].Lerp(c[3], 1.0/3), c[0].Lerp(c[3], 2.0/3)
		}
	}
	return controls
}

// cubicControls returns a path's points as those of cubic curves, in a slice of their own.
func cubicControls(path shape.Path) []geom.Point {
	if path.Curved {
		return slices.Clone(path.Points)
	}
	controls := append(make([]geom.Point, 0, 3*len(path.Points)), path.Points[0])
	for i, p := range path.Points[1:] {
		controls = append(controls, path.Points[i], p, p)
	}
	return controls
}

// retreat drops the start of a spline, up to the given distance from it.
func retreat(controls []geom.Point, distance float64) []geom.Point {
	// A spline that was read has a piece of its own for the arrow, of which no sliver should remain.
	const sliver = 0.05
	if len(controls) > 4 && math.Abs(controls[3].Sub(controls[0]).Len()-distance) < sliver {
		return controls[3:]
	}
	return shape.Path{Points: controls, Curved: true}.Leave(shape.Disc(controls[0], distance)).Points
}

func (g *geometry) spellSpline(s writtenSpline) string {
	var text []byte
	for end, prefix := range [2]string{"s,", "e,"} {
		if tip := s.tips[end]; tip != nil {
			text = append(g.appendPoint(append(text, prefix...), *tip, ','), ' ')
		}
	}
	for i, p := range s.controls {
		if i > 0 {
			text = append(text, ' ')
		}
		text = g.appendPoint(text, p, ',')
	}
	return string(text)
}
