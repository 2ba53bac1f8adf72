package icplanar

import (
	"slices"

	"icconv/internal/planar/blocks"
	"icconv/internal/planar/planarity"
	"icconv/internal/planar/plane"
	"icconv/internal/planar/search"
)

// A freeSolver works block by block. Two blocks never need to cross, since one can be shrunk into a corner at their
// cut vertex. For IC-planarity they still compete: a cut vertex serves only one crossing. In the other classes
// they are independent, as crossings in two blocks share one vertex at most.
type freeSolver struct {
	n      int
	class  Class
	pieces []*piece // the blocks that are not planar, each before the one it hangs from
	budget *search.Budget
	seed   uint64
	owner  []*piece // by vertex: the piece whose crossing keeps it from all others
	joint  int      // what the lower bound gains from competition between pieces
}

type piece struct {
	blocks.Block
	crossings []Crossing     // in the piece's own numbering
	bound     int            // on its crossings, with nothing banned
	search    *search.Search // with nothing banned; nil if there was none
}

func newFreeSolver(g Graph, class Class, budget *search.Budget, seed uint64) *freeSolver {
	f := &freeSolver{n: g.N, class: class, budget: budget, seed: seed, owner: make([]*piece, g.N)}
	var t planarity.Tester
	for _, b := range blocks.Split(g.N, g.Edges) {
		if len(b.Edges) >= 9 && !t.Planar(len(b.Vertices), planarity.Narrow(b.Edges)) {
			f.pieces = append(f.pieces, &piece{Block: b, bound: max(1, len(b.Edges)-3*len(b.Vertices)+6)})
		}
	}
	return f
}

func (f *freeSolver) searchOf(g Graph) *search.Search {
	s := search.Free(g.N, g.Edges, f.budget, f.seed)
	s.SetClass(search.Class(f.class))
	return s
}

// newSearch returns a search of p that leaves alone the vertices that other pieces use, and those given.
func (f *freeSolver) newSearch(p *piece, banned ...int) (s *search.Search, unrestricted bool) {
	for i, v := range p.Vertices {
		if f.owner[v] != nil && f.owner[v] != p {
			banned = append(banned, i)
		}
	}
	s = f.searchOf(Graph{len(p.Vertices), p.Edges})
	for _, v := range banned {
		s.Ban(v)
	}
	return s, len(banned) == 0
}

func (f *freeSolver) assign(p *piece, crossings []Crossing) {
	for _, v := range p.Vertices {
		if f.owner[v] == p {
			f.owner[v] = nil
		}
	}
	p.crossings = crossings
	if f.class != ClassIC {
		return
	}
	for _, c := range crossings {
		for _, v := range corners(c) {
			f.owner[p.Vertices[v]] = p
		}
	}
}

// decide solves the pieces from the leaves up. A piece takes the vertex that it hangs from only if it cannot do
// without, so what it leaves to later pieces is the most that any drawing could.
func (f *freeSolver) decide() Result {
	wanted := make([]int, f.n)
	for _, p := range f.pieces {
		for _, v := range p.Vertices {
			wanted[v]++
		}
	}
	for _, p := range f.pieces {
		for _, v := range p.Vertices {
			wanted[v]--
		}
		var crossings []Crossing
		outcome, unrestricted := search.Impossible, false
		var s *search.Search
		if top := p.Vertices[0]; f.class == ClassIC && wanted[top] > 0 && f.owner[top] == nil {
			s, _ = f.newSearch(p, 0)
			crossings, outcome = s.Run(search.NoLimit)
		}
		if outcome == search.Impossible {
			s, unrestricted = f.newSearch(p)
			s.AddLocalSearch()
			crossings, outcome = f.run(s, p)
		}
		if unrestricted && outcome != search.Impossible {
			p.bound = max(p.bound, s.LowerBound())
			if len(f.pieces) <= 100 {
				p.search = s
			}
		}
		switch {
		case outcome == search.Stopped:
			return unknown(f.budget.Context, f.lowerBound())
		case outcome == search.Impossible && unrestricted:
			return f.class.no("an exhaustive search found no way to draw a 2-connected part with %d vertices and %d edges",
				len(p.Vertices), len(p.Edges))
		case outcome == search.Impossible:
			return f.class.no("a 2-connected part with %d vertices and %d edges cannot be drawn without the cut vertices that other parts need for their crossings",
				len(p.Vertices), len(p.Edges))
		}
		f.assign(p, crossings)
	}
	return Result{Verdict: classes[f.class].yes}
}

// run is s.Run, except that a large piece that does not yield soon is tried in the narrower classes too. Their
// drawings count, and with fewer ways to go wrong they can be easier to find.
func (f *freeSolver) run(s *search.Search, p *piece) ([]Crossing, search.Outcome) {
	const (
		large  = 64 // vertices
		shares = 16 // of the budget, of which each try gets one
	)
	if f.class == ClassIC || len(p.Vertices) <= large {
		return s.Run(search.NoLimit)
	}
	briefly := func(s *search.Search) ([]Crossing, search.Outcome) {
		reserve := f.budget.Steps - f.budget.Steps/shares
		f.budget.Steps -= reserve
		defer func() { f.budget.Steps += reserve }()
		return s.Run(search.NoLimit)
	}
	if crossings, outcome := briefly(s); outcome != search.Stopped {
		return crossings, outcome
	}
	for class := range f.class {
		narrower := search.Free(len(p.Vertices), p.Edges, f.budget, f.seed)
		narrower.SetClass(search.Class(class))
		if crossings, outcome := briefly(narrower); outcome == search.Found {
			return crossings, outcome
		}
	}
	return s.Run(search.NoLimit)
}

// adopt takes over the crossings of a drawing of the whole graph, less those between different blocks.
func (f *freeSolver) adopt(crossings []Crossing) {
	crossingsAt := make([][]Crossing, f.n)
	for _, c := range crossings {
		crossingsAt[c[0][0]] = append(crossingsAt[c[0][0]], c)
	}
	for _, p := range f.pieces {
		local := make(map[int]int, len(p.Vertices))
		for i, v := range p.Vertices {
			local[v] = i + 1
		}
		var own []Crossing
		for _, v := range p.Vertices {
			for _, c := range crossingsAt[v] {
				c = renamed(c, func(v int) int { return local[v] - 1 })
				if ends := corners(c); !slices.Contains(ends[:], -1) {
					own = append(own, c)
				}
			}
		}
		f.assign(p, own)
	}
}

func renamed(c Crossing, name func(int) int) Crossing {
	return Crossing{{name(c[0][0]), name(c[0][1])}, {name(c[1][0]), name(c[1][1])}}
}

func (f *freeSolver) crossings() []Crossing {
	var all []Crossing
	for _, p := range f.pieces {
		for _, c := range p.crossings {
			all = append(all, renamed(c, func(v int) int { return p.Vertices[v] }))
		}
	}
	return all
}

func (f *freeSolver) lowerBound() int {
	bound := f.joint
	for _, p := range f.pieces {
		bound += p.bound
	}
	return bound
}

// minimize lowers each piece's crossings by itself, and then those of pieces that stood in each other's way.
func (f *freeSolver) minimize() {
	for i, p := range f.pieces {
		// One hard piece must not starve the rest.
		reserve := f.budget.Steps - f.budget.Steps/int64(min(len(f.pieces)-i, 4))
		f.budget.Steps -= reserve
		f.minimizePiece(p)
		f.budget.Steps += reserve
	}
	if f.class != ClassIC {
		return
	}
	clusters := plane.NewParts(f.n)
	for _, p := range f.pieces {
		for _, v := range p.Vertices {
			clusters.Join(v, p.Vertices[0])
		}
	}
	members := make([][]*piece, f.n)
	for _, p := range f.pieces {
		root := clusters.Root(p.Vertices[0])
		members[root] = append(members[root], p)
	}
	for _, cluster := range members {
		if len(cluster) > 1 && !f.budget.Spent() {
			f.minimizeTogether(cluster)
		}
	}
}

func (f *freeSolver) minimizePiece(p *piece) {
	if len(p.crossings) <= p.bound || f.budget.Spent() {
		return
	}
	g := Graph{len(p.Vertices), p.Edges}
	s, unrestricted := f.newSearch(p)
	if unrestricted && p.search != nil {
		s = p.search
	}
	crossings, bound := descend(s, p.crossings, p.bound, pruner(g, f.budget))
	if f.assign(p, crossings); !unrestricted && bound > p.bound {
		_, bound = descend(f.searchOf(g), crossings, p.bound, pruner(g, f.budget))
	}
	p.bound, p.search = bound, nil
}

func (f *freeSolver) minimizeTogether(cluster []*piece) {
	joined := &piece{}
	local := map[int]int{}
	for _, p := range cluster {
		name := func(v int) int { return local[p.Vertices[v]] }
		for _, v := range p.Vertices {
			if _, known := local[v]; !known {
				local[v], joined.Vertices = len(joined.Vertices), append(joined.Vertices, v)
			}
		}
		for _, e := range p.Edges {
			joined.Edges = append(joined.Edges, Edge{name(e[0]), name(e[1])})
		}
		for _, c := range p.crossings {
			joined.crossings = append(joined.crossings, renamed(c, name))
		}
		joined.bound += p.bound
	}
	g := Graph{len(joined.Vertices), joined.Edges}
	crossings, bound := descend(f.searchOf(g), joined.crossings, joined.bound, pruner(g, f.budget))
	for _, p := range cluster {
		p.crossings = nil
	}
	f.joint += bound - joined.bound
	f.pieces = append(f.pieces, &piece{Block: joined.Block, crossings: crossings})
}

// pruner returns a function that drops the crossings that g can do without.
func pruner(g Graph, budget *search.Budget) func([]Crossing) []Crossing {
	return func(crossings []Crossing) []Crossing {
		for i := 0; i < len(crossings) && !budget.Spent(); {
			budget.Steps -= int64(4 * len(g.Edges))
			if fewer := slices.Delete(slices.Clone(crossings), i, i+1); embed(g, fewer) != nil {
				crossings = fewer
			} else {
				i++
			}
		}
		return crossings
	}
}

// descend asks s for ever fewer crossings. It returns the fewest found and the bound reached.
func descend(s *search.Search, crossings []Crossing, bound int, prune func([]Crossing) []Crossing) ([]Crossing, int) {
	for len(crossings) > bound {
		if crossings = prune(crossings); len(crossings) <= bound {
			break
		}
		fewer, outcome := s.Run(len(crossings) - 1)
		switch outcome {
		case search.Impossible:
			return crossings, len(crossings)
		case search.Stopped:
			return crossings, max(bound, min(len(crossings), s.LowerBound()))
		}
		crossings = fewer
	}
	return crossings, bound
}
