package flow

import (
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/flow/order"
)

const (
	leastFrameGap = 14 // between two frames, one above the other
	trackPitch    = 6
	// trackLead is from a row to the nearest track: an arrowhead and the start of a turn.
	trackLead = 15
)

// solveAlong gives the bands and frames their y's.
func (d *drawing) solveAlong() {
	for tries := 0; tries <= len(d.frames); tries++ {
		d.stackBands()
		if !d.lengthenFrames() {
			return
		}
	}
}

// stackBands puts the bands one below the other.
func (d *drawing) stackBands() {
	inner, outer := make([][2]float64, len(d.bands)), make([][2]float64, len(d.bands)) // reach before and after the centre
	frames := make([][2]float64, len(d.frames))
	enclose := func(g int, b *band, reach [2]float64) {
		for side := range 2 {
			outer[b.index][side] = max(outer[b.index][side], reach[side])
			if g != NoGroup && b == [2]*band{d.frames[g].first, d.frames[g].last}[side] {
				frames[g][side] = max(frames[g][side], reach[side])
			}
		}
	}
	for _, b := range d.bands {
		inner[b.index] = [2]float64{0.5, 0.5}
		group := NoGroup
		for _, it := range b.items {
			var reach [2]float64
			switch {
			case it.kind == order.LeftSide:
				group = it.index
			case it.kind == order.RightSide:
				group = d.Groups[it.index].Parent
			case isNode(it):
				reach = [2]float64{-d.boxes[it.index].reach.Min.Y, d.boxes[it.index].reach.Max.Y}
				footprint := d.Nodes[it.index].Footprint
				inner[b.index] = [2]float64{max(inner[b.index][0], -footprint.Min.Y), max(inner[b.index][1], footprint.Max.Y)}
			case it.labelSide != 0:
				half := d.courses[it.index].Label.H / 2
				reach, inner[b.index] = [2]float64{half, half}, [2]float64{max(inner[b.index][0], half), max(inner[b.index][1], half)}
			}
			enclose(group, b, reach)
		}
		enclose(NoGroup, b, inner[b.index])
	}
	for g := len(d.frames) - 1; g >= 0; g-- {
		f := &d.frames[g]
		frames[g] = [2]float64{frames[g][0] - f.margins.Min.Y, frames[g][1] + f.margins.Max.Y}
		enclose(d.Groups[g].Parent, f.first, [2]float64{frames[g][0], 0})
		enclose(d.Groups[g].Parent, f.last, [2]float64{0, frames[g][1]})
	}
	steps := make([]float64, len(d.bands)) // from the centre of the band before
	for i := 1; i < len(d.bands); i++ {
		above := d.bands[i-1]
		wanted, margins := d.usualFall(above), [2]float64{outer[i-1][1] - inner[i-1][1], outer[i][0] - inner[i][0]}
		gap := max(wanted-margins[0]-margins[1], min(wanted, leastFrameGap), above.leastFall)
		if above.tracks > 0 {
			gap = max(gap, above.lead()+d.bands[i].lead()+float64(above.tracks-1)*trackPitch)
		}
		steps[i] = outer[i-1][1] + gap + outer[i][0]
	}
	if d.EvenRows {
		d.even(steps)
	}
	d.spreadAlong(steps)
	y := 0.0
	for i, b := range d.bands {
		y += math.Ceil(steps[i] - 0.01)
		b.centre, b.y = y, [2]float64{y - outer[i][0], y + outer[i][1]}
	}
	for g := range d.frames {
		f := &d.frames[g]
		f.box = geom.Rect{Min: geom.Point{X: d.xs[f.sides[0]], Y: f.first.centre - frames[g][0]}, Max: geom.Point{X: d.xs[f.sides[1]], Y: f.last.centre + frames[g][1]}}
	}
}

// usualFall returns the height of the gap below a band. A band of labels stands in the middle of a gap between rows.
func (d *drawing) usualFall(above *band) float64 {
	if above.ofLabels || d.bands[above.index+1].ofLabels {
		return d.RowSep / 2
	}
	return d.RowSep
}

// lead returns the least room between a band's rim and a track.
func (b *band) lead() float64 {
	if b.ofLabels {
		return trackPitch
	}
	return trackLead
}

// even makes all steps from one row of nodes to the next as long as the longest.
func (d *drawing) even(steps []float64) {
	total := func(i int) float64 {
		if d.bands[i-1].ofLabels {
			return steps[i-1] + steps[i]
		}
		return steps[i]
	}
	longest := 0.0
	for i := 1; i < len(steps); i++ {
		longest = math.Max(longest, total(i))
	}
	for i := 1; i < len(steps); i++ {
		if spare := longest - total(i); d.bands[i-1].ofLabels {
			steps[i-1], steps[i] = steps[i-1]+spare/2, steps[i]+spare/2
		} else if !d.bands[i].ofLabels {
			steps[i] += spare
		}
	}
}

// lengthenFrames adds to the margins of the innermost groups that are too short, and reports whether there were any.
func (d *drawing) lengthenFrames() bool {
	grown := make([]bool, len(d.frames))
	for g := len(d.frames) - 1; g >= 0; g-- {
		f := &d.frames[g]
		if lack := d.Groups[g].Least.H - f.box.Size().H; lack > 0.01 && !grown[g] {
			f.margins.Min.Y, f.margins.Max.Y, grown[g] = f.margins.Min.Y-lack/2, f.margins.Max.Y+lack/2, true
		}
		if parent := d.Groups[g].Parent; grown[g] && parent != NoGroup {
			grown[parent] = true
		}
	}
	return slices.Contains(grown, true)
}

// trackY returns the height of a track in the gap below a band.
func (d *drawing) trackY(above *band, track int) float64 {
	const widestPitch = 2 * trackPitch
	below := d.bands[above.index+1]
	top, bottom := above.y[1]+above.lead(), below.y[0]-below.lead()
	pitch := min(widestPitch, (bottom-top)/float64(max(1, above.tracks-1)))
	return (top+bottom)/2 + (float64(track)-float64(above.tracks+1)/2)*pitch
}
