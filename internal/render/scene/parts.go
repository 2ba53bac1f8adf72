package scene

import (
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/geom"
)

// Diagram returns what the scene shows: the diagram that it was built from, with every route and label settled.
func (s *Scene) Diagram() *diagram.Diagram { return s.d }

// Extent returns the box around the drawing and its caption, without the page's padding.
func (s *Scene) Extent() geom.Rect {
	if s.caption.Empty() {
		return s.bounds()
	}
	return s.bounds().Union(s.caption.Box)
}

// Node returns the element of one node.
func (s *Scene) Node(i int) *Element { return s.node(i) }

// Group returns the element of one group.
func (s *Scene) Group(i int) *Element { return s.group(i) }

// Overlay returns the element of one overlay.
func (s *Scene) Overlay(i int) *Element { return s.overlay(i) }

// Caption returns the element of the diagram's own label, or nil.
func (s *Scene) Caption() *Element {
	if s.caption.Empty() {
		return nil
	}
	e := &Element{Kind: Caption, scene: s}
	e.addLabel(&s.caption, resolve(diagram.Pen{}))
	return e
}

// Characters returns the run's own part of its span's text, in reading order.
func (r *Run) Characters() string {
	parts := make([]string, len(r.Glyphs))
	for i, g := range r.Glyphs {
		parts[i] = g.Text
	}
	if r.RightToLeft {
		slices.Reverse(parts)
	}
	return strings.Join(parts, "")
}
