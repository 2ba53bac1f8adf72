package gml

import (
	"cmp"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/naming"
	"icconv/formats/internal/yed"
	"icconv/geom"
	"icconv/internal/render/measure"
)

// labelMargin is the room that yEd leaves on each side of a label's text.
const labelMargin = 2

// outerSides are the anchors of a label that stands beside its node.
var outerSides = naming.Table[diagram.Side]{
	{"s", diagram.Below}, {"n", diagram.Above}, {"w", diagram.LeftOf}, {"e", diagram.RightOf},
	{"sw", diagram.Below}, {"se", diagram.Below}, {"nw", diagram.Above}, {"ne", diagram.Above},
}

// A givenLabel is a label with its LabelGraphics, which may be nil.
type givenLabel struct {
	label    *diagram.Label
	graphics *entry
}

// labelsOf returns the labels that an element shows. If it has only hidden or empty ones, that is one with no text.
// What is left out is noted in d.
func labelsOf(d *diagram.Diagram, e *entry) (labels []givenLabel) {
	plain := e.scalar("label")
	if plain.content() == "" && e.text("name") != "" {
		plain = e.scalar("name")
	}
	all := slices.Collect(e.lists("LabelGraphics"))
	for i, graphics := range all {
		given := graphics.scalar("text")
		if i == 0 {
			given = cmp.Or(given, plain)
		}
		size, sized := graphics.scalar("fontSize").number()
		if strings.TrimSpace(given.content()) == "" || !graphics.flag("visible", true) || sized && size == 0 {
			continue
		}
		font := yed.Font(graphics.text("fontName"), yed.Length(d, size), graphics.text("fontStyle"), graphics.text("color", "fontColor"))
		labels = append(labels, givenLabel{yed.Label(d, strings.Clone(given.content()), graphics.text("alignment"), font), graphics})
	}
	if labels == nil && len(all) > 0 {
		return []givenLabel{{label: &diagram.Label{}}}
	} else if labels == nil && plain != nil {
		return []givenLabel{{label: &diagram.Label{Text: strings.Clone(plain.content())}}}
	}
	return labels
}

func (r *reader) labelsOf(e *entry) []givenLabel { return labelsOf(r.d, e) }

// size returns that of the label's box in yEd. Files seldom state it.
func (g givenLabel) size() geom.Size {
	if w, h := g.graphics.float("contentWidth"), g.graphics.float("contentHeight"); w > 0 && h > 0 {
		return geom.Size{W: measure.Length(w), H: measure.Length(h)}
	}
	text := measure.Default().Label(g.label)
	return geom.Size{W: text.W + 2*labelMargin, H: text.H + 2*labelMargin}
}

// freePlace returns the centre of a label whose top left corner is given, or nil.
func (r *reader) freePlace(g givenLabel) *geom.Point {
	if !hasPoint(g.graphics) {
		return nil
	}
	size := g.size()
	return new(r.pointOf(g.graphics).Add(geom.Point{X: size.W / 2, Y: -size.H / 2}))
}

func (r *reader) nodeLabels(n *diagram.Node, e *entry, box geom.Rect) {
	for i, given := range r.labelsOf(e) {
		l, anchor := given.label, given.graphics.text("anchor")
		l.Side, _ = outerSides.Lookup(anchor)
		if model := given.graphics.text("model"); model == "" || model == "internal" {
			l.Side = diagram.Inside
		}
		if n.Exact != nil {
			l.At = cmp.Or(r.freePlace(given), innerPlace(given, anchor, box))
		}
		switch i {
		case 0:
			n.Label = l
		case 1:
			n.Aside = l
		default:
			r.d.NoteUnshown("further labels")
		}
	}
	if n.Label != nil && n.Label.Text == "" && !r.byYEd && e.sublist("LabelGraphics") == nil && e.sublist("graphics") == nil {
		n.Label = nil // a gap in a column of labels
	}
}

// innerPlace returns the centre of a label at a side or in a corner of its node, with an anchor such as "tl", or nil.
func innerPlace(g givenLabel, anchor string, box geom.Rect) *geom.Point {
	if anchor == "" || strings.Trim(anchor, "tblr") != "" || box.Size().W <= 0 || box.Size().H <= 0 {
		return nil
	}
	const borderDistance = 4
	size := g.size()
	room := geom.Point{X: max(0, (box.Size().W-size.W)/2-borderDistance), Y: max(0, (box.Size().H-size.H)/2-borderDistance)}
	towards := func(more, less string) float64 {
		return float64(strings.Count(anchor, more) - strings.Count(anchor, less))
	}
	return new(box.Centre().Add(geom.Point{X: towards("r", "l") * room.X, Y: towards("t", "b") * room.Y}))
}
