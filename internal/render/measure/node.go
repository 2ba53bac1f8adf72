package measure

import (
	"cmp"
	"math"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
)

const (
	leastSide   = 36 // of a node that states no size
	pointSide   = 5  // of such a node with ShapePoint
	labelGap    = 2  // between a node and a label outside it
	imageMargin = 1  // between an image and its node's outline
	// Text shrinks to fit a node of fixed size, but not below this share of its own.
	leastScale = 0.7
)

// SizeNodes gives every node its final Size: its own if that is fixed, and else the least that
// is no smaller than its own and holds its label. Doing it again changes nothing.
func (f *Fonts) SizeNodes(d *diagram.Diagram) {
	for i := range d.Nodes {
		d.Nodes[i].Size = f.nodeSize(&d.Nodes[i], d.Roomy && !d.Nodes[i].Placed)
	}
}

func (f *Fonts) nodeSize(n *diagram.Node, roomy bool) geom.Size {
	figure := shape.Of(n)
	least, kind := geom.Size{W: Length(n.Size.W), H: Length(n.Size.H)}, figure.Kind
	if n.FixedSize && least.W > 0 && least.H > 0 {
		return least
	}
	style := styleOf(n)
	rings := 2 * shape.OutlineGap * float64(Outlines(style))
	if kind == diagram.ShapePoint {
		side := cmp.Or(min(least.W, least.H), max(least.W, least.H), pointSide+rings)
		return geom.Size{W: side, H: side}
	}
	least = geom.Size{W: cmp.Or(least.W, leastSide), H: cmp.Or(least.H, leastSide)}
	var block Block
	if n.Label == nil || n.Label.Side == diagram.Inside {
		block = f.nodeBlock(n, 1)
	}
	content := func(usual geom.Size) (size geom.Size) {
		if block.Size != size {
			m := margin(style, kind, &block, usual)
			size = geom.Size{W: block.Size.W + 2*m.W, H: block.Size.H + 2*m.H}
		}
		if image := ImageSize(n.Image); image.W > 0 {
			size = geom.Size{W: max(size.W, image.W+2*imageMargin), H: max(size.H, image.H+2*imageMargin)}
		}
		return size
	}
	closely, generously := content(closeMargin(kind, &block)), content(boxMargin)
	size := least
	if style.Regular {
		size = geom.Size{W: max(least.W, least.H), H: max(least.W, least.H)}
	}
	// What the outer outlines take depends on a polygon's angles, and so on its size.
	const mostRounds = 12
	for range mostRounds {
		figure.Box = geom.RectAround(geom.Point{}, size)
		inner := figure.Inset(Outlines(style)).Box.Size()
		if style.Regular {
			inner = geom.Size{W: min(inner.W, inner.H), H: min(inner.W, inner.H)}
		}
		needed := inner
		if roomy {
			needed = figure.GraphvizSize(generously, inner, style.Regular, valign(n) == diagram.AlignMiddle)
		}
		needed = figure.Fit(closely, needed, style.Regular)
		grown := geom.Size{W: grow(size.W, needed.W-inner.W), H: grow(size.H, needed.H-inner.H)}
		if style.Regular {
			grown = geom.Size{W: max(grown.W, grown.H), H: max(grown.W, grown.H)}
		}
		if grown == size || rings == 0 {
			return grown
		}
		size = grown
	}
	return size
}

// grow rounds up to whole points, which keep files short. A side that need not grow stays as it was given.
func grow(side, lack float64) float64 {
	const slack = 0.02 + 1e-7 // what the margins take when a file asks for none
	if lack <= slack {
		return side
	}
	return math.Ceil(side + lack - slack)
}

func styleOf(n *diagram.Node) diagram.NodeStyle {
	if n.Style == nil {
		return diagram.NodeStyle{}
	}
	return *n.Style
}

// Outlines returns the number of a style's extra outlines that are drawn.
func Outlines(style diagram.NodeStyle) int { return min(max(style.ExtraOutlines, 0), 20) }

func (f *Fonts) nodeBlock(n *diagram.Node, scale float64) Block {
	if n.Label == nil {
		return f.block(&diagram.Label{Text: n.ID}, diagram.Font{}, scale, 0)
	}
	return f.block(n.Label, diagram.Font{}, scale, 0)
}

// fills reports whether a label is a record that stretches over its whole node.
func fills(kind diagram.Shape, block *Block) bool {
	return block.Table != nil && block.Table.Source.Record && (kind == diagram.ShapeRectangle || kind == diagram.ShapeNone)
}

// boxMargin is the usual room on each side of a label, and Graphviz's for all shapes.
var boxMargin = geom.Size{W: 8, H: 4}

// closeMargin returns the least room that looks right on each side of a label inside a node.
func closeMargin(kind diagram.Shape, block *Block) geom.Size {
	switch {
	case block.Table != nil && kind == diagram.ShapeNone:
		return geom.Size{}
	case !shape.Boxy(kind): // the outline falls away from the label's corners
		return geom.Size{W: 3.5, H: 1}
	}
	return boxMargin
}

// margin returns the room on each side of a label inside a node: the style's own, or else the usual.
func margin(style diagram.NodeStyle, kind diagram.Shape, block *Block, usual geom.Size) geom.Size {
	if fills(kind, block) {
		return geom.Size{}
	}
	return geom.Size{W: cmp.Or(Length(style.MarginX), usual.W), H: cmp.Or(Length(style.MarginY), usual.H)}
}

func valign(n *diagram.Node) diagram.VAlign {
	if n.Label == nil {
		return diagram.AlignMiddle
	}
	return n.Label.VAlign
}

// A Placed label is a block and its box. A table fills the box; text is centred in its height,
// and its lines are aligned within its width.
type Placed struct {
	Block
	Box geom.Rect
	// Outside labels stand apart from their node. Overflowing ones are too large for it.
	Outside, Overflows bool
}

// Empty reports whether there is nothing to show.
func (p *Placed) Empty() bool { return p.Lines == nil && p.Table == nil }

// At places a label, which may be nil, at its own At, or else with its centre at usual(its size).
func (f *Fonts) At(l *diagram.Label, usual func(geom.Size) geom.Point) Placed {
	if l == nil {
		return Placed{}
	}
	block := f.Block(l)
	if l.At != nil {
		return Placed{Block: block, Box: geom.RectAround(*l.At, block.Size)}
	}
	return Placed{Block: block, Box: geom.RectAround(usual(block.Size), block.Size)}
}

// NodeLabel places the label of a node that has its final size.
func (f *Fonts) NodeLabel(n *diagram.Node) Placed {
	figure, style := shape.Of(n), styleOf(n)
	if l := n.Label; l != nil && (l.At != nil || l.Side != diagram.Inside) {
		placed := f.At(l, func(size geom.Size) geom.Point { return beside(figure.Box, l.Side, size) })
		placed.Outside = !figure.Box.Contains(placed.Box.Centre())
		return placed
	}
	if figure.Kind == diagram.ShapePoint {
		return Placed{}
	}
	figure = figure.Inset(Outlines(style))
	placed := f.shrunkToFit(n, figure, style)
	if side := valign(n); side != diagram.AlignMiddle && !fills(figure.Kind, &placed.Block) {
		rise := headroom(figure, &placed)
		if side == diagram.AlignBottom {
			rise = -rise
		}
		placed.Box = geom.RectAround(placed.Box.Centre().Add(geom.Point{Y: rise}), placed.Box.Size())
	}
	return placed
}

func (f *Fonts) shrunkToFit(n *diagram.Node, figure shape.Figure, style diagram.NodeStyle) Placed {
	block := f.nodeBlock(n, 1)
	if placed, fits := inside(figure, style, block); fits {
		return placed
	}
	for _, scale := range [...]float64{0.92, 0.85, 0.78, leastScale} {
		if figure.Kind == diagram.ShapeNone {
			break // there is no outline to stay within
		}
		if placed, fits := inside(figure, style, f.nodeBlock(n, scale)); fits {
			return placed
		}
	}
	return Placed{Block: block, Box: geom.RectAround(n.Pos, block.Size), Overflows: true}
}

// headroom returns how far a centred label may move up or down and stay within its figure.
func headroom(figure shape.Figure, label *Placed) float64 {
	fits, tooHigh := label.Size.H, figure.Box.Size().H
	if figure.Kind == diagram.ShapeNone || label.Overflows {
		return max(0, tooHigh-fits) / 2
	}
	for range 16 {
		if middle := (fits + tooHigh) / 2; figure.Room(middle).Size().W >= label.Size.W {
			fits = middle
		} else {
			tooHigh = middle
		}
	}
	return max(0, (fits-label.Size.H)/2-labelGap)
}

// inside places a block within a figure, and reports whether it fits, if need be without its margins.
func inside(figure shape.Figure, style diagram.NodeStyle, block Block) (Placed, bool) {
	const slack = 0.01
	if fills(figure.Kind, &block) {
		size := figure.Box.Size()
		return Placed{Block: block, Box: figure.Box}, block.Size.W <= size.W+4 && block.Size.H <= size.H+4
	}
	// A line's own leading may stick out: only the letters need to be within the outline.
	height := block.Size.H
	if len(block.Lines) > 0 {
		height -= 0.2 * block.Lines[0].Drop
	}
	room := figure.Room(height)
	size := block.Size
	if block.Table == nil && !block.tight && shape.Boxy(figure.Kind) {
		size.W = max(size.W, room.Size().W-2*margin(style, figure.Kind, &block, boxMargin).W)
	}
	return Placed{Block: block, Box: geom.RectAround(room.Centre(), size)}, block.Size.W <= room.Size().W+slack
}

// beside returns the centre of a label of the given size on one side of box.
func beside(box geom.Rect, side diagram.Side, size geom.Size) geom.Point {
	centre := box.Centre()
	switch side {
	case diagram.Below:
		centre.Y = box.Min.Y - labelGap - size.H/2
	case diagram.Above:
		centre.Y = box.Max.Y + labelGap + size.H/2
	case diagram.LeftOf:
		centre.X = box.Min.X - 2*labelGap - size.W/2
	case diagram.RightOf:
		centre.X = box.Max.X + 2*labelGap + size.W/2
	}
	return centre
}

// Aside places a node's second label. Unless it states a place, it stands above the node, to
// the right of where an edge from straight above would arrive.
func (f *Fonts) Aside(n *diagram.Node) Placed {
	placed := f.At(n.Aside, func(size geom.Size) geom.Point {
		if n.Aside.Side != diagram.Inside {
			return beside(n.Box(), n.Aside.Side, size)
		}
		side := diagram.Above
		if n.Label != nil && n.Label.Side == diagram.Above {
			side = diagram.Below
		}
		return beside(n.Box(), side, size).Add(geom.Point{X: size.W/2 + 3*labelGap})
	})
	placed.Outside = true
	return placed
}

// Footprint returns the box around a sized node and its labels: those outside it and those that
// overflow it. The node need not be at the centre. A layout that keeps footprints apart keeps labels legible.
func (f *Fonts) Footprint(n *diagram.Node) geom.Rect {
	box := n.Box()
	if n.Aside == nil && !n.FixedSize && (n.Label == nil || n.Label.Side == diagram.Inside && n.Label.At == nil) {
		return box
	}
	for _, label := range [2]Placed{f.NodeLabel(n), f.Aside(n)} {
		if !label.Empty() {
			box = box.Union(label.Box)
		}
	}
	return box
}

// Room returns the size of the smallest box around a node's centre that holds its footprint.
func (f *Fonts) Room(n *diagram.Node) geom.Size {
	box := f.Footprint(n)
	if box == n.Box() {
		return n.Size
	}
	return geom.Size{W: 2 * max(n.Pos.X-box.Min.X, box.Max.X-n.Pos.X), H: 2 * max(n.Pos.Y-box.Min.Y, box.Max.Y-n.Pos.Y)}
}
