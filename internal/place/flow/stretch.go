package flow

import (
	"slices"

	"icconv/geom"
)

// leastStretch is the smallest that is worth a second drawing, and mostStretch keeps an absurd wish finite.
const leastStretch, mostStretch = 1.02, 50

// stretch draws again at the size that [Problem.Stretch] asks for, or returns d's result r if that will do. Only the
// room between things grows, so the edges are routed for it and nothing is distorted.
func (d *drawing) stretch(r *Result) *Result {
	if d.Stretch == nil || d.ctx.Err() != nil {
		return r
	}
	natural := r.size(d.Problem)
	wanted := d.Stretch(natural)
	wanted = geom.Size{W: min(wanted.W, mostStretch*natural.W), H: min(wanted.H, mostStretch*natural.H)}
	next := &drawing{Problem: d.Problem, ctx: d.ctx, ordered: d.ordered}
	xs := d.xs[:d.variables] // the rest only helped the solver
	if width := slices.Max(xs) - slices.Min(xs); width >= 1 && wanted.W >= leastStretch*natural.W {
		next.spread = 1 + (wanted.W-natural.W)/width
	}
	if len(d.bands) > 1 && wanted.H >= leastStretch*natural.H {
		next.length = d.bands[len(d.bands)-1].centre - d.bands[0].centre + wanted.H - natural.H
	}
	if next.spread == 0 && next.length == 0 {
		return r
	}
	stretched := next.draw()
	if d.ctx.Err() != nil { // one that was cut short is cruder
		return r
	}
	stretched.Conflicts = r.Conflicts
	return stretched
}

func (d *drawing) spreadAcross() {
	if d.spread <= 1 {
		return
	}
	for i := range d.xs {
		d.xs[i] *= d.spread
	}
	d.readXs()
}

// spreadAlong lengthens the steps between bands in proportion.
func (d *drawing) spreadAlong(steps []float64) {
	total := 0.0
	for _, step := range steps {
		total += step
	}
	for i := 0; i < len(steps) && 0 < total && total < d.length; i++ {
		steps[i] *= d.length / total
	}
}
