package pipeline

import (
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/place/anchored"
	"icconv/internal/render/shape"
	"icconv/internal/route/spatial"
)

// restore gives back the routes and the labels' places that still suit, once the boxes stand.
func (j *job) restore(given *givenDrawing) {
	const same = 1e-6 // points
	d := j.d
	stayed := func(end diagram.End) bool {
		if g, isGroup := end.Group(); isGroup {
			return d.Groups[g].Box.Min.Sub(given.frames[g].Min).Len()+d.Groups[g].Box.Max.Sub(given.frames[g].Max).Len() < same
		}
		return given.holds[end] != anchored.Free && d.Nodes[end].Pos.Sub(given.at[end]).Len() < same
	}
	nodes, allStayed := spatial.New[int](nodeBounds(d), len(d.Nodes)), true
	for v := range d.Nodes {
		if !given.backdrops[v] {
			nodes.AddBox(d.Nodes[v].Box(), v)
		}
		allStayed = allStayed && stayed(diagram.End(v))
	}
	for g := range d.Groups {
		if !stayed(diagram.GroupEnd(g)) {
			allStayed = false
		} else if title := d.Groups[g].Label; title != nil && given.titles[g] != nil {
			title.At = given.titles[g]
		}
	}
	if allStayed && d.Label != nil {
		d.Label.At = given.caption
	}

	// Repeated edges are spread together, so one of them without a route undoes them all.
	ends := func(e *diagram.Edge) [2]diagram.End {
		return [2]diagram.End{min(e.Source, e.Target), max(e.Source, e.Target)}
	}
	straight := map[[2]diagram.End]int{}
	for i, edge := range given.edges {
		if e := &d.Edges[i]; e.Source != e.Target && (edge.route == nil || len(edge.route.Points) < 2) {
			straight[ends(e)]++
		}
	}
	for i, edge := range given.edges {
		e := &d.Edges[i]
		if !stayed(e.Source) || !stayed(e.Target) {
			continue
		}
		if edge.route != nil {
			if straight[ends(e)] > 0 && !isBent(edge.route.Points) || !j.leadsClear(e, edge.route, nodes) {
				continue
			}
			e.Route = edge.route
		} else if straight[ends(e)] > 1 || e.Source == e.Target {
			continue
		}
		for k, l := range edgeLabels(e) {
			l.At = edge.labels[k]
			if l.At == nil {
				continue
			}
			box := geom.RectAround(*l.At, j.fonts.Label(l))
			nodes.NearBox(box, func(v *int) {
				if node := d.Nodes[*v].Box(); node.Contains(box.Centre()) || node.Overlaps(box) && !stayed(diagram.End(*v)) {
					l.At = nil
				}
			})
		}
	}
}

func nodeBounds(d *diagram.Diagram) geom.Rect {
	centres := make([]geom.Point, len(d.Nodes))
	for v := range centres {
		centres[v] = d.Nodes[v].Pos
	}
	return geom.Bounds(centres...)
}

// leadsClear reports whether a given route still joins its ends, and runs through no other node. Someone may have moved a
// node by its position alone, or put a new one on the route.
func (j *job) leadsClear(e *diagram.Edge, r *diagram.Route, nodes *spatial.Index[int]) bool {
	const (
		arrowRoom = 24 // points by which a route may stop short of its end
		graze     = 1
	)
	d := j.d
	if len(r.Points) < 2 {
		return false
	}
	line := lineOf(r)
	// Merged edges end where they meet, and some at a group's outline. yEd's ends are relative to their nodes.
	endsAnywhere := d.Format == "graphml" || d.Wishes.Concentrate || e.Extra != nil && (e.Extra.SourceClip < 0 || e.Extra.TargetClip < 0)
	if !endsAnywhere && (d.EndBox(e.Source).DistanceToPoint(line[0]) > arrowRoom || d.EndBox(e.Target).DistanceToPoint(line[len(line)-1]) > arrowRoom) {
		return false
	}
	isClear := true
	for k := 1; k < len(line) && isClear; k++ {
		nodes.NearSegment(line[k-1], line[k], func(v *int) {
			figure := shape.Of(&d.Nodes[*v])
			figure.Box = figure.Box.Grow(-graze)
			enter, leave, hit := figure.Box.Clip(line[k-1], line[k])
			if hit && !slices.Contains([]diagram.End{e.Source, e.Target}, diagram.End(*v)) && figure.Contains(line[k-1].Lerp(line[k], (enter+leave)/2)) {
				isClear = false
			}
		})
	}
	return isClear
}
