package untangle

import (
	"math"

	"icconv/geom"
)

// orient turns the drawing so that directed links follow the flow, or else to landscape.
func (s *state) orient() {
	for _, v := range s.leaves {
		s.boxes[v].x /= s.stretch
	}
	angle := s.bestTurn()
	s.transform(func(p geom.Point) geom.Point {
		p = turn(p, angle)
		p.X *= s.stretch
		return p
	})
}

func (s *state) bestTurn() geom.Point {
	var drift geom.Point
	directed := 0.0
	for _, l := range s.links {
		if l.directed && l.plain {
			drift = drift.Add(s.at(l.to).Sub(s.at(l.from)).Unit())
			directed++
		}
	}
	if drift.Len() > 0.05*directed && s.Flow.Len() > 0 {
		drift = drift.Unit()
		return turn(s.Flow, geom.Point{X: drift.X, Y: -drift.Y})
	}
	centre := s.centroid(s.leaves)
	var xx, xy, yy float64
	for _, v := range s.leaves {
		p := s.at(v).Sub(centre)
		xx, xy, yy = xx+p.X*p.X, xy+p.X*p.Y, yy+p.Y*p.Y
	}
	return direction(-math.Atan2(2*xy, xx-yy) / 2)
}

// rescale enlarges or shrinks the drawing by a step, if that lowers the energy.
func (s *state) rescale(step float64) {
	saved, best := s.save(), s.energy()
	for _, factor := range [2]float64{step, 1 / step} {
		s.zoom(factor)
		if (factor < 1 || s.fill() > s.leastFill()) && s.energy() < best {
			return
		}
		s.restore(saved)
	}
}

func (s *state) zoom(factor float64) {
	s.scale *= factor
	s.transform(func(p geom.Point) geom.Point { return p.Scale(factor) })
}

// fittingScale returns the scale at which the drawing has about the least stress.
func (s *state) fittingScale() float64 {
	var drawn, wanted float64
	for _, v := range s.leaves {
		for _, sp := range s.springs[v] {
			d := s.at(sp.other).Sub(s.at(v))
			d.X /= s.stretch
			drawn, wanted = drawn+float64(sp.stiffness)*d.Dot(d), wanted+float64(sp.stiffness*sp.dist)*d.Len()
		}
	}
	return (drawn + 1) / (wanted + 1)
}

// fill is the part of the page that the leaves and their margins cover.
func (s *state) fill() float64 {
	page := s.bounds(s.topLevel()).Size()
	return s.leafArea / (page.W*page.H + 1)
}

// leastFill keeps a drawing from growing until its labels cannot be read.
func (s *state) leastFill() float64 { return 1.0 / 20 }
