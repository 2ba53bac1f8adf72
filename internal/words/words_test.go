package words

import (
	"encoding/xml"
	"strings"
	"testing"
)

func TestCounted(t *testing.T) {
	if got := Listed([]string{Counted(0, "edge"), Counted(1, "edge"), Counted(2, "edge")}); got != "0 edges, 1 edge, 2 edges" {
		t.Error(got)
	}
}

func TestEscapedTextReadsBack(t *testing.T) {
	for text, want := range map[string]string{
		"plain": "plain", `<a b="c" d='e'>&amp;]]>`: `<a b="c" d='e'>&amp;]]>`, "é\t\r\n😀": "é\t\r\n😀", "a\x00b\xff": "a\ufffdb\ufffd",
	} {
		escaped := EscapeXML(text)
		var got struct {
			Double  string `xml:"d,attr"`
			Single  string `xml:"s,attr"`
			Content string `xml:",chardata"`
		}
		err := xml.Unmarshal([]byte(`<e d="`+escaped+`" s='`+escaped+`'>`+escaped+`</e>`), &got)
		if err != nil || got.Double != want || got.Single != want || got.Content != want || strings.Contains(escaped, "\n") {
			t.Errorf("%q becomes %q and reads as %q, %v", text, escaped, got, err)
		}
	}
}
