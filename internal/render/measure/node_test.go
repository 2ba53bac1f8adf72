package measure_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
)

const shapeNames = `box ellipse circle doublecircle diamond triangle parallelogram house hexagon tripleoctagon egg star cylinder note record plain plaintext`

func TestSizesAreDots(t *testing.T) {
	dot := testenv.Program(t, "dot")
	// A table of a fixed size stands for text, whose width depends on the machine's fonts.
	text := `digraph { node [label=<<table fixedsize="true" width="70" height="30"><tr><td></td></tr></table>>]`
	for name := range strings.FieldsSeq(strings.Replace(shapeNames, " record plain ", " ", 1)) {
		text += fmt.Sprintf("\n%s [shape=%[1]s]", name)
	}
	text += "}"
	theirs, ours := trial.Read(t, testenv.Run(t, []byte(text), dot, "-Tdot")), trial.Read(t, text)
	measure.Default().SizeNodes(ours)
	for v, n := range ours.Nodes {
		const tolerance = 0.04
		if want := theirs.Nodes[v].Size; math.Abs(n.Size.W/want.W-1) > tolerance || math.Abs(n.Size.H/want.H-1) > tolerance {
			t.Errorf("%s is %v, and %v in dot", n.ID, n.Size, want)
		}
	}
}

func TestSizingAgainChangesNothingAndLabelsFit(t *testing.T) {
	fonts := measure.Default()
	for name := range strings.FieldsSeq(shapeNames) {
		for _, settings := range []string{"", "peripheries=3", "regular=true peripheries=2", `label="a\nmuch longer\nlabel" labelloc=t height=2`, "orientation=30"} {
			d := trial.Read(t, "graph { label_ [shape="+name+" "+settings+"] }")
			fonts.SizeNodes(d)
			size := d.Nodes[0].Size
			fonts.SizeNodes(d)
			label := fonts.NodeLabel(&d.Nodes[0])
			if d.Nodes[0].Size != size || label.Overflows || label.Lines != nil && label.Lines[0].Spans[0].Size != 14 {
				t.Errorf("%s %s: %v, then %v, with %+v", name, settings, size, d.Nodes[0].Size, label)
			}
		}
	}
}

func TestAPlainNodeIsItsLabel(t *testing.T) {
	d := trial.Read(t, `graph { a [shape=plain, width=3, label=<<table fixedsize="true" width="70" height="30"><tr><td/></tr></table>>] }`)
	fonts := measure.Default()
	fonts.SizeNodes(d)
	if d.Nodes[0].Size != (geom.Size{W: 70, H: 30}) || fonts.NodeLabel(&d.Nodes[0]).Overflows {
		t.Error(d.Nodes[0].Size)
	}
}

func TestTableSizes(t *testing.T) {
	for table, want := range map[string]geom.Size{
		`<table><tr><td fixedsize="true" width="20" height="20">long text here</td></tr></table>`:     {W: 26, H: 26},
		`<table fixedsize="true" width="50" height="13"><tr><td>far too much text</td></tr></table>`:  {W: 50, H: 13},
		`<table border="0" cellspacing="0"><tr><td width="30" height="9"></td><td></td></tr></table>`: {W: 34, H: 9},
	} {
		if got := measure.Default().Label(trial.Read(t, "graph { a [label=<"+table+">] }").Nodes[0].Label); got != want {
			t.Errorf("%s is %v, want %v", table, got, want)
		}
	}
}
