package diagram

import "icconv/geom"

// An Edge joins two nodes or groups.
type Edge struct {
	Source, Target End
	Label          *Label
	Style          *EdgeStyle
	Route          *Route // nil is one straight segment between the centres
	Extra          *EdgeExtra
}

// EdgeExtra holds what few edges have.
type EdgeExtra struct {
	ID                       string
	Link                     *Link
	SourceLabel, TargetLabel *Label
	// SourcePort and TargetPort name a Cell.Port of the node's label.
	SourcePort, TargetPort string
	// SourceCompass and TargetCompass are points on that cell, or on the node if it has no such cell.
	SourceCompass, TargetCompass Compass
	// SourceClip and TargetClip are groups at whose outline the edge stops on its way to a
	// node, as with Graphviz's ltail and lhead. An End that is no group means none.
	SourceClip, TargetClip End
	Wishes                 EdgeWishes

	Anchor string // as for a node
	Aside  *Label // a second label, beside the middle
	// LabelLink, SourceLink and TargetLink outrank Link on the label, and on each end and its label.
	LabelLink, SourceLink, TargetLink *Link
}

// An End is a node or a group. A node's index converts to its End directly.
type End int

// GroupEnd returns the End for the group with the given index.
func GroupEnd(group int) End { return End(-1 - group) }

// Node returns the node's index, if e is a node.
func (e End) Node() (index int, ok bool) { return int(e), e >= 0 }

// Group returns the group's index, if e is a group.
func (e End) Group() (index int, ok bool) { return int(-1 - e), e < 0 }

// EndID returns the ID of a node or group.
func (d *Diagram) EndID(e End) string {
	if g, ok := e.Group(); ok {
		return d.Groups[g].ID
	}
	return d.Nodes[e].ID
}

// EndBox returns the bounding box of a node or group.
func (d *Diagram) EndBox(e End) geom.Rect {
	if g, ok := e.Group(); ok {
		return d.Groups[g].Box
	}
	return d.Nodes[e].Box()
}

// Arrows returns what e shows at each end, with defaults resolved.
func (d *Diagram) Arrows(e *Edge) (source, target Arrow) {
	if e.Style != nil {
		source, target = e.Style.SourceArrow, e.Style.TargetArrow
	}
	if source == ArrowDefault {
		source = ArrowNone
	}
	if target == ArrowDefault {
		target = ArrowNone
		if d.Directed {
			target = ArrowNormal
		}
	}
	return source, target
}

// A Route is the whole course of an edge from source to target. It may start and end inside
// the two boxes, usually at their centres: painters cut it at the outlines and put arrowheads
// with their tips at what remains.
type Route struct {
	Points []geom.Point
	Curved bool // Points are the 3n+1 control points of cubic Bézier curves, not a polyline
	// Rounded says that pictures round the polyline's corners a little. Editors get its bends as they are.
	Rounded bool
}

// Polyline returns the route with each curve replaced by short segments.
func (r *Route) Polyline() []geom.Point {
	if !r.Curved || len(r.Points) < 4 {
		return r.Points
	}
	const pieces = 12
	line := []geom.Point{r.Points[0]}
	for c := r.Points; len(c) >= 4; c = c[3:] {
		for i := 1; i <= pieces; i++ {
			t := float64(i) / pieces
			p, q, s := c[0].Lerp(c[1], t), c[1].Lerp(c[2], t), c[2].Lerp(c[3], t)
			line = append(line, p.Lerp(q, t).Lerp(q.Lerp(s, t), t))
		}
	}
	return line
}
