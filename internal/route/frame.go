package route

import (
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
)

const (
	// groupPadding is the room around a group's members where the file states none. It is Graphviz's too.
	groupPadding = 8
	// A title keeps TitleInsetX from the frame's sides and TitleInsetY from its top or bottom.
	TitleInsetX = 8
	TitleInsetY = 3
)

// Margins are lengths on the four sides of a box.
type Margins struct{ Left, Right, Bottom, Top float64 }

// Around returns box with the margins added.
func (m Margins) Around(box geom.Rect) geom.Rect {
	return geom.Rect{Min: box.Min.Sub(geom.Point{X: m.Left, Y: m.Bottom}), Max: box.Max.Add(geom.Point{X: m.Right, Y: m.Top})}
}

// GroupPadding returns the room between a group's members and its frame, the title aside.
func GroupPadding(g *diagram.Group) float64 {
	if g.HasMargin {
		return measure.Length(g.Margin)
	}
	return groupPadding
}

// GroupMargins returns the room between a group's members and its frame, title included, and the frame's least width.
func GroupMargins(g *diagram.Group, fonts *measure.Fonts) (m Margins, leastWidth float64) {
	padding, title := GroupPadding(g), fonts.Label(g.Label)
	m = Margins{padding, padding, padding, padding}
	if title.H > 0 {
		titled := &m.Top
		if g.TitleBelow {
			titled = &m.Bottom
		}
		*titled = max(padding, TitleInsetY) + title.H
	}
	return m, title.W + 2*TitleInsetX
}

// Frame returns the box of a group whose members fill content.
func Frame(g *diagram.Group, content geom.Rect, fonts *measure.Fonts) geom.Rect {
	margins, leastWidth := GroupMargins(g, fonts)
	return margins.Around(content).Union(geom.RectAround(content.Centre(), geom.Size{W: leastWidth}))
}

// TitleBox returns where a title of the given size stands in a group's frame, unless it has a place of its own.
func TitleBox(g *diagram.Group, frame geom.Rect, title geom.Size) geom.Rect {
	centre := frame.Centre()
	if g.Closed {
		return geom.RectAround(centre, title)
	}
	slide := max(0, (frame.Size().W-title.W)/2-TitleInsetX)
	switch g.TitleAlign {
	case diagram.AlignLeft:
		centre.X -= slide
	case diagram.AlignRight:
		centre.X += slide
	}
	centre.Y = frame.Max.Y - TitleInsetY - title.H/2
	if g.TitleBelow {
		centre.Y = frame.Min.Y + TitleInsetY + title.H/2
	}
	return geom.RectAround(centre, title)
}

// Groups is how a diagram's groups are shown.
type Groups struct {
	OutermostFirst []int
	Frames         []geom.Rect // zero for a group with neither a place nor members

	ofNode  []int // the group directly around each node; nil if there are no groups
	ofGroup []int
	folder  []int // the outermost closed group that is or holds each group, or -1
}

func arrangeGroups(d *diagram.Diagram, fonts *measure.Fonts) Groups {
	if len(d.Groups) == 0 {
		return Groups{}
	}
	gs := Groups{Frames: make([]geom.Rect, len(d.Groups)), folder: make([]int, len(d.Groups))}
	gs.ofNode, gs.ofGroup = d.Parents()
	for g, parent := range gs.ofGroup {
		if parent < 0 {
			gs.OutermostFirst = append(gs.OutermostFirst, g)
		}
	}
	for i := 0; i < len(gs.OutermostFirst); i++ {
		g := gs.OutermostFirst[i]
		gs.OutermostFirst = append(gs.OutermostFirst, d.Groups[g].Groups...)
		gs.folder[g] = -1
		if parent := gs.ofGroup[g]; parent >= 0 && gs.folder[parent] >= 0 {
			gs.folder[g] = gs.folder[parent]
		} else if d.Groups[g].Closed {
			gs.folder[g] = g
		}
	}
	for _, g := range slices.Backward(gs.OutermostFirst) {
		gs.Frames[g] = gs.frame(d, &d.Groups[g], fonts)
	}
	return gs
}

// frame returns where a group is drawn, once its subgroups have their frames.
func (gs *Groups) frame(d *diagram.Diagram, g *diagram.Group, fonts *measure.Fonts) geom.Rect {
	box := g.Box
	if !g.Placed && box == (geom.Rect{}) {
		var corners []geom.Point
		for _, v := range g.Nodes {
			footprint := fonts.Footprint(&d.Nodes[v])
			corners = append(corners, footprint.Min, footprint.Max)
		}
		for _, child := range g.Groups {
			if inner := gs.Frames[child]; inner != (geom.Rect{}) {
				corners = append(corners, inner.Min, inner.Max)
			}
		}
		if corners != nil {
			box = Frame(g, geom.Bounds(corners...), fonts)
		}
	}
	if g.Closed && g.ClosedSize.W > 0 && g.ClosedSize.H > 0 {
		return geom.RectAround(box.Centre(), g.ClosedSize)
	}
	return box
}

// parent returns the group directly around a node or a group, or -1.
func (gs *Groups) parent(end diagram.End) int {
	if g, ok := end.Group(); ok {
		return gs.ofGroup[g]
	}
	if gs.ofNode == nil {
		return -1
	}
	return gs.ofNode[end]
}

// Shown returns what stands for end in the picture: the closed group that hides it, or itself.
func (gs *Groups) Shown(end diagram.End) diagram.End {
	if parent := gs.parent(end); parent >= 0 && gs.folder[parent] >= 0 {
		return diagram.GroupEnd(gs.folder[parent])
	}
	return end
}

// Folded reports whether an edge lies wholly inside a closed group.
func (gs *Groups) Folded(e *diagram.Edge) bool {
	source, target := gs.Shown(e.Source), gs.Shown(e.Target)
	return source == target && (source != e.Source || target != e.Target)
}

// holds reports whether outer is a group with inner somewhere inside it.
func (gs *Groups) holds(outer, inner diagram.End) bool {
	g, ok := outer.Group()
	for parent := gs.parent(inner); ok && parent >= 0; parent = gs.ofGroup[parent] {
		if parent == g {
			return true
		}
	}
	return false
}

// Lane returns the box of the lane k of the group g, and that of its label. A row's label reads upwards along its left side.
func (p *Picture) Lane(g, k int) (box, label geom.Rect) {
	lane, origin := &p.d.Groups[g].Lanes[k], p.Frames[g].Min
	box = geom.Rect{Min: origin.Add(lane.Box.Min), Max: origin.Add(lane.Box.Max)}
	size := p.fonts.Label(lane.Label)
	centre := geom.Point{X: box.Centre().X, Y: box.Max.Y - TitleInsetY - size.H/2}
	if lane.Row {
		centre = geom.Point{X: box.Min.X + TitleInsetY + size.H/2, Y: box.Centre().Y}
		size.W, size.H = size.H, size.W
	}
	if lane.Label != nil && lane.Label.At != nil {
		centre = origin.Add(*lane.Label.At)
	}
	return box, geom.RectAround(centre, size)
}
