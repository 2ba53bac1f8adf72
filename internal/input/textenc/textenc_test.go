package textenc

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"icconv/diagram"
)

func TestUnicodeEncodings(t *testing.T) {
	for _, enc := range []encoding.Encoding{
		unicode.UTF8,
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, want := range []string{"graph {\n é -- 東京 -- 😀\n}\n", "一: [東京]\n東京: [一]\n", "C~\n"} {
			for _, mark := range []string{"", byteOrderMark} {
				for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
					raw, _ := enc.NewEncoder().Bytes([]byte(mark + strings.ReplaceAll(want, "\n", end)))
					got, warnings, err := Decode(raw, "ISO-8859-1")
					if string(got) != want || warnings != nil || err != nil {
						t.Errorf("%v, mark %q, end %q: got %q, %v, %v", enc, mark, end, got, warnings, err)
					}
				}
			}
		}
	}
}

func TestOtherBytes(t *testing.T) {
	for _, c := range []struct{ raw, declared, want, warning string }{
		{"", "", "", ""},
		{"caf\xe9", "latin-1", "café", ""},
		{"\x80\x93", "ISO-8859-1", "€“", ""},
		{"\xe4\xe0", "windows-1251", "да", ""},
		{"\x82", "IBM850", "é", ""},
		{"\x93\x8c", "Shift_JIS", "東", ""},
		{"\x1b$BEl\x1b(B", "ISO-2022-JP", "東", ""},
		{"a\n" + byteOrderMark + "b\n\x1a", "", "a\nb\n", ""},
		{"label=\"a\x00b\" and more", "", "label=\"a\x00b\" and more", ""},
		{"a\rcaf\xe9", "", "a\ncafé", "2: warning: the file is not UTF-8"},
		{"caf\xe9", "UTF-8", "café", "1: warning: the file is not UTF-8"},
		{"caf\xe9", "utf-16", "café", "1: warning: the file is not UTF-8"},
		{"caf\xe9", "no such", "café", "1: warning: the file is not UTF-8"},
		{"東京\ncaf\xe9", "", "東京\ncafé", "2: warning: some bytes are not UTF-8"},
		{"\xff\xfea\x00\n\x00b", "", "a\n\ufffd", "2: warning: some bytes are not valid UTF-16"},
	} {
		got, warnings, err := Decode([]byte(c.raw), c.declared)
		warning := ""
		if len(warnings) > 0 {
			warning = warnings[0].String()
		}
		if string(got) != c.want || err != nil || !strings.HasPrefix(warning, c.warning) || c.warning == "" && warning != "" {
			t.Errorf("%q as %q: got %q, %q, %v", c.raw, c.declared, got, warning, err)
		}
	}
}

func TestPackedFileIsNamed(t *testing.T) {
	if _, _, err := Decode([]byte("\x1f\x8b\x08\x00"), ""); !errors.Is(err, diagram.ErrUnsupported) || !strings.Contains(err.Error(), "gzip") {
		t.Errorf("got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"), "")
	f.Add([]byte("caf\xe9\r\n"), "latin1")
	f.Fuzz(func(t *testing.T, raw []byte, declared string) {
		before := bytes.Clone(raw)
		text, _, _ := Decode(raw, declared)
		if !utf8.Valid(text) || bytes.IndexByte(text, '\r') >= 0 || !bytes.Equal(raw, before) {
			t.Fatalf("got %q", text)
		}
	})
}
