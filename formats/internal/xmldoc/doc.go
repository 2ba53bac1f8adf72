// Package xmldoc reads untrusted XML into etree elements that know their line and column.
//
// [Parse] gives a whole tree. [Open] checks a file and marks its parts, which a [Tree] then
// loads one at a time, so that a large file never stands in memory as elements.
//
// The scanner is our own. etree's, which is encoding/xml, keeps no positions, cannot start in
// the middle of a file, and is several times slower. A DOCTYPE is never fetched and never
// reaches a tree; the text entities that it declares are expanded within a limit.
package xmldoc

import (
	"strings"

	"github.com/beevik/etree"
)

const (
	// MaxItems limits the elements, attributes and texts of one tree.
	MaxItems = 8_000_000
	// MaxEntityBytes limits the text that a file's own entities expand to.
	MaxEntityBytes = 16 << 20
)

// Parse reads a whole document in any encoding. Errors are *diagram.Error.
func Parse(raw []byte) (*Tree, error) {
	file, err := Open(raw, nil)
	if err != nil {
		return nil, err
	}
	tree := file.NewTree()
	tree.Load(file.Top)
	return tree, nil
}

// RootTag returns the name of the first element in the start of a file, without its prefix,
// or "" if head is not the start of an XML document.
func RootTag(head []byte) string {
	s := scanner{File: &File{text: strings.TrimPrefix(string(head), "\ufeff")}}
	for s.pos < len(s.text) {
		if name := s.text[s.pos+1 : s.nameEnd(s.pos+1)]; s.text[s.pos] == '<' && name != "" {
			_, tag := splitName(name)
			return tag
		}
		if s.next() != nil || s.kind == textToken && !isSpace(s.data) {
			break
		}
	}
	return ""
}

// WriteSettings returns the settings that escape no more than yEd and Ipe do, and still keep
// line ends in attributes.
func WriteSettings() *etree.WriteSettings {
	return &etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true}
}

func splitName(name string) (prefix, local string) {
	if i := strings.IndexByte(name, ':'); i > 0 && i < len(name)-1 {
		return name[:i], name[i+1:]
	}
	return "", name
}
