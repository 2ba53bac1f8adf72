package json

// This file keeps the members that are the author's and not ours, so that a file written back as JSON still has them.

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"icconv/diagram"
)

// displacedPrefix goes before the key of an author's member if the output needs that key for itself.
const displacedPrefix = "input_"

// An attribute is one of the author's members.
type attribute struct {
	key, text string // text is compact JSON
	role      role
	offset    int // in the file
}

type role uint8

const (
	unrelated role = iota
	// respelling says in the author's way what we would write under that key, such as a label that is a number.
	respelling
	// position is networkx's pos, which follows the node.
	position
)

// A source holds the author's members of a graph, and of its elements by their index.
type source struct {
	graph                []attribute
	nodes, edges, groups map[int][]attribute
	ids                  []string // of the nodes and then the groups
	ends                 [][2]diagram.End
}

// keep notes a member of the current element as the author's.
func (r *reader) keep(key string, v value, as role) {
	if v.raw != "" {
		r.kept = append(r.kept, attribute{strings.Clone(key), v.compact(), as, v.offset})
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
func (r *reader) file(elements *map[int][]attribute, index int) {
	if len(r.kept) == 0 {
		return
	}
	if *elements == nil {
		*elements = map[int][]attribute{}
	}
	(*elements)[index] = r.takeKept()
}

// takeKept returns what was kept, in the file's order.
func (r *reader) takeKept() (kept []attribute) {
	kept, r.kept = r.kept, nil
	slices.SortFunc(kept, func(a, b attribute) int { return a.offset - b.offset })
	return kept
}

// attach gives the diagram its source, if anything was kept.
func (s *source) attach(d *diagram.Diagram) {
	if len(s.graph)+len(s.nodes)+len(s.edges)+len(s.groups) > 0 {
		s.ids, s.ends = identify(d)
		d.Source = s
	}
}

func identify(d *diagram.Diagram) (ids []string, ends [][2]diagram.End) {
	for v := range d.Nodes {
		ids = append(ids, d.Nodes[v].ID)
	}
	for g := range d.Groups {
		ids = append(ids, d.Groups[g].ID)
	}
	for i := range d.Edges {
		ends = append(ends, [2]diagram.End{d.Edges[i].Source, d.Edges[i].Target})
	}
	return ids, ends
}

// sourceOf returns an empty source unless d still has the elements that were read.
func sourceOf(d *diagram.Diagram) *source {
	if s, ok := d.Source.(*source); ok {
		if ids, ends := identify(d); slices.Equal(ids, s.ids) && slices.Equal(ends, s.ends) {
			return s
		}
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
