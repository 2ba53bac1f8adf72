package xmldoc

import "github.com/beevik/etree"

// A Span is where an element stands in its file's [File.Text]: Start is its first byte, Content the first after its
// start tag, and End the first after its end tag.
type Span struct{ Start, Content, End int }

// Text returns the document as UTF-8, with "\n" for every line end.
func (f *File) Text() string { return f.text }

// Spans returns where each of the wanted elements stands, so that a writer can replace those and copy the rest.
// It leaves t as it is.
func (t *Tree) Spans(wanted func(*etree.Element) bool) map[*etree.Element]Span {
	spans := map[*etree.Element]Span{}
	for i, offset := range t.offsets {
		if !wanted(t.elements[i]) {
			continue
		}
		s, span := scanner{File: t.File, pos: offset}, Span{Start: offset}
		for depth := 0; s.pos < len(s.text) && s.next() == nil; {
			switch s.kind {
			case startToken:
				depth++
			case endToken:
				depth--
			}
			if span.Content == 0 {
				span.Content = s.pos
			}
			if depth == 0 {
				break
			}
		}
		span.End = s.pos
		spans[t.elements[i]] = span
	}
	return spans
}
