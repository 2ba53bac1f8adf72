package ipe

import (
	"cmp"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"icconv/formats/internal/xmldoc"
	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/words"
)

// unmoved is the distance below which a change of place is noise, and not written.
const unmoved = 0.002

// A revision is a set of changes to a document. All that it does not touch is written as it was read.
type revision struct {
	*document
	changes  map[*etree.Element]*change
	decimals int
}

// A change is what becomes of one element.
type change struct {
	attributes    []etree.Attr // all of them; nil if they stay
	subpaths      []string     // a path's; nil if they stay
	before, after string       // markup to put around it
	last          string       // markup to put after its children
	removed       bool
}

func (r *revision) of(e *etree.Element) *change {
	if r.changes[e] == nil {
		r.changes[e] = &change{}
	}
	return r.changes[e]
}

// set gives an element an attribute, or takes it away if the value is empty.
func (r *revision) set(e *etree.Element, name, value string) {
	if e.SelectAttrValue(name, "") == value {
		return
	}
	c := r.of(e)
	if c.attributes == nil {
		c.attributes = append([]etree.Attr{}, e.Attr...)
	}
	switch at := slices.IndexFunc(c.attributes, func(a etree.Attr) bool { return a.Key == name }); {
	case at < 0:
		c.attributes = append(c.attributes, etree.Attr{Key: name, Value: value})
	case value == "":
		c.attributes = slices.Delete(c.attributes, at, at+1)
	default:
		c.attributes[at].Value = value
	}
}

func (r *revision) spell(points ...geom.Point) string {
	words := make([]string, 0, 2*len(points))
	for _, p := range points {
		words = append(words, scene.Number(p.X, r.decimals), scene.Number(p.Y, r.decimals))
	}
	return strings.Join(words, " ")
}

// setSubpath replaces one subpath of a path, and leaves the others.
func (r *revision) setSubpath(o *object, text string) {
	c := r.of(o.element)
	if c.subpaths == nil {
		for _, words := range o.subpaths {
			c.subpaths = append(c.subpaths, spellPath(words))
		}
	}
	c.subpaths[o.subpath] = text
}

// spellPath ends a line after each operator, as Ipe does.
func spellPath(words []string) string {
	var text strings.Builder
	for _, word := range words {
		if isOperator(word) {
			text.WriteString(word + "\n")
		} else {
			text.WriteString(word + " ")
		}
	}
	return text.String()
}

func (r *revision) move(by geom.Point, objects ...*object) {
	for _, o := range objects {
		if by.Len() < unmoved || !o.own.invertible() || !o.parent.invertible() {
			continue
		}
		switch {
		case o.element.Tag != "path" && o.element.Tag != "image":
			r.set(o.element, "pos", r.spell(o.anchor.Add(o.own.inverse().linear(by))))
		case len(o.subpaths) > 1 && o.kind != textObject:
			r.setSubpath(o, spellPath(r.shifted(o.subpaths[o.subpath], o.own.inverse().linear(by))))
		default: // a matrix takes a gradient along
			r.transform(o, translation(by))
		}
	}
}

// transform applies m, a map of the page, to a path.
func (r *revision) transform(o *object, m matrix) {
	if !o.parent.invertible() {
		return
	}
	const factorDecimals = 9
	local := o.parent.inverse().after(m).after(o.parent).after(o.local)
	var words []string
	for _, factor := range [4]float64{local[0].X, local[0].Y, local[1].X, local[1].Y} {
		words = append(words, scene.Number(factor, factorDecimals))
	}
	r.set(o.element, "matrix", strings.Join(append(words, r.spell(local[2])), " "))
}

// shifted returns a subpath's words with each point moved.
func (r *revision) shifted(words []string, by geom.Point) []string {
	words = slices.Clone(words)
	start := 0
	for at, word := range words {
		if !isOperator(word) {
			continue
		}
		if word == "e" || word == "a" {
			start += 4 // the ellipse's axes
		}
		for i := start; i+1 < at; i += 2 {
			words[i] = scene.Number(number(words[i])+by.X, r.decimals)
			words[i+1] = scene.Number(number(words[i+1])+by.Y, r.decimals)
		}
		start = at + 1
	}
	return words
}

// fit stretches a path over a box.
func (r *revision) fit(o *object, box geom.Rect) {
	from, to := o.box.Size(), box.Size()
	const rounding = 0.02 // of the figures that we write
	if math.Abs(from.W-to.W)+math.Abs(from.H-to.H) < rounding || min(from.W, from.H, to.W, to.H) < rounding || o.element.Tag != "path" {
		r.move(box.Centre().Sub(o.box.Centre()), o)
		return
	}
	r.transform(o, matrix{{X: to.W / from.W}, {Y: to.H / from.H}, box.Min}.after(translation(o.box.Min.Scale(-1))))
}

var otherEncoding = regexp.MustCompile(`^(<\?xml[^>]*encoding\s*=\s*)["'][^"']*["']`)

// writeTo writes the document with its changes, in UTF-8.
func (r *revision) writeTo(w io.Writer) error {
	text := r.tree.Text()
	spans := r.tree.Spans(func(e *etree.Element) bool { return r.changes[e] != nil })
	type splice struct {
		from, to int
		text     string
	}
	var splices []splice
	for _, e := range slices.SortedFunc(maps.Keys(spans), func(e, f *etree.Element) int { return spans[e].Start - spans[f].Start }) {
		c, span := r.changes[e], spans[e]
		splices = append(splices, splice{span.Start, span.Start, c.before})
		if c.removed {
			end := span.End
			if strings.HasPrefix(text[end:], "\n") {
				end++
			}
			splices = append(splices, splice{span.Start, end, ""})
			continue
		}
		if c.attributes != nil {
			splices = append(splices, splice{span.Start, span.Content, startTag(e, c.attributes, span)})
		}
		if endTag := span.Start + strings.LastIndexByte(text[span.Start:span.End], '<'); c.subpaths != nil {
			splices = append(splices, splice{span.Content, endTag, "\n" + strings.Join(c.subpaths, "")})
		} else if c.last != "" {
			splices = append(splices, splice{endTag, endTag, c.last})
		}
		splices = append(splices, splice{span.End, span.End, c.after})
	}
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Compare(a.from, b.from) })
	var out strings.Builder
	done := 0
	for _, s := range splices {
		if s.from >= done { // else it is within something removed
			out.WriteString(text[done:s.from] + s.text)
			done = s.to
		}
	}
	out.WriteString(text[done:])
	_, err := io.WriteString(w, otherEncoding.ReplaceAllString(out.String(), `${1}"UTF-8"`))
	return err
}

func startTag(e *etree.Element, attributes []etree.Attr, span xmldoc.Span) string {
	var tag strings.Builder
	tag.WriteString("<" + e.FullTag())
	for _, a := range attributes {
		tag.WriteString(" " + a.FullKey() + `="` + words.EscapeXMLLines(a.Value) + `"`)
	}
	if span.Content == span.End {
		tag.WriteByte('/')
	}
	return tag.String() + ">"
}
