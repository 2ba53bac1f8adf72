package markup

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"icconv/diagram"
)

func read(t *testing.T, r Reader, text string) diagram.Label {
	t.Helper()
	l, err := r.Label(text)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestBlanks(t *testing.T) {
	const text = "def f():<br/>\n    return  1<br/>\n  "
	if got := read(t, Reader{Graphviz: true}, text).Text; got != "def f():\n    return  1" {
		t.Errorf("Graphviz keeps blanks: %q", got)
	}
	if got := read(t, Reader{}, text).Text; got != "def f():\nreturn 1" {
		t.Errorf("a browser folds them: %q", got)
	}
}

const everything = `<table border="2" cellspacing="3" color="red" bgcolor="red;0.25:blue" gradientangle="90" style="rounded,radial"
	port="whole" href="t.html" target="top" width="90" height="80" fixedsize="true" align="left" valign="top" id="t">
	<tr><td sides="lb" style="dashed" valign="bottom" tooltip="tip" id="c">a &amp; <o>b</o></td><vr/><td bgcolor="5" style="invis">c</td></tr>
	<hr/>
	<tr><td colspan="2"> <img src="i.png" scale="both"/> </td></tr></table>`

func TestEveryPartOfATable(t *testing.T) {
	table := read(t, Reader{Graphviz: true, Scheme: "blues9"}, everything).Table
	first, second, below := table.Rows[0][0], table.Rows[0][1], table.Rows[1][0]
	for what, holds := range map[string]bool{
		"gradient":  table.Frame.Blend.Kind == diagram.Radial && table.Frame.Blend.Angle == 90 && table.Frame.Blend.Bands[0].Share == 0.25,
		"table":     table.Rounded && table.Port == "whole" && table.Frame.FixedSize && table.VAlign == diagram.AlignTop && table.Frame.Anchor == "t",
		"sides":     first.Frame.Open == diagram.TopSide|diagram.RightSide && first.Frame.Dash == diagram.Dashed,
		"inherited": first.Border == 2 && first.Stroke == diagram.RGB(255, 0, 0) && *first.Link == diagram.Link{URL: "t.html", Tooltip: "tip", Target: "top"},
		"rules":     first.RuleRight && !second.RuleRight && first.RuleBelow && second.RuleBelow && !below.RuleBelow,
		"text":      first.Label.Text == "a & b" && first.Label.Lines[0].Spans[1].Font.Overline && first.VAlign == diagram.AlignBottom,
		"scheme":    second.Fill == diagram.RGB(0x6b, 0xae, 0xd6) && second.Frame.Invisible,
		"image":     below.Image.Name == "i.png" && below.Image.Scale == diagram.ImageFill && below.Label.Text == "",
	} {
		if !holds {
			t.Errorf("%s is misread", what)
		}
	}
}

func TestWrittenMarkupReadsTheSame(t *testing.T) {
	first := read(t, Reader{Graphviz: true, Scheme: "blues9"}, everything)
	if again := read(t, Reader{Graphviz: true}, Write(&first)); !reflect.DeepEqual(first, again) {
		t.Errorf("%s\nbecomes\n%s", Write(&first), Write(&again))
	}
}

func TestOnlyGraphvizLabelsNameImages(t *testing.T) {
	var r Reader
	if l, _ := r.Label(`<img src="i.png">x`); l.Table != nil || r.Images != 1 {
		t.Errorf("%+v, with %d left out", l, r.Images)
	}
}

func TestDepthIsLimited(t *testing.T) {
	if _, err := new(Reader).Label(strings.Repeat("<b>", 1000)); !errors.Is(err, ErrTooDeep) {
		t.Error(err)
	}
}
