package graphml

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"icconv/formats/internal/coords"
)

// Our own keys: a node's exact place on a grid, the layout that placed the nodes, and a node's centre in a file whose
// x and y mean something else.
const (
	ownPrefix = "icconv_"
	gridX     = ownPrefix + "x"
	gridY     = ownPrefix + "y"
	layoutKey = ownPrefix + "layout"
	pageX     = ownPrefix + "page_x"
	pageY     = ownPrefix + "page_y"
)

// A key declares a kind of data. It is known by its yfiles.type, or else by its attr.name, in lower case.
type key struct {
	id, domain, name string
	spelling         string // of the name
	numeric          bool
}

func (k *key) isOurs() bool { return strings.HasPrefix(k.id, ownPrefix) }

func (k *key) isFor(domain string) bool { return k.domain == domain || k.domain == "all" }

type keys struct {
	byID      map[string]*key
	list      []*key
	fallbacks map[[2]string]string // by domain and name
}

// with returns a copy of ks with the keys that e declares. They belong in the root, but some programs put them in a graph.
func (ks keys) with(e *etree.Element) keys {
	all := keys{byID: map[string]*key{}, list: slices.Clone(ks.list), fallbacks: map[[2]string]string{}}
	maps.Copy(all.byID, ks.byID)
	maps.Copy(all.fallbacks, ks.fallbacks)
	for e := range children(e, "key") {
		k := &key{id: get(e, "id"), domain: cmp.Or(get(e, "for"), "all")}
		k.spelling = cmp.Or(get(e, "yfiles.type"), get(e, "attr.name"), k.id)
		k.name = strings.ToLower(k.spelling)
		k.numeric = isWhole(e) || get(e, "attr.type") == "float" || get(e, "attr.type") == "double"
		all.byID[k.id], all.list = k, append(all.list, k)
		if fallback := text(child(e, "default")); fallback != "" {
			all.fallbacks[[2]string{k.domain, k.name}] = fallback
		}
	}
	return all
}

// isWhole reports whether a key declares integers.
func isWhole(key *etree.Element) bool {
	kind := get(key, "attr.type")
	return kind == "int" || kind == "long" || kind == "integer"
}

func (ks keys) find(domain, name string) *key {
	for _, k := range ks.list {
		if k.name == name && k.isFor(domain) {
			return k
		}
	}
	return nil
}

// nameOf returns the name of the key of some data. One that is not declared goes by its id.
func (ks keys) nameOf(data *etree.Element) string {
	id := get(data, "key")
	if k := ks.byID[id]; k != nil {
		return k.name
	}
	if name := strings.ToLower(id); !slices.Contains(plainCentre[:], name) { // with no type, x and y are no position
		return name
	}
	return ""
}

// data returns e's first data of one of the given kinds, in order of preference, or nil.
func (ks keys) data(e *etree.Element, names ...string) *etree.Element {
	var best *etree.Element
	for d := range children(e, "data") {
		if rank := slices.Index(names, ks.nameOf(d)); rank >= 0 {
			best, names = d, names[:rank]
		}
	}
	return best
}

// value returns the text of e's data, or of the key's default.
func (ks keys) value(e *etree.Element, names ...string) string {
	if d := ks.data(e, names...); d != nil {
		return text(d)
	}
	if len(ks.fallbacks) > 0 {
		for _, name := range names {
			if value := cmp.Or(ks.fallbacks[[2]string{e.Tag, name}], ks.fallbacks[[2]string{"all", name}]); value != "" {
				return value
			}
		}
	}
	return ""
}

// The helpers below ignore prefixes, and take a nil element as an empty one.

func children(e *etree.Element, tag string) func(func(*etree.Element) bool) {
	return func(yield func(*etree.Element) bool) {
		if e == nil {
			return
		}
		for _, token := range e.Child {
			if c, ok := token.(*etree.Element); ok && (tag == "" || c.Tag == tag) && !yield(c) {
				return
			}
		}
	}
}

// child follows a path of tags, in which "" stands for any.
func child(e *etree.Element, path ...string) *etree.Element {
	for _, tag := range path {
		parent := e
		e = nil
		for c := range children(parent, tag) {
			e = c
			break
		}
	}
	return e
}

// get prefers the attribute with no prefix: id, say, to xml:id.
func get(e *etree.Element, name string) (value string) {
	if e == nil {
		return ""
	}
	for _, a := range e.Attr {
		if a.Key == name && a.Space == "" {
			return a.Value
		} else if a.Key == name && a.Space != "xmlns" {
			value = a.Value
		}
	}
	return value
}

// unindent takes off the white space with which a pretty-printer has put text on lines of its own.
func unindent(text string) string {
	body, indented := strings.CutPrefix(text, "\n")
	if !indented || !strings.HasSuffix(strings.TrimRight(body, " \t"), "\n") {
		return text
	}
	lines := strings.Split(strings.TrimSpace(body), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return strings.Join(lines, "\n")
}

func text(e *etree.Element) string {
	if e == nil {
		return ""
	}
	if value := e.Text(); !isBlank(value) {
		return value
	}
	return ""
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }

// number returns 0 for what is missing or not finite.
func number(e *etree.Element, name string) float64 {
	if value := get(e, name); value != "" {
		return parseNumber(value)
	}
	return 0
}

func parseNumber(text string) float64 {
	if value, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && coords.Finite(value) {
		return value
	}
	return 0
}
