package pipeline

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route"
)

// mostSpreadEdges bounds the pictures that are routed several times over. Larger ones are too big already.
const mostSpreadEdges = 300

// maySpread reports whether the nodes may be moved apart. One factor for all keeps the angles.
func (j *job) maySpread() bool {
	d := j.d
	return d.Layout == Readable && !j.Incremental && len(d.Edges) <= mostSpreadEdges &&
		!slices.ContainsFunc(d.Nodes, func(n diagram.Node) bool { return n.Pinned })
}

// spreadForLabels moves the nodes apart as far as that is worth it for the labels that clash, and routes again.
func (j *job) spreadForLabels(routed route.Result, opts route.Options) route.Result {
	const growthPerClash = 0.6 // a clash is as bad as this share more width and height
	cost := func(factor float64) float64 {
		labels, _ := routed.Clashes()
		return float64(len(labels)+len(routed.Piercing())) + (factor-1)/growthPerClash
	}
	best, least := 1.0, cost(1)
	if least == 0 {
		return routed
	}
	promised, err := j.straightCrossings()
	if err != nil {
		return routed
	}
	d, present := j.d, 1.0
	nodes, groups := make([]geom.Point, len(d.Nodes)), make([]geom.Rect, len(d.Groups))
	for v := range nodes {
		nodes[v] = d.Nodes[v].Pos
	}
	for g := range groups {
		groups[g] = d.Groups[g].Box
	}
	spreadBy := func(factor float64) {
		routed.Undo()
		spread(d, nodes, groups, factor)
		routed, present = route.Edges(j.searching, d, j.fonts, opts), factor
	}
	for _, factor := range [...]float64{1.1, 1.2, 1.35, 1.55, 1.8} {
		if (factor-1)/growthPerClash >= least || j.searching.Err() != nil {
			break
		}
		spreadBy(factor)
		// Rounding may have cost what the layout verified.
		report, err := j.straightCrossings()
		kept := err == nil && report.CrossingCount == promised.CrossingCount && report.IC == promised.IC && report.RightAngled == promised.RightAngled
		if now := cost(factor); now < least && (kept || j.embedding == nil) {
			best, least = factor, now
		}
	}
	if present != best {
		spreadBy(best)
	}
	if best != 1 {
		_, _ = j.recordCrossings() // it succeeded for these positions above
	}
	return routed
}

// spread puts d's nodes at factor times the given positions, in whole hundredths. A group keeps the margins that it has
// around its members, and one that is a single box to the layout moves whole.
func spread(d *diagram.Diagram, nodes []geom.Point, groups []geom.Rect, factor float64) {
	scaled := func(p geom.Point) geom.Point {
		return geom.Point{X: math.Round(100*factor*p.X) / 100, Y: math.Round(100*factor*p.Y) / 100}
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
