// Package ipe writes figures for the Ipe editor, and recovers graphs from figures that were drawn there.
package ipe

import (
	"net/url"
	"strings"
)

// A tag says what one of our objects stands for. It is kept in Ipe's custom attribute, which survives editing, as
// name=value fields between semicolons. Values are percent-encoded, since Ipe does not escape that attribute.
type tag map[string]string

func spellTag(namesAndValues ...string) string {
	var fields []string
	for i := 0; i < len(namesAndValues); i += 2 {
		if i == 0 || namesAndValues[i+1] != "" {
			fields = append(fields, namesAndValues[i]+"="+url.QueryEscape(namesAndValues[i+1]))
		}
	}
	return ` custom="icconv;` + strings.Join(fields, ";") + `"`
}

func readTag(custom string) tag {
	fields, ours := strings.CutPrefix(custom, "icconv;")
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
