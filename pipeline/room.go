package pipeline

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route"
	"icconv/verify"
)

// mostSpreadEdges bounds the pictures that are routed several times over. Larger ones are too big already.
const mostSpreadEdges = 300

// makeRoom widens groups and moves nodes apart, as far as the layout allows and the labels gain by it.
func (j *job) makeRoom(routed route.Result, opts route.Options) route.Result {
	if len(j.d.Edges) > mostSpreadEdges || j.engine.keepsPlaces {
		return routed
	}
	routed = j.widenGroups(routed, opts)
	if j.maySpread() {
		routed = j.widenGroups(j.spreadForLabels(routed, opts), opts)
	}
	return routed
}

func (j *job) widenGroups(routed route.Result, opts route.Options) route.Result {
	d := j.d
	if len(d.Groups) == 0 {
		return routed
	}
	boxes, flaws := groupBoxes(d), routed.Flaws()
	if !routed.WidenFrames() {
		return routed
	}
	routed.Undo()
	routed = route.Edges(j.searching, d, j.fonts, opts)
	if routed.Flaws() < flaws {
		return routed
	}
	for g, box := range boxes {
		d.Groups[g].Box = box
	}
	routed.Undo()
	return route.Edges(j.searching, d, j.fonts, opts)
}

func groupBoxes(d *diagram.Diagram) (boxes []geom.Rect) {
	for g := range d.Groups {
		boxes = append(boxes, d.Groups[g].Box)
	}
	return boxes
}

// maySpread reports whether the nodes may be moved apart.
func (j *job) maySpread() bool {
	d := j.d
	if d.Grid != nil {
		return !d.Dots && len(j.Show) == 0 // overlays are drawn to the page's first scale
	}
	return d.Layout == Readable && !j.Incremental && !slices.ContainsFunc(d.Nodes, func(n diagram.Node) bool { return n.Pinned })
}

// A stretch multiplies distances across and down the page.
type stretch struct{ x, y float64 }

// stretches are tried in turn. Labels are wider than high, so width helps most. Stretching one way only bends angles,
// and is passed over where those are promised.
var stretches = []stretch{{1.1, 1.1}, {1.25, 1}, {1.2, 1.2}, {1.5, 1}, {1.35, 1.35}, {1.8, 1.15}, {1.55, 1.55}, {2.2, 1.35}, {1.8, 1.8}, {2.2, 2.2}}

// gridStretches are exact in binary, so a grid stays one.
var gridStretches = []stretch{{1.25, 1.25}, {1.5, 1.5}, {2, 2}}

// cost is in the unit of [route.Result.Flaws].
func (s stretch) cost() float64 {
	const perDoubledArea = 0.9
	return perDoubledArea * math.Log2(s.x*s.y)
}

// spreadForLabels moves the nodes apart as far as that is worth it for the labels, and routes again.
func (j *job) spreadForLabels(routed route.Result, opts route.Options) route.Result {
	best, least, stretches := stretch{1, 1}, routed.Flaws(), stretches
	if j.d.Grid != nil {
		stretches = gridStretches
	}
	if least <= stretches[0].cost() {
		return routed
	}
	promised, err := j.straightCrossings()
	if err != nil {
		return routed
	}
	d, routedAt := j.d, best
	nodes, groups := make([]geom.Point, len(d.Nodes)), groupBoxes(d)
	for v := range nodes {
		nodes[v] = d.Nodes[v].Pos
	}
	reroute := func(s stretch) {
		routed.Undo()
		routed, routedAt = route.Edges(j.searching, d, j.fonts, opts), s
	}
	for k, s := range stretches {
		const mostCured = 14 // times a stretch's cost: with more flaws than that it cannot be enough
		if s.cost() >= least || j.searching.Err() != nil {
			break
		}
		if least > mostCured*s.cost() && k < len(stretches)-2 {
			continue
		}
		routed.Undo()
		routedAt = stretch{}
		spread(d, nodes, groups, s)
		if !j.keepsPromise(promised, opts.Shape) {
			continue
		}
		reroute(s)
		if cost := s.cost() + routed.Flaws(); cost < least {
			best, least = s, cost
		}
	}
	if routedAt != best {
		spread(d, nodes, groups, best)
		reroute(best)
	}
	if d.Grid == nil {
		_, _ = j.recordCrossings() // it succeeded for these positions above
	}
	return routed
}

// keepsPromise reports whether the straight edges are still what the layout made and verified.
func (j *job) keepsPromise(promised *verify.Report, shape diagram.EdgeShape) bool {
	const mostAngleLost = 8 // degrees, at crossings that were not square to begin with
	report, err := j.straightCrossings()
	switch {
	case err != nil || j.embedding != nil && (report.CrossingCount != promised.CrossingCount || report.IC != promised.IC):
		return false
	case shape == diagram.EdgesOrtho:
		return true
	}
	return report.RightAngled == promised.RightAngled && report.MinCrossingAngle >= promised.MinCrossingAngle-mostAngleLost
}

// spread puts d's nodes at the given positions, stretched, and off a grid in whole hundredths. A group keeps the margins that it has
// around its members, and one that is a single box to the layout moves whole.
func spread(d *diagram.Diagram, nodes []geom.Point, groups []geom.Rect, s stretch) {
	scaled := func(p geom.Point) geom.Point {
		if d.Grid != nil {
			return p.Scale(s.x)
		}
		return geom.Point{X: math.Round(100*s.x*p.X) / 100, Y: math.Round(100*s.y*p.Y) / 100}
	}
	var move func(members, subgroups []int)
	move = func(members, subgroups []int) {
		for _, v := range members {
			d.Nodes[v].MoveTo(scaled(nodes[v]))
		}
		for _, g := range subgroups {
			group := &d.Groups[g]
			before, hasMembers := d.Content(g)
			if group.Rigid || group.Closed || !hasMembers {
				d.MoveGroup(g, scaled(groups[g].Centre()).Sub(group.Box.Centre()))
				continue
			}
			move(group.Nodes, group.Groups)
			after, _ := d.Content(g)
			group.Box = geom.Rect{Min: group.Box.Min.Add(after.Min.Sub(before.Min)), Max: group.Box.Max.Add(after.Max.Sub(before.Max))}
		}
	}
	ofNode, ofGroup := d.Parents()
	move(topLevel(ofNode), topLevel(ofGroup))
}
