package xmldoc

import (
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
)

// A Tree holds the elements of one part of a file at a time, and reuses their memory for the next.
type Tree struct {
	*File
	// Root is the loaded part's element: after [Parse], the document's root.
	Root *etree.Element
	// WritePart is called for each part within the loaded one when etree's writing reaches it.
	WritePart func(w etree.Writer, p *Part)

	scanner   scanner
	elements  []*etree.Element
	offsets   []int // of the elements in use, which are the first ones
	texts     []*etree.CharData
	textsUsed int
	offsetOf  map[*etree.Element]int // built on demand
}

// NewTree returns an empty tree for the parts of f.
func (f *File) NewTree() *Tree { return &Tree{File: f, scanner: scanner{File: f}} }

// Reset takes back all elements and texts that t has handed out.
func (t *Tree) Reset() {
	t.Root, t.offsets, t.textsUsed, t.offsetOf = nil, t.offsets[:0], 0, nil
}

// NewElement returns an element that lasts until the next Load or Reset. The zero Tree can make them too.
func (t *Tree) NewElement(name string) *etree.Element {
	if len(t.offsets) == len(t.elements) {
		t.elements = append(t.elements, new(etree.Element))
	}
	e := t.elements[len(t.offsets)]
	t.offsets = append(t.offsets, t.scanner.start)
	*e = etree.Element{Attr: e.Attr[:0], Child: e.Child[:0]}
	e.Space, e.Tag = splitName(name)
	return e
}

// NewText returns a text that lasts until the next Load or Reset.
func (t *Tree) NewText(text string) *etree.CharData {
	if t.textsUsed == len(t.texts) {
		t.texts = append(t.texts, new(etree.CharData))
	}
	c := t.texts[t.textsUsed]
	t.textsUsed++
	*c = etree.CharData{Data: text}
	return c
}

// Load replaces the tree's content by p, without the XML declaration and the DOCTYPE, and returns
// a nameless element that holds it. Each run of parts within p becomes one [Gap].
func (t *Tree) Load(p *Part) *etree.Element {
	t.Reset()
	s := &t.scanner
	s.pos, s.expanded = int(p.start), 0
	holder := t.NewElement("")
	parent, parts := holder, p.Parts
	for s.pos < int(p.end) {
		if len(parts) > 0 && s.pos == int(parts[0].start) {
			gap := t.skipRun(parts)
			parent.AddChild(gap)
			parts = parts[len(gap.Parts):]
			continue
		}
		if s.next() != nil {
			break // Open has seen that there is no error
		}
		parent = t.add(parent)
	}
	return holder
}

// add puts the scanner's token into parent, and returns the parent of the next token.
func (t *Tree) add(parent *etree.Element) *etree.Element {
	switch s := &t.scanner; s.kind {
	case startToken, emptyToken:
		e := t.NewElement(s.name)
		for _, a := range s.attrs {
			prefix, key := splitName(a.name)
			e.Attr = append(e.Attr, etree.Attr{Space: prefix, Key: key, Value: a.value})
		}
		if parent.AddChild(e); t.Root == nil {
			t.Root = e
		}
		if s.kind == startToken {
			return e
		}
	case endToken:
		return parent.Parent()
	case textToken:
		parent.AddChild(t.NewText(s.data))
	case cdataToken:
		parent.CreateCData(s.data)
	case commentToken:
		parent.CreateComment(s.data)
	case instructionToken:
		if !strings.EqualFold(s.name, "xml") {
			parent.CreateProcInst(s.name, s.data)
		}
	}
	return parent
}

// skipRun moves past the first of parts, and those that follow it with only space between.
func (t *Tree) skipRun(parts []*Part) *Gap {
	n := 1
	for n < len(parts) && isSpace(t.text[parts[n-1].end:parts[n].start]) {
		n++
	}
	t.scanner.pos = int(parts[n-1].end)
	return &Gap{Parts: parts[:n], tree: t}
}

// A Gap stands among an element's children for parts that were not loaded.
type Gap struct {
	etree.Comment // makes it an etree.Token
	Parts         []*Part
	tree          *Tree
}

// WriteTo has the tree's WritePart write each part, and keeps the space between them.
func (g *Gap) WriteTo(w etree.Writer, _ *etree.WriteSettings) {
	for i, p := range g.Parts {
		if i > 0 {
			w.WriteString(g.tree.SpaceBefore(p))
		}
		g.tree.WritePart(w, p)
	}
}

// Position returns the line and column at which e starts, or zeros if it is not in the tree.
func (t *Tree) Position(e *etree.Element) (line, col int) {
	if t.offsetOf == nil {
		t.offsetOf = make(map[*etree.Element]int, len(t.offsets))
		for i, offset := range t.offsets {
			t.offsetOf[t.elements[i]] = offset
		}
	}
	offset, ok := t.offsetOf[e]
	if !ok {
		return 0, 0
	}
	return t.position(offset)
}

// Malformed returns an error at e.
func (t *Tree) Malformed(e *etree.Element, format string, args ...any) *diagram.Error {
	line, col := t.Position(e)
	return diagram.Malformed(line, col, format, args...)
}
