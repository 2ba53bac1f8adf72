package diagram

import (
	"errors"
	"slices"
	"testing"

	"icconv/geom"
)

func TestMessagesLeaveOutWhatIsUnknown(t *testing.T) {
	for want, e := range map[string]Error{
		"f.dot:3:4: bad": {File: "f.dot", Line: 3, Col: 4}, "f.dot:3: bad": {File: "f.dot", Line: 3},
		"f.dot: bad": {File: "f.dot", Col: 4}, "3: bad": {Line: 3}, "bad": {},
	} {
		e.Message = "bad"
		if e.Error() != want {
			t.Errorf("got %q, want %q", e.Error(), want)
		}
	}
	if err := error(Unsupported(1, 1, "x")); !errors.Is(err, ErrUnsupported) || errors.Is(err, ErrMalformed) {
		t.Error("unsupported input is taken for malformed")
	}
}

func TestUnshownThingsAreCountedByKind(t *testing.T) {
	var d Diagram
	d.NoteUnshown("hyperedges")
	d.NoteUnhonoured("ranks")
	d.NoteUnshown("hyperedges")
	if all, placement := d.UnshownSummary(false), d.UnshownSummary(true); all != "hyperedges (2), ranks (1)" || placement != "ranks (1)" {
		t.Errorf("got %q and %q", all, placement)
	}
}

func TestMovingAGroupTakesAllInIt(t *testing.T) {
	d := Diagram{
		Nodes:  []Node{{Size: geom.Size{W: 2, H: 2}, Aside: &Label{At: &geom.Point{X: 5}}}, {ID: "outside"}},
		Groups: []Group{{ID: "outer", Groups: []int{1}}, {ID: "inner", Nodes: []int{0}, Label: &Label{At: &geom.Point{Y: 3}}}},
	}
	by := geom.Point{X: 10, Y: 20}
	d.MoveGroup(0, by)
	got := []geom.Point{d.Nodes[0].Pos, *d.Nodes[0].Aside.At, d.EndBox(GroupEnd(1)).Min, *d.Groups[1].Label.At, d.Nodes[1].Pos}
	if want := []geom.Point{by, {X: 15, Y: 20}, by, {X: 10, Y: 23}, {}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if ofNode, ofGroup := d.Parents(); !slices.Equal(ofNode, []int{1, -1}) || !slices.Equal(ofGroup, []int{-1, 0}) {
		t.Errorf("the parents are %v and %v", ofNode, ofGroup)
	}
}

func TestOnlyDirectedEdgesHaveAnArrowByDefault(t *testing.T) {
	for _, c := range []struct {
		directed bool
		style    *EdgeStyle
		want     [2]Arrow
	}{
		{false, nil, [2]Arrow{ArrowNone, ArrowNone}},
		{true, nil, [2]Arrow{ArrowNone, ArrowNormal}},
		{true, &EdgeStyle{SourceArrow: ArrowDot, TargetArrow: ArrowNone}, [2]Arrow{ArrowDot, ArrowNone}},
		{false, &EdgeStyle{TargetArrow: ArrowVee}, [2]Arrow{ArrowNone, ArrowVee}},
	} {
		if source, target := (&Diagram{Directed: c.directed}).Arrows(&Edge{Style: c.style}); [2]Arrow{source, target} != c.want {
			t.Errorf("%+v: got %v and %v", c, source, target)
		}
	}
}

func TestALabelKeepsItsLinesOnlyIfItMust(t *testing.T) {
	line := func(text string, align Align, font Font) Line { return Line{[]Span{{text, font}}, align} }
	first := line("a", AlignLeft, Font{})
	for i, second := range []Line{line("b", AlignLeft, Font{}), line("b", AlignRight, Font{}), line("b", AlignLeft, Font{Bold: true})} {
		l := LabelOf([]Line{first, second})
		if again := l.AllLines()[1]; l.Text != "a\nb" || (l.Lines == nil) != (i == 0) || again.Align != second.Align || again.Spans[0] != second.Spans[0] {
			t.Errorf("%+v gives %+v", second, l)
		}
	}
}

func TestACurveIsFlattenedThroughItsMiddle(t *testing.T) {
	line := (&Route{Curved: true, Points: []geom.Point{{}, {Y: 8}, {X: 8, Y: 8}, {X: 8}}}).Polyline()
	if line[0] != (geom.Point{}) || line[len(line)/2] != (geom.Point{X: 4, Y: 6}) || line[len(line)-1] != (geom.Point{X: 8}) {
		t.Errorf("got %v", line)
	}
}
