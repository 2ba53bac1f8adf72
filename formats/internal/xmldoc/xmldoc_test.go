package xmldoc

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/internal/limits"
)

func written(e *etree.Element) string {
	var out bytes.Buffer
	e.WriteTo(&out, WriteSettings())
	return out.String()
}

func TestParse(t *testing.T) {
	for _, c := range [][2]string{
		{`<a  b = 'x"y' ></a >`, `<a b="x&quot;y"/>`},
		{"<a b='1\r\n2&#10;3'>&lt;&#x41;&#66;&amp;amp;</a>", `<a b="1 2&#xA;3">&lt;AB&amp;amp;</a>`},
		{`<p:é><![CDATA[<&]]><!-- c --><?pi x?></p:é>`, `<p:é><![CDATA[<&]]><!-- c --><?pi x?></p:é>`},
		{"\n<?xml version='1.1' encoding='ISO-8859-7'?><a>\xe1</a>", `<a>α</a>`},
		{`<?xml version="1.0" encoding="utf-16"?><a>é</a>`, `<a>é</a>`},
		{`<!DOCTYPE a SYSTEM "a>.dtd" [<!-- ' --><!ENTITY % p "q"><!ENTITY x "1&y;"><!ENTITY y ']>'>]><a b="&x;">&x;</a>`,
			`<a b="1]>">1]&gt;</a>`},
	} {
		tree, err := Parse([]byte(c[0]))
		if err != nil {
			t.Errorf("%s: %v", c[0], err)
		} else if got := written(tree.Root); got != c[1] {
			t.Errorf("%s: got %s, want %s", c[0], got, c[1])
		}
	}
}

func TestFaults(t *testing.T) {
	laughs := `<!DOCTYPE a [<!ENTITY e0 "">`
	for i := 1; i < 30; i++ {
		laughs += fmt.Sprintf(`<!ENTITY e%d "%s">`, i, strings.Repeat(fmt.Sprintf("&e%d;", i-1), 10))
	}
	for _, c := range []struct {
		text, want string
		kind       error
	}{
		{"", "1:1: the file is empty", diagram.ErrMalformed},
		{"\n digraph {}", "2:2: not XML", diagram.ErrMalformed},
		{"<a>\n <b>\n", "2:5: the file is cut off: <b> from line 2", diagram.ErrMalformed},
		{"<a>\n <b c='", "2:2: the file is cut off", diagram.ErrMalformed},
		{"<a>\n<b>é</a>", "2:5: found </a>, but <b> from line 2", diagram.ErrMalformed},
		{"<a/><b/>", "1:5: <b> follows the root", diagram.ErrMalformed},
		{"<a b='1' b='2'/>", "1:1: <a> has the attribute b twice", diagram.ErrMalformed},
		{"<a b=1/>", "1:6: the value of b must stand in straight quotes", diagram.ErrMalformed},
		{"<a>&lt;R & D</a>", "1:10: & starts no reference", diagram.ErrMalformed},
		{"<a>1 < 2</a>", "1:6: < starts no tag", diagram.ErrMalformed},
		{"<a>&nbsp;</a>", "1:4: the entity &nbsp; is not declared", diagram.ErrMalformed},
		{"<a>\x01</a>", "1:4: XML does not allow the character U+0001", diagram.ErrMalformed},
		{"<a>&#xD800;</a>", "1:4: &#xD800; is no character", diagram.ErrMalformed},
		{"<a>" + strings.Repeat("é\n", 1000) + "  &", "the file is cut off", diagram.ErrMalformed},
		{"<a>" + strings.Repeat("é\n", 1000) + "é </b>", "1001:3: found </b>", diagram.ErrMalformed},
		{`<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>`, "never opened", diagram.ErrUnsupported},
		{`<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&e;</a>`, "holds markup", diagram.ErrUnsupported},
		{`<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>`, "levels of entities", diagram.ErrLimit},
		{laughs + "]>\n<a>&e29;</a>", "2:4: too many bytes from entities", diagram.ErrLimit},
		{strings.Repeat("<a>", limits.Depth+1), "levels of nested elements", diagram.ErrLimit},
		{"<a" + strings.Repeat(" b=''", maxAttrs+1) + "/>", "attributes on one element", diagram.ErrLimit},
	} {
		_, err := Parse([]byte(c.text))
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestTooManyItems(t *testing.T) {
	if testing.Short() {
		t.Skip("scans 32 MB")
	}
	if _, err := Parse([]byte("<a>" + strings.Repeat("<b/>", MaxItems) + "</a>")); !errors.Is(err, diagram.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestPosition(t *testing.T) {
	tree, err := Parse([]byte("<a>\r\n é<b/></a>"))
	if err != nil {
		t.Fatal(err)
	}
	if got := tree.Malformed(tree.Root.SelectElement("b"), "here").Error(); got != "2:3: here" {
		t.Errorf("got %q", got)
	}
}

func TestPartsAreWrittenInPlace(t *testing.T) {
	const text = "<p>\n <p n=\"1\"/>\n <p><x><p/></x></p> <!--c--> <p/>\n</p>"
	file, err := Open([]byte(text), func(_, tag string) bool { return tag == "p" })
	if err != nil {
		t.Fatal(err)
	}
	loads := 0
	var write func(etree.Writer, *Part)
	write = func(w etree.Writer, p *Part) {
		loads++
		tree := file.NewTree()
		tree.WritePart = write
		tree.Load(p)
		tree.Root.WriteTo(w, WriteSettings())
	}
	var out bytes.Buffer
	if write(&out, file.Top.Parts[0]); out.String() != text || loads != 4 {
		t.Errorf("%d loads gave %q", loads, &out)
	}
}

func TestRootTag(t *testing.T) {
	for head, want := range map[string]string{
		"<?xml version='1.0'?>\n<!-- <x> --><!DOCTYPE ipe SYSTEM 'ipe.dtd'>\n<ipe vers": "ipe",
		"\ufeff<g:graphml>": "graphml", "digraph { a [label=<b>] }": "", "": "", "<": "",
	} {
		if got := RootTag([]byte(head)); got != want {
			t.Errorf("%q: got %q, want %q", head, got, want)
		}
	}
}

// FuzzParse checks that what is accepted is written as XML that reads back the same, here and in encoding/xml.
func FuzzParse(f *testing.F) {
	f.Add([]byte(`<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "x&#65;">]><a b="&e;" p:c='1'>t<![CDATA[<]]><!--c--><?p i?><d/></a>`))
	f.Fuzz(func(t *testing.T, raw []byte) {
		RootTag(raw)
		tree, err := Parse(raw)
		if err != nil {
			if fault := new(diagram.Error); !errors.As(err, &fault) {
				t.Fatalf("untyped error %v", err)
			}
			return
		}
		first := written(tree.Root)
		again, err := Parse([]byte(first))
		if err != nil || written(again.Root) != strings.ReplaceAll(first, "\n\ufeff", "\n") {
			t.Fatalf("%q does not read back: %v", first, err)
		}
		for decoder := xml.NewDecoder(strings.NewReader(first)); err == nil; {
			_, err = decoder.RawToken()
		}
		// encoding/xml knows fewer letters in names than XML's fifth edition does.
		if err != io.EOF && !strings.Contains(err.Error(), "name") {
			t.Fatalf("%q: %v", first, err)
		}
	})
}
