// Package textenc turns text files, however they were saved, into UTF-8.
package textenc

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"icconv/diagram"
)

// Decode returns raw as UTF-8 with no byte-order mark and "\n" for every line end.
//
// The bytes outrank the file's own word: declared, which may be empty, counts only when raw
// is no Unicode encoding. With no usable declaration, such a file is read as Windows-1252,
// a superset of Latin-1's letters, and the returned warnings say so.
func Decode(raw []byte, declared string) (text []byte, warnings []diagram.Warning, err error) {
	enc := wideEncoding(raw)
	if enc == nil {
		raw = bytes.TrimPrefix(raw, []byte("\xef\xbb\xbf"))
		if !utf8.Valid(raw) {
			if enc = legacyEncoding(declared); enc == nil {
				enc = charmap.Windows1252
				warnings = []diagram.Warning{{Line: firstInvalidLine(raw),
					Message: "the file is not UTF-8 and was read as Windows-1252; if letters look wrong, save it as UTF-8"}}
			}
		}
	}
	if enc != nil {
		if raw, err = enc.NewDecoder().Bytes(raw); err != nil {
			return nil, nil, diagram.Malformed(0, 0, "cannot decode the text: %v", err)
		}
		raw = bytes.TrimPrefix(raw, []byte("\xef\xbb\xbf"))
	}
	if bytes.IndexByte(raw, '\r') >= 0 {
		raw = bytes.ReplaceAll(bytes.ReplaceAll(raw, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return raw, warnings, nil
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark or by the zeros in leading ASCII.
func wideEncoding(raw []byte) encoding.Encoding {
	if len(raw) < 2 {
		return nil
	}
	switch {
	case len(raw) >= 4 && raw[0] != 0 && raw[2] == 0 && raw[3] == 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case len(raw) >= 4 && raw[0] == 0 && raw[1] == 0 && raw[3] != 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case raw[0] == 0xff && raw[1] == 0xfe, raw[0] != 0 && raw[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case raw[0] == 0xfe && raw[1] == 0xff, raw[0] == 0 && raw[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func legacyEncoding(name string) encoding.Encoding {
	enc, err := htmlindex.Get(name)
	if err != nil {
		return nil
	}
	switch canonical, _ := htmlindex.Name(enc); canonical {
	case "utf-8", "utf-16le", "utf-16be", "replacement":
		return nil
	}
	return enc
}

func firstInvalidLine(raw []byte) int {
	line := 1
	for text := range bytes.Lines(raw) {
		if !utf8.Valid(text) {
			break
		}
		line++
	}
	return line
}
