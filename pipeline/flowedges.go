package pipeline

import (
	"cmp"
	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/place/flow"
	"icconv/internal/route"
	"slices"
)

// visitingOrder numbers the nodes breadth first, for the formats in which nobody chooses an undirected edge's first
// end, and else returns nil. It starts where the flow does in the file's own drawing, if there is one.
func (l *layering) visitingOrder() []int {
	d := l.d
	if d.Format != "ipe" && d.Format != "graph6" && d.Format != "yaml" {
		return nil
	}
	neighbours, starts, visited := make([][]int, len(d.Nodes)), make([]int, len(d.Nodes)), make([]int, len(d.Nodes))
	for _, e := range d.Edges {
		if e.Source >= 0 && e.Target >= 0 {
			neighbours[e.Source], neighbours[e.Target] = append(neighbours[e.Source], int(e.Target)), append(neighbours[e.Target], int(e.Source))
		}
	}
	for v := range starts {
		starts[v] = v
	}
	slices.SortStableFunc(starts, func(u, v int) int { return cmp.Compare(l.in(d.Nodes[u].Pos).Y, l.in(d.Nodes[v].Pos).Y) })
	count := 0
	for _, start := range starts {
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			if v := queue[0]; visited[v] == 0 {
				count++
				visited[v], queue = count, append(queue, neighbours[v]...)
			}
		}
	}
	return visited
}

func (l *layering) addEdges() {
	d, visited := l.d, l.visitingOrder()
	for i := range d.Edges {
		e := &d.Edges[i]
		if l.shownAs(e.Source) == l.shownAs(e.Target) || l.holds(e.Source, e.Target) || l.holds(e.Target, e.Source) {
			continue // the routing stage draws it
		}
		x := cmp.Or(e.Extra, &diagram.EdgeExtra{})
		edge := flow.Edge{Weight: 1, MinRows: 1, Free: x.Wishes.Free, Hidden: e.Style != nil && e.Style.Invisible, Label: l.size(l.fonts.Label(e.Label))}
		if x.Wishes.HasWeight {
			edge.Weight = x.Wishes.Weight
		}
		// An invisible edge to a visible node only hangs it nearby, and should not bend a visible chain. One to an invisible
		// node stands for a missing sibling, and counts in full.
		const hangingShare = 0.75
		if edge.Hidden && l.isVisible(e.Source) && l.isVisible(e.Target) {
			edge.Weight *= hangingShare
		}
		if x.Wishes.HasMinRows {
			edge.MinRows = x.Wishes.MinRows
		}
		// In DOT, an edge that shows its arrow at the tail is still ranked from tail to head.
		atSource, atTarget := d.Arrows(e)
		turned := d.Format != "dot" && atSource != diagram.ArrowNone && atTarget == diagram.ArrowNone
		if visited != nil && atSource == diagram.ArrowNone && atTarget == diagram.ArrowNone && e.Source >= 0 && e.Target >= 0 {
			turned = visited[e.Target] < visited[e.Source]
		}
		edge.From = l.end(e.Source, e.Target, x.SourceClip, x.SourcePort, x.SourceCompass, !turned)
		edge.To = l.end(e.Target, e.Source, x.TargetClip, x.TargetPort, x.TargetCompass, turned)
		edge.From.Label, edge.To.Label = l.size(l.fonts.Label(x.SourceLabel)), l.size(l.fonts.Label(x.TargetLabel))
		edge.From.Shared, edge.To.Shared = 2*l.named(x.Wishes.SameSource), 2*l.named(x.Wishes.SameTarget)
		if edge.To.Shared != 0 {
			edge.To.Shared++ // heads and tails have names of their own
		}
		if turned {
			edge.From, edge.To = edge.To, edge.From
		}
		l.Edges, l.edges = append(l.Edges, edge), append(l.edges, layeredEdge{i, turned})
	}
}

func (l *layering) isVisible(end diagram.End) bool {
	v, isNode := end.Node()
	return !isNode || l.d.Nodes[v].Style == nil || !l.d.Nodes[v].Style.Invisible
}

func (l *layering) end(at, other, clip diagram.End, port string, compass diagram.Compass, leaves bool) flow.End {
	shown := l.shownAs(at)
	node, isBox := l.nodeOf[shown]
	end := flow.End{Node: node, Clip: flow.NoGroup}
	if !isBox {
		end.Node, clip = l.doorOf(at, leaves), at
	}
	if g, isGroup := clip.Group(); isGroup && (clip == at || l.holds(clip, at)) && clip != other && !l.holds(clip, other) {
		end.Clip = l.frameOf[g]
	}
	if g, isGroup := shown.Group(); isGroup && shown != at && !l.d.Groups[g].Closed { // it goes on to a member
		member := l.in(l.d.EndBox(at).Centre().Sub(l.d.Groups[g].Box.Centre()))
		end.Exits = []flow.Exit{{At: member, Out: geom.Point{Y: 1}, Play: 1}, {At: member, Out: geom.Point{Y: -1}, Play: 1}}
	} else if !isGroup && (port != "" || compass != diagram.CompassAny) {
		for _, x := range route.PortExits(&l.d.Nodes[at], port, compass, l.fonts) {
			end.Exits = append(end.Exits, flow.Exit{At: l.in(x.At), Out: l.in(x.Out), Play: x.Play})
		}
	}
	return end
}

// doorOf returns the member that stands for an open group at the end of an edge: the middle one of those that no
// other member leads to, or that lead to none if the edge leaves.
func (l *layering) doorOf(group diagram.End, leaves bool) int {
	inner := map[diagram.End]bool{}
	for i := range l.d.Edges {
		if e := &l.d.Edges[i]; e.Source != e.Target && l.holds(group, e.Source) && l.holds(group, e.Target) {
			if leaves {
				inner[e.Source] = true
			} else {
				inner[e.Target] = true
			}
		}
	}
	var members, doors []int
	for i, end := range l.nodes {
		if end != filler && l.holds(group, end) {
			members = append(members, i)
			if !inner[end] {
				doors = append(doors, i)
			}
		}
	}
	if doors == nil {
		doors = members
	}
	return doors[(len(doors)-1)/2]
}
