package xmldoc

import (
	"bytes"
	"strings"
	"sync"
	"unicode/utf8"

	"icconv/diagram"
	"icconv/internal/input/textenc"
	"icconv/internal/limits"
)

// A File is a well-formed document, held as text. It is safe for concurrent use.
type File struct {
	// Top is the whole document: the root element with the comments around it.
	Top *Part
	// Warnings are remarks on the file's encoding.
	Warnings []diagram.Warning

	text     string
	entities map[string]entity

	marksLock sync.Mutex
	marks     []mark // as far as they have been needed
}

// A Part is an element that is loaded by itself, and left out when the part around it is.
type Part struct {
	Tag   string // without prefix
	Parts []*Part

	start, end int32
}

// Open checks that raw is a well-formed document within the limits, in any encoding.
// If isPart is not nil, it is asked about the root, with "" for parent, and about every child
// of a part. Errors are *diagram.Error.
func Open(raw []byte, isPart func(parent, tag string) bool) (*File, error) {
	text, warnings, err := textenc.Decode(raw, declaredEncoding(raw))
	if err != nil {
		return nil, err
	}
	f := &File{text: string(text), Warnings: warnings, Top: &Part{end: int32(len(text))}}
	if err := f.checkCharacters(); err != nil {
		return nil, err
	}
	o := outliner{scanner: scanner{File: f}, isPart: isPart, open: []openElement{{part: f.Top}}}
	if err := o.run(); err != nil {
		return nil, err
	}
	return f, nil
}

func declaredEncoding(raw []byte) string {
	declaration, _, _ := bytes.Cut(raw[:min(len(raw), 256)], []byte("?>"))
	_, rest, _ := strings.Cut(string(declaration), "encoding")
	rest = strings.TrimLeft(rest, " \t\r\n=\"'")
	return rest[:max(0, strings.IndexAny(rest, `"'`))]
}

func (f *File) checkCharacters() error {
	for i := range len(f.text) {
		if c := f.text[i]; c < ' ' && c != '\n' || c == 0xef {
			if r, _ := utf8.DecodeRuneInString(f.text[i:]); !Allowed(r) {
				return f.malformed(i, "XML does not allow the character %U", r)
			}
		}
	}
	return nil
}

type openElement struct {
	name       string
	start      int
	part       *Part // nil unless the element is one
	itemsAbove int   // the count of the part around that one
}

// An outliner checks the nesting of a file's tokens and finds its parts.
type outliner struct {
	scanner
	isPart   func(parent, tag string) bool
	open     []openElement // the first stands for the document
	items    int           // in the innermost open part
	parts    int
	rootSeen bool
}

func (o *outliner) run() error {
	for o.pos < len(o.text) {
		if err := o.next(); err != nil {
			return err
		}
		if err := o.take(); err != nil {
			return err
		}
		if o.items > MaxItems {
			return o.exceeded(o.start, "XML elements, attributes and texts", MaxItems)
		}
	}
	if last := o.open[len(o.open)-1]; len(o.open) > 1 {
		line, _ := o.position(last.start)
		end := len(strings.TrimRight(o.text, " \t\n"))
		return o.malformed(end, "the file is cut off: <%.40s> from line %d is never closed", last.name, line)
	}
	if !o.rootSeen {
		return o.malformed(0, "the file is empty: it holds no XML element")
	}
	return nil
}

func (o *outliner) take() error {
	outside := len(o.open) == 1
	switch o.kind {
	case startToken, emptyToken:
		if err := o.enter(); err != nil {
			return err
		}
		if o.kind == emptyToken {
			o.leave()
		}
		return nil
	case endToken:
		if outside {
			return o.malformed(o.start, "</%.40s> closes no element", o.name)
		}
		if last := o.open[len(o.open)-1]; last.name != o.name {
			line, _ := o.position(last.start)
			return o.malformed(o.start, "found </%.40s>, but <%.40s> from line %d is still open", o.name, last.name, line)
		}
		o.leave()
		return nil
	case textToken, cdataToken:
		if raw := o.text[o.start:o.pos]; isSpace(raw) {
			// Space between parts is never loaded, and other space is outnumbered by what it separates.
			return nil
		} else if outside {
			return o.malformed(o.pos-len(strings.TrimLeft(raw, " \t\n")), "not XML: text stands outside the root element")
		}
	case doctypeToken:
		if o.rootSeen {
			return o.malformed(o.start, "a DOCTYPE must come before the root element")
		}
	}
	o.items++
	return nil
}

func (o *outliner) enter() error {
	if len(o.open) == 1 && o.rootSeen {
		return o.malformed(o.start, "<%.40s> follows the root element, and a file may have only one", o.name)
	}
	if len(o.open) > limits.Depth {
		return o.exceeded(o.start, "levels of nested elements", limits.Depth)
	}
	for i, a := range o.attrs {
		for _, earlier := range o.attrs[:i] {
			if earlier.name == a.name {
				return o.malformed(o.start, "<%.40s> has the attribute %.40s twice", o.name, a.name)
			}
		}
	}
	o.rootSeen = true
	element := openElement{name: o.name, start: o.start}
	_, tag := splitName(o.name)
	if parent := o.open[len(o.open)-1].part; parent != nil && o.isPart != nil && o.isPart(parent.Tag, tag) {
		const maxParts = limits.Vertices + limits.Edges
		if o.parts++; o.parts > maxParts {
			return o.exceeded(o.start, "XML elements", maxParts)
		}
		element.part, element.itemsAbove = &Part{Tag: tag, start: int32(o.start)}, o.items
		parent.Parts = append(parent.Parts, element.part)
		o.items = 0
	}
	o.items += 1 + len(o.attrs)
	o.open = append(o.open, element)
	return nil
}

func (o *outliner) leave() {
	last := o.open[len(o.open)-1]
	o.open = o.open[:len(o.open)-1]
	if last.part != nil {
		last.part.end, o.items = int32(o.pos), last.itemsAbove
	}
}

// PartPosition returns the line and column at which p starts.
func (f *File) PartPosition(p *Part) (line, col int) { return f.position(int(p.start)) }

// SpaceBefore returns the white space that leads up to p.
func (f *File) SpaceBefore(p *Part) string {
	from := p.start
	for from > 0 && f.text[from-1] <= ' ' {
		from--
	}
	return f.text[from:p.start]
}

// A mark is a line and column. One is kept for every markSpacing bytes, so that any position is
// found quickly, in one huge line too.
type mark struct{ line, col int }

const markSpacing = 512

func (m mark) after(text string) mark {
	for i := range len(text) {
		if text[i] == '\n' {
			m = mark{m.line + 1, 1}
		} else if utf8.RuneStart(text[i]) {
			m.col++
		}
	}
	return m
}

func (f *File) position(offset int) (line, col int) {
	f.marksLock.Lock()
	defer f.marksLock.Unlock()
	block := offset / markSpacing
	for n := len(f.marks); n <= block; n++ {
		next := mark{1, 1}
		if n > 0 {
			next = f.marks[n-1].after(f.text[(n-1)*markSpacing : n*markSpacing])
		}
		f.marks = append(f.marks, next)
	}
	m := f.marks[block].after(f.text[block*markSpacing : offset])
	return m.line, m.col
}
