package flow

import (
	"context"

	"icconv/geom"
)

// A drawing turns an arrangement into geometry.
type drawing struct {
	*Problem
	ctx     context.Context
	ordered *arrangement
	bands   []*band
	boxes   []box
	frames  []frame
	courses []*course // by edge; nil for one within a row
	flats   []*flat
	// lineSep is the room between two edges that pass a row, and lineGap that between one and a node.
	lineSep, lineGap float64
	// variables counts the unknown x's, and xs holds them once they are solved.
	variables int
	xs        []float64
	// furtherBounds holds, by variable, those of flat edges and titles.
	furtherBounds map[int][]bound
	// spread multiplies the distances between x's, and length is the least from the first band's centre to the last's.
	spread, length float64
}

// mostRounds caps how often a drawing is redone because ports changed sides or titles needed room.
const mostRounds = 5

func (d *drawing) draw() *Result {
	d.buildBands(d.ordered)
	d.chooseLineSep()
	d.findFlats()
	d.chooseExits()
	for round := 1; ; round++ {
		last := round == mostRounds || d.ctx.Err() != nil
		d.reserveRoom()
		d.solveAcross()
		if round == 1 && !last {
			if d.flipLabels() {
				d.solveAcross()
			}
			turned, widened, leaning := d.chooseExits(), d.widenFrames(), d.leanFans() >= 1
			if turned || widened || leaning || d.Shape == Ortho {
				d.spreadEnds()
				continue
			}
		}
		d.settleFans()
		d.centreParents()
		d.spreadAcross()
		d.spreadEnds()
		if d.alignPasses() && d.Shape != Ortho {
			d.spreadEnds()
		}
		d.runEdges()
		routes := d.routes()
		if d.placeTitles(routes) || last {
			return d.result(routes)
		}
	}
}

func (d *drawing) variable() int {
	d.variables++
	return d.variables - 1
}

func (d *drawing) result(routes []Route) *Result {
	r := &Result{Routes: routes, Centres: make([]geom.Point, len(d.boxes))}
	for v := range d.boxes {
		r.Centres[v] = d.boxes[v].centre()
	}
	for g := range d.frames {
		r.Frames, r.Titles = append(r.Frames, d.frames[g].box), append(r.Titles, d.frames[g].title)
	}
	return r
}
