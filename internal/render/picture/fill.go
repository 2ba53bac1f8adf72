package picture

import (
	"cmp"
	"image"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/render/shape"
)

// farthest, in pixels, bounds the shapes that are painted.
const farthest = 1e7

// shape fills and strokes the paths of one element.
func (p *painter) shape(paths []shape.Path, s state) {
	if len(paths) == 0 || s.properties["visibility"] == "hidden" || s.properties["visibility"] == "collapse" {
		return
	}
	var box, onImage geom.Rect
	lines, points := make([][]geom.Point, len(paths)), 0
	for i, path := range paths {
		own := path.Bounds()
		path.Points = slices.Clone(path.Points)
		for k, q := range path.Points {
			path.Points[k] = s.toPixels.apply(q)
			if !(path.Points[k].Len() < farthest) {
				return
			}
		}
		lines[i] = path.Flatten(0.05)
		if !p.spend(float64(workPerPoint * len(lines[i]))) {
			return
		}
		if i == 0 {
			box, onImage = own, geom.Bounds(lines[i]...)
		}
		box, onImage, points = box.Union(own), onImage.Union(geom.Bounds(lines[i]...)), points+len(lines[i])
	}
	// fill paints with a pen of the given reach. The canvas looks at each side once for each band of rows.
	fill := func(paint image.Image, reach float64) {
		size := onImage.Grow(reach).Size()
		width, height := min(size.W, float64(p.Image.Rect.Dx())), min(size.H, float64(p.Image.Rect.Dy()))
		work := width*height + float64(points)*height
		if _, flat := paint.(*image.Uniform); !flat {
			work += 4 * width * height
		}
		if p.spend(work) {
			p.Fill(paint)
		}
	}
	paint, rule := image.Image(image.White), s.properties["clip-rule"]
	if !s.clipping {
		paint, rule = p.paintFor(s.properties["fill"], s.opacity("fill-opacity"), box, s), s.properties["fill-rule"]
	}
	if paint != nil {
		if rule == "evenodd" && p.spend(float64(len(lines))*float64(points)) {
			windByDepth(lines)
		}
		for _, line := range lines {
			p.AddPolygon(line...)
		}
		fill(paint, 0)
	}
	width := length(cmp.Or(s.properties["stroke-width"], "1"), s.port.W) * s.toPixels.stretch()
	paint = p.paintFor(cmp.Or(s.properties["stroke"], "none"), s.opacity("stroke-opacity"), box, s)
	if s.clipping || paint == nil || !(width > 0 && width < farthest) {
		return
	}
	for i, line := range lines {
		p.stroke(slices.Compact(line), paths[i].Closed, width, s)
	}
	fill(paint, 2*width)
	if slices.ContainsFunc([]string{"marker", "marker-start", "marker-mid", "marker-end"}, func(name string) bool { return reference(s.properties[name]) != "" }) {
		p.lack("markers")
	}
}

// windByDepth turns outlines that do not cross so that the non-zero rule fills what the even-odd rule would.
func windByDepth(outlines [][]geom.Point) {
	for i, outline := range outlines {
		hole, area := false, 0.0
		// A point in the middle of a side is less likely to lie on a neighbour than a corner is.
		probe := outline[0].Lerp(outline[1%len(outline)], 0.5)
		for k, other := range outlines {
			hole = hole != (k != i && encloses(other, probe))
		}
		for k, q := range outline {
			area += q.Cross(outline[(k+1)%len(outline)])
		}
		if (area < 0) != hole {
			slices.Reverse(outline)
		}
	}
}

func encloses(outline []geom.Point, p geom.Point) (inside bool) {
	a := outline[len(outline)-1]
	for _, b := range outline {
		inside = inside != ((a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X))
		a = b
	}
	return inside
}

func (p *painter) stroke(line []geom.Point, closed bool, width float64, s state) {
	const workPerDash = 50 * workPerPoint // each is kept in memory until the line is filled
	if closed && len(line) > 1 && line[0] == line[len(line)-1] {
		line = line[:len(line)-1]
	}
	dashes, period := numbers(s.properties["stroke-dasharray"]), 0.0
	for i := range dashes {
		dashes[i] = math.Abs(dashes[i]) * s.toPixels.stretch()
		period += dashes[i]
	}
	if period >= 1 && !p.spend(workPerDash*(geom.Length(line)+line[0].Sub(line[len(line)-1]).Len())/period*float64(len(dashes))) {
		return
	} else if period < 1 {
		dashes = nil
	}
	if !p.spend(float64(10 * workPerPoint * len(line))) {
		return
	}
	p.AddStroke(slices.Clip(line), closed, width, dashes)
	if dashes == nil && cmp.Or(s.properties["stroke-linejoin"], "miter") == "miter" {
		p.AddMitres(line, closed, width)
	}
	for _, end := range [2][2]geom.Point{{line[0], line[1%len(line)]}, {line[len(line)-1], line[max(len(line)-2, 0)]}} {
		switch outward := end[0].Sub(end[1]).Unit().Scale(width / 2); {
		case closed:
		case s.properties["stroke-linecap"] == "round":
			p.AddPolygon(shape.Disc(end[0], width/2).Outline().Flatten(0.05)...)
		case s.properties["stroke-linecap"] == "square":
			p.AddStroke([]geom.Point{end[0], end[0].Add(outward)}, false, width, nil)
		}
	}
}
