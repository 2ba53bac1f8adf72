package graphml

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"icconv/formats/internal/coords"
)

// Our own keys: a node's exact place on a grid, and the layout that placed the nodes.
const (
	gridX     = "icconv_x"
	gridY     = "icconv_y"
	layoutKey = "icconv_layout"
)

// A key declares a kind of data. It is known by its yfiles.type, or else by its attr.name, in lower case.
type key struct{ id, domain, name, fallback string }

func (k *key) isOurs() bool { return strings.HasPrefix(k.id, "icconv_") }

type keys struct {
	byID      map[string]*key
	list      []*key
	fallbacks map[[2]string]string // by domain and name
}

func readKeys(root *etree.Element) keys {
	ks := keys{byID: map[string]*key{}, fallbacks: map[[2]string]string{}}
	for e := range children(root, "key") {
		k := &key{id: get(e, "id"), domain: cmp.Or(get(e, "for"), "all"), fallback: text(child(e, "default"))}
		k.name = strings.ToLower(cmp.Or(get(e, "yfiles.type"), get(e, "attr.name"), k.id))
		ks.byID[k.id], ks.list = k, append(ks.list, k)
		if k.fallback != "" {
			ks.fallbacks[[2]string{k.domain, k.name}] = k.fallback
		}
	}
	return ks
}

func (ks keys) find(domain, name string) *key {
	for _, k := range ks.list {
		if k.name == name && (k.domain == domain || k.domain == "all") {
			return k
		}
	}
	return nil
}

// data returns e's first data of one of the given kinds, in order of preference, or nil.
func (ks keys) data(e *etree.Element, names ...string) *etree.Element {
	var best *etree.Element
	for d := range children(e, "data") {
		if k := ks.byID[get(d, "key")]; k != nil {
			if rank := slices.Index(names, k.name); rank >= 0 {
				best, names = d, names[:rank]
			}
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

func get(e *etree.Element, name string) string {
	if e != nil {
		for _, a := range e.Attr {
			if a.Key == name {
				return a.Value
			}
		}
	}
	return ""
}

func text(e *etree.Element) string {
	if e == nil {
		return ""
	}
	if value := e.Text(); strings.TrimSpace(value) != "" {
		return value
	}
	return ""
}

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
