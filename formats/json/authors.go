package json

// This file keeps the members that are the author's and not ours, so that a file written back as JSON still has them.

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/identity"
)

// displacedPrefix goes before the key of an author's member if the output needs that key for itself.
const displacedPrefix = "input_"

// An attribute is one of the author's members.
type attribute struct {
	key, text string // text is compact JSON
	offset    int32  // in the file
	role      role
}

type role uint8

const (
	unrelated role = iota
	// respelling says in the author's way what we would write under that key, such as a label that is a number.
	respelling
	// position is networkx's pos, which follows the node.
	position
)

// attributeLists are those of many elements, end to end.
type attributeLists struct {
	all  []attribute
	ends []int32 // of each element's list; the last elements are left out if theirs are empty
}

func (l *attributeLists) of(index int) []attribute {
	switch {
	case index >= len(l.ends):
		return nil
	case index == 0:
		return l.all[:l.ends[0]]
	}
	return l.all[l.ends[index-1]:l.ends[index]]
}

// A source holds the author's members of a graph, and of its elements by their index.
type source struct {
	graph                []attribute
	nodes, edges, groups attributeLists
	elements             identity.Elements
}

// keep notes a member of the current element as the author's.
func (r *reader) keep(key string, v value, as role) {
	if v.raw != "" {
		r.kept = append(r.kept, attribute{key, v.compact(), int32(v.offset), as})
	}
}

// bookkeeping lists the members that networkx and d3 add by themselves.
var bookkeeping = []string{"key", "index", "vx", "vy", "px", "py", "graph"}

// ignore keeps a member that means nothing here, and counts it among what a picture leaves out.
func (r *reader) ignore(key string, v value) {
	const mostNamed = 10
	r.keep(key, v, unrelated)
	if !v.present() || slices.Contains(bookkeeping, key) {
		return
	}
	what, named := r.unshown[key]
	if !named {
		what = "other attributes"
	}
	if !named && len(r.unshown) < mostNamed {
		what = fmt.Sprintf("the attribute %.40q", key)
		r.unshown[key] = what
	}
	r.d.NoteUnshown(what)
}

// ours runs read, and reports whether the members that it reads have the form that we give them. If not, they are the
// author's attributes of the same name.
func (r *reader) ours(read func()) bool {
	if r.err != nil {
		return false
	}
	read()
	if r.err == nil {
		return true
	}
	if !errors.Is(r.err, diagram.ErrLimit) {
		r.misfit, r.err = r.err, nil
	}
	return false
}

// optional reads one member if it is there, and is ours.
func (r *reader) optional(key string, v value, read func()) {
	if v.present() && !r.ours(read) {
		r.ignore(key, v)
	}
}

// file moves what was kept to the element with the given index.
func (r *reader) file(lists *attributeLists, index int) {
	if len(r.kept) == 0 {
		return
	}
	for len(lists.ends) < index {
		lists.ends = append(lists.ends, int32(len(lists.all)))
	}
	if len(lists.all)+len(r.kept) > cap(lists.all) {
		lists.all = slices.Grow(lists.all, len(lists.all)+len(r.kept)) // append's slower growth would copy far more
	}
	lists.all = append(lists.all, r.takeKept()...)
	lists.ends = append(lists.ends, int32(len(lists.all)))
}

// takeKept returns what was kept, in the file's order. It is good until the next member is kept.
func (r *reader) takeKept() (kept []attribute) {
	kept, r.kept = r.kept, r.kept[:0]
	slices.SortFunc(kept, func(a, b attribute) int { return int(a.offset - b.offset) })
	return kept
}

// attach gives the diagram its source, if anything was kept.
func (s *source) attach(d *diagram.Diagram) {
	if len(s.graph)+len(s.nodes.all)+len(s.edges.all)+len(s.groups.all) > 0 {
		s.elements = identity.Of(d)
		d.Source = s
	}
}

// sourceOf returns an empty source unless d still has the elements that were read.
func sourceOf(d *diagram.Diagram) *source {
	if s, ok := d.Source.(*source); ok && s.elements.Match(d) {
		return s
	}
	return &source{}
}

// begin starts an object, which is to end with the given members of the author's.
func (e *encoder) begin(authors []attribute) {
	e.authors, e.written = authors, e.written[:0]
	e.recording = len(authors) > 0
}

// respelt writes the author's spelling of a member in place of ours, if there is one.
func (e *encoder) respelt(key string) bool {
	for _, a := range e.authors {
		if a.key == key && a.role == respelling {
			e.key(key)
			e.raw(a.text)
			return true
		}
	}
	return false
}

// end closes an object with the author's members. point writes a node's place.
func (e *encoder) end(point func()) {
	for _, a := range e.authors {
		key := a.key
		for a.role == unrelated && (slices.Contains(e.written, key) || key != a.key && slices.ContainsFunc(e.authors, func(o attribute) bool { return o.key == key })) {
			key = displacedPrefix + key
		}
		if a.role == respelling || key != a.key && a.text == "null" {
			continue
		}
		if key != a.key {
			e.displaced[a.key] = key
		}
		e.buf = append(appendString(append(e.buf, ", "...), key), ": "...)
		if a.role == position {
			point()
		} else {
			e.raw(a.text)
		}
	}
	e.raw("}")
}

func (e *encoder) warnOfDisplaced(warn func(string)) {
	var changes []string
	for _, key := range slices.Sorted(maps.Keys(e.displaced)) {
		changes = append(changes, fmt.Sprintf("%q is now %q", key, e.displaced[key]))
	}
	if len(changes) > 0 {
		warn("the drawing needs the names of some of the file's own attributes: " + strings.Join(changes, ", "))
	}
}
