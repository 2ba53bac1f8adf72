package markup

import (
	"errors"
	"reflect"
	"strings"
	"testing"
)

var samples = map[string]string{
	`a &amp; b &lt; c`:                       "a & b < c",
	`plain <b>bold</b><br/><i>second</i>`:    "plain bold\nsecond",
	`<font color="red">x</font><sub>1</sub>`: "x1",
	`<table><tr><td port="p" colspan="2">a</td></tr><tr><td>b</td><td><table><tr><td>c</td></tr></table></td></tr></table>`: "a\nb c",
}

func TestLabelsSurviveBeingWritten(t *testing.T) {
	for text, plain := range samples {
		r := Reader{Graphviz: true}
		l, err := r.Label(text)
		if err != nil || l.Text != plain {
			t.Errorf("%s reads as %q, %v", text, l.Text, err)
		}
		if again, err := r.Label(Write(&l)); err != nil || !reflect.DeepEqual(again, l) {
			t.Errorf("%s is written as %s, which reads as %+v, %v", text, Write(&l), again, err)
		}
	}
}

func TestSwingMarkupNeedNotBeClosed(t *testing.T) {
	l, err := new(Reader).Label("<html><b>two\n   words<br>more")
	if err != nil || l.Text != "two words\nmore" || !l.Font.Bold {
		t.Errorf("read as %+v, %v", l, err)
	}
}

func TestNestingIsLimited(t *testing.T) {
	if _, err := new(Reader).Label(strings.Repeat("<b>", 10_000)); !errors.Is(err, ErrTooDeep) {
		t.Errorf("got %v", err)
	}
}
