package scene

import (
	"cmp"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
)

const (
	usualPad   = 4 // around the picture
	captionGap = 8
)

// placeCaption puts the diagram's label above or below the drawing.
func (s *Scene) placeCaption(drawing geom.Rect) {
	s.caption = s.Fonts.At(s.d.Label, func(size geom.Size) geom.Point {
		at := drawing.Centre()
		if size.W < drawing.Size().W {
			at = measure.Aligned(size, drawing, s.d.Page.CaptionAlign, diagram.AlignMiddle).Centre()
		}
		at.Y = drawing.Min.Y - captionGap - size.H/2
		if s.d.LabelOnTop {
			at.Y = drawing.Max.Y + captionGap + size.H/2
		}
		return at
	})
}

// framePage sets the page's box and scale around all that is painted.
func (s *Scene) framePage(painted geom.Rect) {
	page := &s.d.Page
	pad := geom.Size{W: usualPad, H: usualPad}
	if page.HasPad {
		pad = geom.Size{W: measure.Length(page.Pad.W), H: measure.Length(page.Pad.H)}
	}
	size := geom.Size{W: max(1, math.Ceil(painted.Size().W+2*pad.W)), H: max(1, math.Ceil(painted.Size().H+2*pad.H))}
	scale := math.Inf(1)
	for _, share := range [2]float64{s.d.MaxSize.W / size.W, s.d.MaxSize.H / size.H} {
		if share > 0 {
			scale = min(scale, share)
		}
	}
	if scale < 1 || page.Enlarge && !math.IsInf(scale, 1) {
		s.Scale = scale
	}
	size.W += math.Ceil(2 * measure.Length(page.Margin.W) / s.Scale)
	size.H += math.Ceil(2 * measure.Length(page.Margin.H) / s.Scale)
	s.Box = geom.RectAround(painted.Centre(), size)
	if page.Landscape {
		s.Box = turnedBox(s.Box)
	}
}

// Backdrop returns the mark that paints the background over the given page.
func (s *Scene) Backdrop(page geom.Rect) Mark {
	var e Element
	if blend := s.d.Page.Blend; blends(blend) && blend.Kind <= diagram.Radial {
		e.addBlended(shape.Box(page), s.Background, blend, diagram.Pen{})
	}
	if len(e.Marks) == 0 {
		return Mark{Path: shape.Rectangle(page), Fill: s.Background}
	}
	return e.Marks[0]
}

// Name returns the id and the class of the whole picture.
func (s *Scene) Name() (id, class string) {
	id, class = cmp.Or(s.d.Page.Anchor, "graph0"), "graph"
	if s.d.Page.Class != "" {
		class += " " + s.d.Page.Class
	}
	return id, class
}

func turnedBox(box geom.Rect) geom.Rect { return geom.Bounds(box.Min.Left(), box.Max.Left()) }

func turnedPath(path shape.Path) shape.Path {
	path.Points = slices.Clone(path.Points)
	for i, p := range path.Points {
		path.Points[i] = p.Left()
	}
	return path
}

// turn rotates the element a quarter counter-clockwise about the origin. Its Figure becomes the box around it.
func (e *Element) turn() {
	for i := range e.Marks {
		m := &e.Marks[i]
		m.Path = turnedPath(m.Path)
		if m.Ellipse != nil {
			m.Ellipse = new(turnedBox(*m.Ellipse))
		}
		if g := m.Gradient; g != nil {
			g.From, g.To = g.From.Left(), g.To.Left()
		}
	}
	for i := range e.Images {
		e.Images[i].Box, e.Images[i].Turned = turnedBox(e.Images[i].Box), true
	}
	for i := range e.Texts {
		e.Texts[i].At, e.Texts[i].Turned = e.Texts[i].At.Left(), true
	}
	for i := range e.Labels {
		e.Labels[i].Box = turnedBox(e.Labels[i].Box)
	}
	for i := range e.Areas {
		e.Areas[i].Box = turnedBox(e.Areas[i].Box)
	}
	if !e.Figure.IsEllipse() {
		e.Figure = shape.Box(e.Figure.Box)
	}
	e.Figure.Box, e.Course = turnedBox(e.Figure.Box), turnedPath(e.Course)
}
