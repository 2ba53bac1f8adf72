// Package scene turns a placed diagram into paths and lines of text. Every painter paints this
// one scene, so all pictures agree. Lengths are points and y is up, as in the diagram.
package scene

import (
	"cmp"
	"errors"
	"iter"
	"math"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/limits"
	"icconv/internal/render/measure"
	"icconv/internal/render/picture"
	"icconv/internal/render/shape"
	"icconv/internal/route"
)

// Beyond farthest, a float64 no longer holds tenths of a point.
const farthest = 1e15

// A Scene is a picture of a diagram. It makes its elements as they are asked for, so a large
// diagram costs little memory. The diagram must not change while the scene is in use.
type Scene struct {
	Box geom.Rect // the page, in whole points
	// Scale is 1, unless the diagram asks for a size.
	Scale      float64
	Background diagram.Color
	Link       *diagram.Link
	// Decimals is how many digits after the point a coordinate deserves.
	Decimals int
	Fonts    *measure.Fonts

	d          *diagram.Diagram
	picture    *route.Picture
	caption    measure.Placed
	pictures   map[fileKey]*picture.Picture // nil for a file that is unusable
	imageNotes []string
	pixels     pixelCache
	missing    []rune // some characters that no font has
}

// Build prepares the picture of a diagram whose nodes have their sizes and positions.
func Build(d *diagram.Diagram, fonts *measure.Fonts) (*Scene, error) {
	d, settled := route.Settle(d, fonts)
	s := &Scene{Scale: 1, Background: cmp.Or(d.Background, diagram.RGB(255, 255, 255)), Link: safe(d.Link),
		Decimals: 2, Fonts: fonts, d: d, picture: settled, pictures: map[fileKey]*picture.Picture{}}
	if d.Grid != nil { // exact angles should survive on short edges
		s.Decimals = 4
	}
	box := s.bounds()
	s.placeCaption(box)
	if !s.caption.Empty() {
		box = box.Union(s.caption.Box)
	}
	if !(max(-box.Min.X, -box.Min.Y, box.Max.X, box.Max.Y) < farthest) {
		return nil, errors.New("cannot paint positions that are infinite, not a number or beyond 1e15 points; lay the graph out afresh")
	}
	s.framePage(box)
	return s, nil
}

// Open is Build with the built-in fonts and the given font files.
func Open(d *diagram.Diagram, fontFiles [][]byte) (*Scene, error) {
	fonts, err := measure.New(fontFiles...)
	if err != nil {
		return nil, err
	}
	return Build(d, fonts)
}

// Size returns the size at which the picture is shown, in whole points.
func (s *Scene) Size() geom.Size { return s.sizeAt(s.Scale) }

// Raster returns the pixels for each point and the size in pixels, and whether the limits made that smaller than asked.
func (s *Scene) Raster() (scale float64, size geom.Size, capped bool) {
	page := s.Box.Size()
	scale = s.Scale * cmp.Or(measure.Length(s.d.DPI), 96) / 72
	most := min(limits.ImageSide/max(page.W, page.H), math.Sqrt(limits.ImagePixels/(page.W*page.H)))
	return min(scale, most), s.sizeAt(min(scale, most)), most < scale
}

func (s *Scene) sizeAt(scale float64) geom.Size {
	whole := func(length float64) float64 { return max(1, math.Ceil(math.Round(length)*scale-1e-6)) }
	return geom.Size{W: whole(s.Box.Size().W), H: whole(s.Box.Size().H)}
}

// Elements yields the elements from back to front, as they lie on the page. On a landscape page they are turned,
// while those of [Scene.Node] and its kin stay as in the diagram.
func (s *Scene) Elements() iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		for e := range s.elements(func(*diagram.Edge) bool { return true }) {
			if s.d.Page.Landscape {
				e.turn()
			}
			if !yield(e) {
				return
			}
		}
	}
}

func (s *Scene) elements(wanted func(*diagram.Edge) bool) iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		more := true
		overlays := func(front bool) {
			for i := range s.d.Overlays {
				more = more && (s.d.Overlays[i].Front != front || yield(s.overlay(i)))
			}
		}
		edges := func(onTop bool) {
			for i := range s.d.Edges {
				e := &s.d.Edges[i]
				// A node's fill would hide the end of an edge that runs on into it.
				entering := s.picture.EntersNode(e)
				more = more && (onTop != (entering || s.d.Page.EdgesOnTop) || !wanted(e) || yield(s.edge(i)))
			}
		}
		for _, g := range s.picture.OutermostFirst {
			more = more && yield(s.group(g))
		}
		overlays(false)
		edges(false)
		for i := range s.d.Nodes {
			more = more && yield(s.node(i))
		}
		edges(true)
		overlays(true)
		if more && !s.caption.Empty() {
			yield(s.Caption())
		}
	}
}

// bounds returns the box around all that is painted, and around invisible nodes, which take their room.
func (s *Scene) bounds() geom.Rect {
	var box geom.Rect
	empty := true
	include := func(r geom.Rect) {
		if empty {
			box, empty = r, false
		}
		box = box.Union(r)
	}
	// A plain straight edge stays between its nodes.
	strays := func(e *diagram.Edge) bool {
		return e.Route != nil || e.Label != nil || e.Extra != nil || e.Source == e.Target ||
			e.Style != nil && (e.Style.Pen.Width > 2 || e.Style.ArrowScale > 1)
	}
	for e := range s.elements(strays) {
		if e.Kind == Node && s.picture.Shown(diagram.End(e.Index)) == diagram.End(e.Index) {
			include(e.Figure.Box)
		}
		if e.Hidden {
			continue
		}
		for i := range e.Marks {
			if m := &e.Marks[i]; m.Ellipse != nil {
				include(m.Ellipse.Grow(m.Pen.Width / 2))
			} else {
				include(m.Path.Bounds().Grow(m.Pen.Width / 2))
			}
		}
		for i := range e.Images {
			include(e.Images[i].Box)
		}
		for i := range e.Texts {
			include(e.Texts[i].Box())
		}
	}
	return box
}

func (s *Scene) overlay(i int) *Element {
	o := &s.d.Overlays[i]
	e := &Element{Kind: Overlay, Index: i, Title: o.Layer, scene: s}
	pen := diagram.Pen{Color: o.Stroke, Width: 0.75, Dash: o.Dash}
	switch {
	case len(o.Points) == 0:
	case o.Text != "":
		label := s.Fonts.At(&diagram.Label{Text: o.Text, At: &o.Points[0], Font: diagram.Font{Size: 10, Color: o.Stroke}}, nil)
		e.addLabel(&label, pen)
	case o.Radius > 0:
		e.addOutline(shape.Disc(o.Points[0], o.Radius), o.Fill, pen)
	default:
		e.add(Mark{Path: shape.Path{Points: o.Points, Closed: o.Closed}, Fill: o.Fill, Pen: pen})
	}
	return e
}

// Edge returns the element of one edge.
func (s *Scene) Edge(i int) *Element { return s.edge(i) }

// GroupBoxes returns where each group is drawn.
func (s *Scene) GroupBoxes() []geom.Rect { return s.picture.Frames }
