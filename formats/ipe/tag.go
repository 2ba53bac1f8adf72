// Package ipe writes figures for the Ipe editor, recovers graphs from figures that were drawn there, and lays those out
// in place.
package ipe

import (
	"net/url"
	"strings"
)

// A tag says what one of our objects stands for. It is kept in Ipe's custom attribute, which survives editing, as
// name=value fields between semicolons. Values are percent-encoded, since Ipe does not escape that attribute.
type tag map[string]string

const (
	tagPrefix = "icconv;"
	// gridPrefix starts the exact position of a vertex that the author drew, which stays no object of ours.
	gridPrefix = "icconv-grid;"
)

func spellTag(namesAndValues ...string) string {
	return ` custom="` + tagPrefix + spellFields(namesAndValues...) + `"`
}

func spellFields(namesAndValues ...string) string {
	var fields []string
	for i := 0; i < len(namesAndValues); i += 2 {
		if i == 0 || namesAndValues[i+1] != "" {
			fields = append(fields, namesAndValues[i]+"="+url.QueryEscape(namesAndValues[i+1]))
		}
	}
	return strings.Join(fields, ";")
}

func readTag(custom string) tag { return readFields(custom, tagPrefix) }

// gridTag returns the tag that may hold a vertex's exact position.
func gridTag(o *object) tag {
	if o.tag != nil {
		return o.tag
	}
	return readFields(o.get("custom"), gridPrefix)
}

func readFields(custom, prefix string) tag {
	fields, ours := strings.CutPrefix(custom, prefix)
	if !ours {
		return nil
	}
	t := tag{}
	for field := range strings.SplitSeq(fields, ";") {
		name, value, _ := strings.Cut(field, "=")
		t[name], _ = url.QueryUnescape(value)
	}
	return t
}

func (t tag) has(name string) bool {
	_, found := t[name]
	return found
}
