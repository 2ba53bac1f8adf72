package svg_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
)

func document(t *testing.T, text string) *etree.Document {
	t.Helper()
	doc := etree.NewDocument()
	if err := doc.ReadFromString(trial.Convert(t, text, "", "svg")); err != nil {
		t.Fatal(err)
	}
	return doc
}

func TestNamesAndLinksReachTheDocument(t *testing.T) {
	doc := document(t, `digraph { id=page; class=dark; stylesheet="s.css?a&b"; subgraph cluster_x { id=box; a [id="n\"1", URL="a?x=1&amp;y=2"] }
		a -> b [id="e_\T_\H", label=L, labelURL=label, headlabel=H, headURL=head, tailURL="javascript:x()"]
		b [label=<<table href="table"><tr><td>T</td><td href="cell" id="c">C</td><td>U</td></tr></table>>] }`)
	var ids, links []string
	for _, g := range doc.FindElements("//g[@class]") {
		ids = append(ids, g.SelectAttrValue("id", "")+":"+g.SelectAttrValue("class", ""))
	}
	for _, a := range doc.FindElements("//a") {
		link := a.SelectAttrValue("xlink:href", "") + ":"
		for _, text := range a.SelectElements("text") {
			link += text.Text()
		}
		links = append(links, link)
	}
	slices.Sort(links)
	if got := strings.Join(ids, " "); got != `page:graph dark box:cluster dark e_a_b:edge n"1:node page_node2:node` {
		t.Error(got)
	}
	if got := strings.Join(links, " "); got != "a?x=1&y=2:a cell:C head: head:H label:L table:TU" {
		t.Error(got)
	}
	if text, _ := doc.WriteToString(); !strings.Contains(text, `<?xml-stylesheet href="s.css?a&amp;b"`) || strings.Count(text, "<text") != 6 {
		t.Error(text)
	}
}

// PlantUML finds a shape by its colour and then reads the numbers that follow.
func TestShapesAreSpelledAsGraphvizDoes(t *testing.T) {
	text := trial.Convert(t, `digraph { a [shape=box, style=rounded, color="#000004"]; a -> b [color="#000006"] }`, "", "svg")
	const point = `-?[\d.]+,-?[\d.]+`
	for _, pattern := range []string{
		`<svg width="\d+pt" height="\d+pt"`,
		`<path fill="none" stroke="#000004" d="M` + point + `C(` + point + ` ?)+"`,
		`<path fill="none" stroke="#000006" d="M` + point + `C(` + point + ` ?){3}"`,
		`<polygon fill="#000006" stroke="#000006" points="`,
	} {
		if !regexp.MustCompile(pattern).MatchString(text) {
			t.Errorf("no %s in\n%s", pattern, text)
		}
	}
}

func TestAViewerShowsWhatThePNGDoes(t *testing.T) {
	viewer := testenv.Program(t, "rsvg-convert")
	for _, settings := range []string{"", "rotate=90"} {
		trial.LooksLikeThePNG(t, trial.Pictured(t, settings), "svg", 0.12, viewer)
	}
}

func TestManyCopiesOfAnImageStaySmall(t *testing.T) {
	const copies = 12
	for _, settings := range []string{"", "rotate=90"} {
		d := trial.Pictured(t, settings+`; node [image="icon.png", imagescale=both, label=""]; n1 n2 n3 n4 n5 n6 n7 n8 n9 n10 n11; n12 [width=2]`)
		heavy := slices.Concat(d.Nodes[len(d.Nodes)-1].Image.Data, make([]byte, 400<<10)) // decoders stop at the image's end
		for v := len(d.Nodes) - copies; v < len(d.Nodes); v++ {
			d.Nodes[v].Image.Data = heavy
		}
		trial.LooksLikeThePNG(t, d, "svg", 0.12, testenv.Program(t, "rsvg-convert"))
		if size := len(trial.Write(t, d, "svg")); size > copies*len(heavy)/2 {
			t.Errorf("%d bytes", size)
		}
	}
}
