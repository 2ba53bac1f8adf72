package gml

// This file takes lists apart, changes them and writes them, with all that is not changed as its author spelled it.

import (
	"bufio"
	"iter"
	"slices"
	"strconv"
	"strings"

	"icconv/formats/internal/coords"
)

// An entry is a key and its value. The methods that look for something take a nil entry as an empty list.
type entry struct {
	file             *file
	before, key, gap string // before and gap are white space and comments
	value            string // as spelled
	at               int    // the offset of the value

	opened  bool // items and tail stand for the list in value
	items   []*entry
	tail    string // before the closing bracket
	spacing string // before a new item
}

// root returns the whole file as a list.
func (f *file) root() *entry {
	e := &entry{file: f, value: "[", spacing: "\n"}
	e.scan(0, len(f.text))
	return e
}

// scan finds the items. It counts them first, so that they take two allocations in all.
func (e *entry) scan(start, end int) {
	f, count := e.file, 0
	for at := f.skipSpace(start); at < end; count++ {
		at = f.skipSpace(f.valueEnd(f.skipSpace(f.tokenEnd(at))))
	}
	items, at := make([]entry, count), start
	e.items = make([]*entry, count)
	for i := range items {
		keyAt := f.skipSpace(at)
		keyEnd := f.tokenEnd(keyAt)
		valueAt := f.skipSpace(keyEnd)
		valueEnd := f.valueEnd(valueAt)
		items[i] = entry{file: f, before: f.text[at:keyAt], key: f.text[keyAt:keyEnd], gap: f.text[keyEnd:valueAt], value: f.text[valueAt:valueEnd], at: valueAt}
		e.items[i], at = &items[i], valueEnd
	}
	e.tail, e.opened = f.text[at:end], true
}

func (e *entry) isList() bool { return e != nil && e.value[0] == '[' }

// list returns the items of a list.
func (e *entry) list() []*entry {
	if !e.isList() {
		return nil
	}
	if !e.opened {
		e.scan(e.at+1, e.at+len(e.value)-1)
	}
	return e.items
}

// close forgets the items of a list, and any changes to them.
func (e *entry) close() { e.opened, e.items = false, nil }

// is compares keys in any case: gv2gml writes H for h.
func (e *entry) is(key string) bool { return len(e.key) == len(key) && strings.EqualFold(e.key, key) }

// lists yields the items with that key that are lists.
func (e *entry) lists(key string) iter.Seq[*entry] {
	return func(yield func(*entry) bool) {
		for _, item := range e.list() {
			if item.isList() && item.is(key) && !yield(item) {
				return
			}
		}
	}
}

// sublist returns the first of lists, or nil.
func (e *entry) sublist(key string) *entry {
	for item := range e.lists(key) {
		return item
	}
	return nil
}

// scalar returns the item that is no list and has the first of the keys that occurs, or nil. A key's own spelling
// outranks others, since networkx lets ID be an attribute beside id.
func (e *entry) scalar(keys ...string) (found *entry) {
	for _, key := range keys {
		for _, item := range e.list() {
			if item.isList() || !item.is(key) {
				continue
			}
			if item.key == key {
				return item
			} else if found == nil {
				found = item
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// content returns a string's text, or a number or a bare word as spelled.
func (e *entry) content() string {
	switch {
	case e == nil || e.isList():
		return ""
	case e.value[0] == '"':
		return unquote(e.value, e.file.backslashes)
	}
	return e.value
}

func (e *entry) text(keys ...string) string { return e.scalar(keys...).content() }

// number returns the value of an entry, if that is a finite number.
func (e *entry) number() (float64, bool) {
	if e == nil {
		return 0, false
	}
	x, err := strconv.ParseFloat(e.content(), 64)
	if err != nil || !coords.Finite(x) {
		return 0, false
	}
	return x, true
}

// float returns 0 for what is missing or no number.
func (e *entry) float(keys ...string) float64 {
	x, _ := e.scalar(keys...).number()
	return x
}

// flag returns a truth value, or the given one if there is none.
func (e *entry) flag(key string, missing bool) bool {
	switch strings.ToLower(e.text(key)) {
	case "":
		return missing
	case "0", "0.0", "false":
		return false
	}
	return true
}

// indentation returns what goes before a new item: as before the last one, less any comment.
func (e *entry) indentation() string {
	const longest = 100
	if items := e.list(); len(items) > 0 && e.spacing == "" {
		before := items[len(items)-1].before
		if line := strings.LastIndexByte(before, '\n'); line >= 0 && len(before)-line < longest {
			e.spacing = before[line:]
		}
	}
	if e.spacing == "" {
		return " "
	}
	return e.spacing
}

// add appends an item whose value is spelled already.
func (e *entry) add(key, value string) *entry {
	item := &entry{file: e.file, before: e.indentation(), key: key, gap: " ", value: value}
	if strings.HasSuffix(item.before, "\t") {
		item.gap = "\t" // as yEd has it
	}
	e.items = append(e.items, item)
	return item
}

// addList appends an empty list, laid out like e.
func (e *entry) addList(key string) *entry {
	item := e.add(key, "[")
	item.opened, item.tail, item.spacing = true, item.before, item.before
	if item.gap == "\t" {
		item.gap, item.spacing = item.before, item.before+"\t"
	} else if item.before != " " {
		item.spacing += "  "
	}
	return item
}

// needList returns the first list with that key, which it adds if need be.
func (e *entry) needList(key string) *entry {
	if list := e.sublist(key); list != nil {
		return list
	}
	return e.addList(key)
}

func (e *entry) respell(value string) {
	e.value = value
	if e.gap == "" {
		e.gap = " "
	}
}

// set changes or adds an item whose value is spelled already.
func (e *entry) set(key, value string) {
	if item := e.scalar(key); item != nil {
		item.respell(value)
	} else {
		e.add(key, value)
	}
}

// remove takes away the items with those keys, but not the comments before them.
func (e *entry) remove(keys ...string) {
	if !e.isList() {
		return
	}
	comments := ""
	e.items = slices.DeleteFunc(e.list(), func(item *entry) bool {
		if !slices.ContainsFunc(keys, item.is) {
			item.before, comments = comments+item.before, ""
			return false
		}
		if strings.Contains(item.before, "#") {
			comments += item.before
		}
		return true
	})
	e.tail = comments + e.tail
}

// writeItems writes what is between a list's brackets. around is called for each list within, at any depth, and
// must call write.
func (e *entry) writeItems(w *bufio.Writer, around func(item *entry, write func())) {
	for i, item := range e.items {
		if i > 0 && item.before == "" && !e.items[i-1].isList() && e.items[i-1].value[0] != '"' {
			w.WriteByte(' ') // the value before was a string, and is now a number
		}
		w.WriteString(item.before)
		w.WriteString(item.key)
		w.WriteString(item.gap)
		if !item.isList() {
			w.WriteString(item.value)
			continue
		}
		around(item, func() {
			if !item.opened {
				w.WriteString(item.value)
				return
			}
			w.WriteByte('[')
			item.writeItems(w, around)
			w.WriteByte(']')
		})
	}
	w.WriteString(e.tail)
}
