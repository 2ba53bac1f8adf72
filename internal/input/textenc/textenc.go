// Package textenc turns text files, however they were saved, into UTF-8.
package textenc

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"icconv/diagram"
	"icconv/internal/input"
)

const byteOrderMark = "\ufeff"

// Read decodes all of r, up to the size limit, for formats that cannot declare an encoding.
func Read(r io.Reader) (text []byte, warnings []diagram.Warning, err error) {
	raw, err := input.ReadAll(r)
	if err != nil {
		return nil, nil, err
	}
	return Decode(raw, "")
}

// Decode returns raw as UTF-8 with no byte-order mark and "\n" for every line end.
// The result may share raw's memory, which is never changed.
//
// The bytes outrank the file's own word: declared, which may be empty, counts only when raw
// is no Unicode encoding. With no usable declaration, such a file is read as Windows-1252,
// a superset of Latin-1's letters, and the returned warnings say so. They also report bytes
// that the encoding does not define. The error is for files that are not text.
func Decode(raw []byte, declared string) (text []byte, warnings []diagram.Warning, err error) {
	if kind := binaryKind(raw); kind != "" {
		return nil, nil, diagram.Unsupported(0, 0, "the file is not text but %s", kind)
	}
	enc, name := wideEncoding(raw)
	// ISO-2022 is all ASCII bytes, so only its escapes tell it from UTF-8.
	if enc == nil && (!utf8.Valid(raw) || strings.Contains(declared, "2022") && bytes.IndexByte(raw, 0x1b) >= 0) {
		if !bytes.HasPrefix(raw, []byte(byteOrderMark)) {
			enc, name = legacyEncoding(declared), declared
		}
		if enc == nil {
			return guess(tidy(raw))
		}
	}
	if enc == nil {
		return tidy(raw), nil, nil
	}
	if text, err = enc.NewDecoder().Bytes(raw); err != nil {
		return nil, nil, diagram.Malformed(0, 0, "cannot read the text as %s: %v", name, err)
	}
	text = tidy(text)
	if i := bytes.IndexRune(text, utf8.RuneError); i >= 0 {
		warnings = warnAt(text, i, fmt.Sprintf("some bytes are not valid %s and were read as U+FFFD", name))
	}
	return text, warnings, nil
}

// binaryKind names the packed and picture formats that people pass by mistake.
func binaryKind(raw []byte) string {
	for _, kind := range [...]struct{ magic, name string }{
		{"\x1f\x8b", "gzip data; unpack it first"},
		{"PK\x03\x04", "a zip archive; unpack it first"},
		{"\xfd7zXZ\x00", "xz data; unpack it first"},
		{"\x28\xb5\x2f\xfd", "zstd data; unpack it first"},
		{"\x89PNG", "a PNG picture"},
		{"\xff\xd8\xff", "a JPEG picture"},
	} {
		if bytes.HasPrefix(raw, []byte(kind.magic)) {
			return kind.name
		}
	}
	return ""
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by where the zero bytes
// of the ASCII characters fall.
func wideEncoding(raw []byte) (enc encoding.Encoding, name string) {
	head := string(raw[:min(len(raw), 256)])
	var zeros [4]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%4]++
		}
	}
	even, odd, words := zeros[0]+zeros[2], zeros[1]+zeros[3], len(head)/4
	mostly := func(these, others int) bool { return these > 2*others && these > len(head)/8 }
	switch {
	case words > 0 && zeros[3] == words && 2*zeros[2] > words:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "UTF-32"
	case words > 0 && zeros[0] >= words && 2*zeros[1] > words:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "UTF-32"
	case strings.HasPrefix(head, "\xff\xfe"), mostly(odd, even):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"
	case strings.HasPrefix(head, "\xfe\xff"), mostly(even, odd):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"
	}
	return nil, ""
}

// legacyEncoding returns the code page of that name, or nil for Unicode and unknown names.
func legacyEncoding(name string) encoding.Encoding {
	name = strings.ToLower(strings.TrimSpace(name))
	for _, spelling := range [...]string{name, strings.ReplaceAll(name, "_", "-"), strings.ReplaceAll(name, "-", "")} {
		enc, err := htmlindex.Get(spelling)
		if err != nil {
			enc, _ = ianaindex.IANA.Encoding(spelling)
		}
		if enc == nil || enc == encoding.Replacement {
			continue
		}
		if canonical, _ := ianaindex.IANA.Name(enc); !strings.HasPrefix(canonical, "UTF") {
			return enc
		}
	}
	return nil
}

// guess reads text that is not UTF-8 as Windows-1252. Where most of it is UTF-8 after all,
// as in a file that two editors have saved, only the stray bytes are read that way.
func guess(raw []byte) (text []byte, warnings []diagram.Warning, err error) {
	valid, stray, first := 0, 0, 0
	for i := 0; i < len(raw); {
		r, size := utf8.DecodeRune(raw[i:])
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			if stray++; stray == 1 {
				first = i
			}
		}
		i += size
	}
	mixed := valid >= stray
	text = make([]byte, 0, len(raw)+stray)
	for i := 0; i < len(raw); {
		r, size := utf8.DecodeRune(raw[i:])
		if size == 1 || !mixed {
			r, size = charmap.Windows1252.DecodeByte(raw[i]), 1
		}
		text = utf8.AppendRune(text, r)
		i += size
	}
	message := "the file is not UTF-8 and was read as Windows-1252"
	if mixed {
		message = "some bytes are not UTF-8 and were read as Windows-1252"
	}
	return text, warnAt(raw, first, message+"; if letters look wrong, save the file as UTF-8"), nil
}

// tidy unifies line ends, and drops byte-order marks and DOS's end-of-file mark.
func tidy(text []byte) []byte {
	for bytes.HasPrefix(text, []byte(byteOrderMark)) {
		text = text[len(byteOrderMark):]
	}
	text = bytes.TrimSuffix(text, []byte{0x1a})
	for _, change := range [...][2]string{
		{"\r\r\n", "\n"}, // converted twice
		{"\r\n", "\n"},
		{"\r", "\n"},
		{"\n" + byteOrderMark, "\n"}, // files joined with cat
	} {
		if bytes.Contains(text, []byte(change[0])) {
			text = bytes.ReplaceAll(text, []byte(change[0]), []byte(change[1]))
		}
	}
	return text
}

func warnAt(text []byte, offset int, message string) []diagram.Warning {
	return []diagram.Warning{{Line: 1 + bytes.Count(text[:offset], []byte("\n")), Message: message}}
}
