package order

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomGraph has groups, ports, flat edges and ordered vertices, if it is rich.
func randomGraph(r *rand.Rand, vertices, edges int, rich bool) *Graph {
	g := &Graph{}
	if rich {
		g.Groups = []Group{{Parent: NoGroup}, {Parent: 0}, {Parent: NoGroup}}
	}
	for v := range vertices {
		g.Vertices = append(g.Vertices, Vertex{Row: v % 6, Group: v%(len(g.Groups)+1) - 1, OrderedBelow: rich && v%7 == 0})
	}
	for range edges {
		u, v := r.IntN(vertices), r.IntN(vertices)
		if g.Vertices[u].Row > g.Vertices[v].Row {
			u, v = v, u
		}
		switch e := (Edge{Top: u, Bottom: v, Weight: Visible, RowPrice: 1000, MinRows: 1}); {
		case g.Vertices[u].Row < g.Vertices[v].Row:
			if rich {
				e.TopPort, e.BottomPort = r.IntN(3), r.IntN(2)
			}
			g.Edges = append(g.Edges, e)
		case rich && u < v:
			g.Flats = append(g.Flats, Flat{Left: u, Right: v, Weight: Visible})
			g.Vertices[u].KeepsRow, g.Vertices[v].KeepsRow = true, true
		}
	}
	return g
}

// crossings counts those of a result in the plainest way: each pair of edges, in each gap.
func crossings(g *Graph, r Result) (count int) {
	at := func(i, row int) int {
		switch e := g.Edges[i]; row {
		case r.Rows[e.Top]:
			return slices.Index(r.Sequence, Block{VertexBlock, e.Top})
		case r.Rows[e.Bottom]:
			return slices.Index(r.Sequence, Block{VertexBlock, e.Bottom})
		}
		return slices.Index(r.Sequence, Block{LineBlock, i})
	}
	for i, e := range g.Edges {
		for j, f := range g.Edges[:i] {
			for row := max(r.Rows[e.Top], r.Rows[f.Top]); row < min(r.Rows[e.Bottom], r.Rows[f.Bottom]); row++ {
				if (at(i, row)-at(j, row))*(at(i, row+1)-at(j, row+1)) < 0 {
					count++
				}
			}
		}
	}
	return count
}

func started(g *Graph) *state {
	s := newState(newProblem(g))
	s.arrange(s.walk(false))
	return s
}

func TestScoreCountsCrossings(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		g := randomGraph(r, 18, 35, false)
		if s := started(g); s.score().crossings != Crossing*crossings(g, s.result()) {
			t.Fatalf("%d crossings are priced at %d", crossings(g, s.result()), s.score().crossings)
		}
	}
}

func TestMovesReportTheirPrice(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 20 {
		s := started(randomGraph(r, 18, 35, trial%2 == 0))
		s.openRow(3)
		for move := range 60 {
			before, change := s.score().total(), 0
			if move%2 == 0 {
				change = s.moveVertex(r.IntN(len(s.Vertices)), Crossing, r)
			} else {
				change = s.moveLine(r.IntN(len(s.Edges)), Crossing, r)
			}
			if after := s.score().total(); after != before+change {
				t.Fatalf("trial %d, move %d: the price went from %d to %d, and the move says %+d", trial, move, before, after, change)
			}
		}
	}
}

func TestSearchKeepsRowsAndGroups(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 20 {
		g := randomGraph(r, 16, 14+trial, trial%2 == 0)
		result := Search(t.Context(), g, Options{Effort: 0.2})
		for i, e := range g.Edges {
			rows := result.Rows[e.Bottom] - result.Rows[e.Top]
			if rows < 1 || (rows > 1) != slices.Contains(result.Sequence, Block{LineBlock, i}) {
				t.Fatalf("trial %d: edge %d advances %d rows in %v", trial, i, rows, result.Sequence)
			}
		}
		for _, f := range g.Flats {
			if result.Rows[f.Left] != result.Rows[f.Right] {
				t.Fatalf("trial %d: %v is no longer flat", trial, f)
			}
		}
		open := NoGroup
		for _, b := range result.Sequence {
			switch {
			case b.Kind == LeftSide && g.Groups[b.Index].Parent == open:
				open = b.Index
			case b.Kind == RightSide && b.Index == open:
				open = g.Groups[open].Parent
			case b.Kind != LineBlock && (b.Kind != VertexBlock || g.Vertices[b.Index].Group != open):
				t.Fatalf("trial %d: %v stands in group %d", trial, b, open)
			}
		}
	}
}

func graphOf(rows []int, edges ...[2]int) *Graph {
	g := &Graph{}
	for _, row := range rows {
		g.Vertices = append(g.Vertices, Vertex{Row: row, Group: NoGroup})
	}
	for _, e := range edges {
		g.Edges = append(g.Edges, Edge{Top: e[0], Bottom: e[1], Weight: Visible, RowPrice: 1000, MinRows: 1})
	}
	return g
}

func TestAnotherRowSavesACrossing(t *testing.T) {
	// Two rows force a crossing on a square; so they do on a leaf between three edges that meet.
	for name, g := range map[string]*Graph{
		"square": graphOf([]int{0, 0, 1, 1}, [2]int{0, 2}, [2]int{0, 3}, [2]int{1, 2}, [2]int{1, 3}),
		"leaf":   graphOf([]int{0, 1, 1, 1, 2, 2}, [2]int{0, 1}, [2]int{0, 2}, [2]int{0, 3}, [2]int{1, 4}, [2]int{2, 4}, [2]int{3, 4}, [2]int{2, 5}),
	} {
		if result := Search(t.Context(), g, Options{Effort: 1}); crossings(g, result) > 0 {
			t.Errorf("%s: %v has a crossing", name, result)
		}
	}
}

func TestSpringsLineUpColumnsThatFlatEdgesJoin(t *testing.T) {
	const columns, rows = 7, 6
	r := rand.New(rand.NewPCG(4, 4))
	for trial := range 10 {
		// A grid, written in any order, in which two flat edges join each column to the next.
		name, g := r.Perm(columns*rows), &Graph{Vertices: make([]Vertex, columns*rows)}
		for c := range columns {
			rungs := r.Perm(rows)[:2]
			for row := range rows {
				v := name[c*rows+row]
				g.Vertices[v] = Vertex{Row: row, Group: NoGroup, KeepsRow: true}
				if row > 0 {
					g.Edges = append(g.Edges, Edge{Top: name[c*rows+row-1], Bottom: v, Weight: Visible, MinRows: 1})
				}
				if c > 0 && slices.Contains(rungs, row) {
					g.Flats = append(g.Flats, Flat{Left: name[(c-1)*rows+row], Right: v, Strict: true, Weight: Visible})
				}
			}
		}
		if price := search(t.Context(), g, Options{Effort: 1}).score().crossings; price > 0 {
			t.Errorf("trial %d: the grid is priced at %.1f crossings", trial, float64(price)/Crossing)
		}
	}
}

func TestMediansImproveTheStartOfAGraphWithHubs(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	g, needed := &Graph{Vertices: []Vertex{{Group: NoGroup}}}, []int{0}
	for v := 1; v < 400; v++ {
		row := 0
		for range 1 + r.IntN(4) {
			u := needed[r.IntN(len(needed))]
			row, g.Edges = max(row, g.Vertices[u].Row+1), append(g.Edges, Edge{Top: u, Bottom: v, Weight: Visible, MinRows: 1})
			needed = append(needed, u)
		}
		g.Vertices, needed = append(g.Vertices, Vertex{Row: row, Group: NoGroup}), append(needed, v, v)
	}
	s := started(g)
	for sweep := range 8 {
		s.arrange(s.barycentres(sweep%2 == 1))
	}
	h := &searcher{ctx: t.Context()}
	if got, plain := h.start(newState(s.problem)).crossings, s.score().crossings; got > plain*9/10 {
		t.Errorf("the start has %d crossings, and barycentres alone %d", got/Crossing, plain/Crossing)
	}
}
