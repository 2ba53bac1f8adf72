package pipeline_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"icconv/diagram"
	"icconv/geom"
	"icconv/pipeline"
)

func readablePlaces(t *testing.T, text string) (*diagram.Diagram, map[string]geom.Point) {
	t.Helper()
	d, at := laid(t, parse(t, text), pipeline.Readable), map[string]geom.Point{}
	for _, n := range d.Nodes {
		at[n.ID] = n.Pos
	}
	return d, at
}

func TestReadableGridIsExactAndBeginsAtTheTopLeft(t *testing.T) {
	for _, side := range [][2]int{{3, 4}, {4, 4}, {7, 9}} {
		text := "graph {"
		for v := range side[0] * side[1] {
			text += fmt.Sprint(v, ";")
		}
		for v := range side[0] * side[1] {
			if v%side[1] > 0 {
				text += fmt.Sprint(v-1, "--", v, ";")
			}
			if v >= side[1] {
				text += fmt.Sprint(v-side[1], "--", v, ";")
			}
		}
		d, _ := readablePlaces(t, text+"}")
		for v, n := range d.Nodes {
			left, above := d.Nodes[max(v-1, 0)].Pos, d.Nodes[max(v-side[1], 0)].Pos
			if v%side[1] > 0 && (n.Pos.Y != left.Y || n.Pos.X <= left.X) || v >= side[1] && (n.Pos.X != above.X || n.Pos.Y >= above.Y) {
				t.Fatalf("%v: node %d is at %v, after %v and below %v", side, v, n.Pos, left, above)
			}
		}
	}
}

func TestReadableSiblingsFollowTheWrittenOrder(t *testing.T) {
	for _, body := range []string{"a->{b c d}->e", "a->{b c d}->e; subgraph cluster {b c d}", "a->{b c d}; c->x; b->y->z; w->a; v->x"} {
		if _, at := readablePlaces(t, "digraph {"+body+"}"); at["b"].X >= at["c"].X || at["c"].X >= at["d"].X {
			t.Errorf("%s: %v", body, at)
		}
		if _, at := readablePlaces(t, "digraph { rankdir=LR "+body+"}"); at["b"].Y <= at["c"].Y || at["c"].Y <= at["d"].Y {
			t.Errorf("LR %s: %v", body, at)
		}
	}
}

func TestReadableRingBeginsAtTheTop(t *testing.T) {
	for _, ring := range []string{"a--b--c--d--a", "a--b--c--d--e--a", "a--b--c--d--e--f--a"} {
		_, at := readablePlaces(t, "graph {"+ring+"}")
		for id, p := range at {
			if p.Y > at["a"].Y+0.1 {
				t.Fatalf("%s: at %s in %v", ring, id, at)
			}
		}
	}
}

func TestReadableDirectedCycleBeginsAtTheTop(t *testing.T) {
	for _, body := range []string{"a->b->c->d->a", "a->b->c->d->a; c->e", "a->b->c->d->a; c->e; subgraph cluster {c d}"} {
		if _, at := readablePlaces(t, "digraph {"+body+"}"); at["a"].Y < at["b"].Y || at["a"].Y <= at["c"].Y {
			t.Errorf("%s: %v", body, at)
		}
	}
}

func TestReadableFollowsPortOrder(t *testing.T) {
	for _, rest := range []string{"", "{x y z}->end", "{x y z}->end; subgraph cluster {end}"} {
		_, at := readablePlaces(t, `digraph { r [shape=record label="<p> first|<q> second|<s> third"] r:s->x r:p->y r:q->z `+rest+"}")
		if at["y"].X >= at["z"].X || at["z"].X >= at["x"].X {
			t.Errorf("%q: %v", rest, at)
		}
	}
}

func TestReadableTakesLenAsAWish(t *testing.T) {
	for _, rest := range []string{"", "subgraph cluster {b c}"} {
		_, at := readablePlaces(t, "graph { a--b [len=4] b--c [len=1.5] c--d "+rest+"}")
		long, short := at["a"].Sub(at["b"]).Len(), at["b"].Sub(at["c"]).Len()
		if math.Abs(long/288-1) > 0.2 || math.Abs(short/108-1) > 0.2 {
			t.Errorf("%q: the edges are %.0f and %.0f, want 288 and 108", rest, long, short)
		}
	}
}

func TestReadableKeepsSepAndMargin(t *testing.T) {
	d, _ := readablePlaces(t, `digraph { sep="+40" a->{b c d}->e }`)
	for i, m := range d.Nodes {
		for _, n := range d.Nodes[:i] {
			if m.Box().Grow(40).Overlaps(n.Box().Grow(40)) {
				t.Errorf("%s and %s are closer than sep", m.ID, n.ID)
			}
		}
	}
	d, _ = readablePlaces(t, `digraph { subgraph cluster { margin=45 a->b } b->c }`)
	if got := min(d.Nodes[0].Box().Min.X, d.Nodes[1].Box().Min.X) - d.Groups[0].Box.Min.X; math.Abs(got-45) > 0.1 {
		t.Errorf("the margin is %.1f", got)
	}
}

func TestReadableWideLabelsGetASmallPage(t *testing.T) {
	text := "digraph { node [shape=box] root->{net db} {net db}->{web api} web->{port host} api->{key host2} db->disk "
	for _, id := range strings.Fields("root net db web api port host key host2 disk") {
		text += fmt.Sprintf(`%s [label="module.production.%[1]s_configuration"] `, id)
	}
	d, _ := readablePlaces(t, text+"}")
	page, own := d.Nodes[0].Box(), 0.0
	for _, n := range d.Nodes {
		page, own = page.Union(n.Box()), own+n.Size.W*n.Size.H
	}
	if waste := page.Size().W * page.Size().H / own; waste > 6 {
		t.Errorf("the page is %.1f times the boxes", waste)
	}
}

func TestReadableWithNoTimeSaysThatItStoppedCounting(t *testing.T) {
	var text strings.Builder
	for v := range 60 {
		for u := range v {
			fmt.Fprint(&text, u, "--", v, ";")
		}
	}
	d := parse(t, "graph {"+text.String()+"}")
	warnings := lay(t, d, pipeline.Options{Budget: pipeline.Budget{Timeout: time.Nanosecond}})
	judged, err := pipeline.Verify(t.Context(), d, 0)
	if err != nil || judged.BoxOverlapCount > 0 || !strings.Contains(warnings, "drawn with over") || d.Crossings != nil {
		t.Errorf("%v, %d overlaps, %d crossings listed: %s", err, judged.BoxOverlapCount, len(d.Crossings), warnings)
	}
}
