// Package reroute looks for NIC-planar and 1-planar drawings by local search. It often finds one long before an
// exhaustive search would, and can never show that there is none.
//
// It keeps a drawing with arbitrary crossings, and again and again takes a vertex out and puts it back where its
// edges cost least. What crossings compete for grows dearer while they do, as in negotiated routing of circuits.
package reroute

import (
	"math"
	"math/rand/v2"
	"slices"
)

// MostVertices is the size of the largest graph that a Rerouter takes. It keeps a table of all pairs.
const MostVertices = 1000

// The prices were tuned on the Rome and North graphs, where halving or doubling any changes little.
const (
	crossingPrice = 8       // keeps needless crossings out
	firstPrice    = 32      // of a claim that is held already
	priceRise     = 16      // each time that a claim is found to be shared
	adjacentPrice = 1 << 12 // of crossing an edge with a common end, which is a last resort
	decayPeriod   = 15      // moves after which each price loses an eighth of what it has risen
	strayChance   = 0.3     // of moving a neighbour instead, which may be what is in the way
)

// A claim is a pair of vertices that only one crossing may have.
type claim struct {
	holders int32
	price   int32 // for one more holder
}

// A Rerouter works on one 2-connected graph.
type Rerouter struct {
	drawing
	edges  [][2]int32
	around [][]int32 // by vertex: its edges
	nic    bool
	claims []claim  // by pair of vertices
	dear   []*claim // those above the first price
	random *rand.Rand
	steps  int64
	moves  int

	routes  routes
	pairs   [][2]int32
	crossed []int32
	total   []int64
}

// New starts with a random drawing. With nic, two crossings may share one vertex; without it, anything but an edge.
func New(n int, edges [][2]int32, nic bool, seed uint64) *Rerouter {
	r := &Rerouter{edges: edges, around: make([][]int32, n), nic: nic,
		claims: slices.Repeat([]claim{{price: firstPrice}}, n*(n+1)/2), random: rand.New(rand.NewPCG(seed, 3))}
	for e, ends := range edges {
		for _, v := range ends {
			r.around[v] = append(r.around[v], int32(e))
		}
	}
	r.begin()
	return r
}

// begin draws the vertices breadth first, each with its edges to those before it.
func (r *Rerouter) begin() {
	r.drawing = newDrawing(len(r.around))
	root := r.random.Int32N(int32(len(r.edges)))
	queue := slices.Clone(r.edges[root][:])
	r.insert(root, queue[0], queue[1], none, none, nil)
	for i := 0; i < len(queue); i++ {
		for _, e := range r.around[queue[i]] {
			if v := r.other(e, queue[i]); r.first[v] == none {
				r.place(v)
				queue = append(queue, v)
			}
		}
	}
}

// Run goes on for about the given steps, and returns how many it took. If it finds a drawing of the class, it
// returns that drawing's crossings, as pairs of indices of edges.
func (r *Rerouter) Run(steps int64) (crossings [][2]int32, found bool, taken int64) {
	defer func() { r.steps = 0 }()
	for r.steps < steps {
		r.pairs = r.crossings(r.pairs[:0])
		faulty := slices.DeleteFunc(r.pairs, func(p [2]int32) bool { return !r.isFaulty(p[0], p[1]) })
		if len(faulty) == 0 {
			return r.crossings(nil), true, r.steps
		}
		pair := faulty[r.random.IntN(len(faulty))]
		r.negotiate(pair[0], pair[1])
		v := r.edges[pair[r.random.IntN(2)]][r.random.IntN(2)]
		for r.random.Float64() < strayChance {
			v = r.other(r.around[v][r.random.IntN(len(r.around[v]))], v)
		}
		r.lift(v)
		r.place(v)
	}
	return nil, false, r.steps
}

func (r *Rerouter) other(edge, v int32) int32 { return r.edges[edge][0] ^ r.edges[edge][1] ^ v }

func (r *Rerouter) claimOf(u, v int32) *claim {
	high := max(u, v)
	return &r.claims[high*(high+1)/2+min(u, v)]
}

func (r *Rerouter) adjacent(e, f int32) bool {
	a, b := r.edges[e], r.edges[f]
	return a[0] == b[0] || a[0] == b[1] || a[1] == b[0] || a[1] == b[1]
}

// claimsOf lists what a crossing takes: its edges, and for NIC-planarity the sides of its kite.
func (r *Rerouter) claimsOf(e, f int32, list *[6]*claim) []*claim {
	a, b := r.edges[e], r.edges[f]
	list[0], list[1] = r.claimOf(a[0], a[1]), r.claimOf(b[0], b[1])
	if !r.nic {
		return list[:2]
	}
	list[2], list[3], list[4], list[5] = r.claimOf(a[0], b[0]), r.claimOf(a[0], b[1]), r.claimOf(a[1], b[0]), r.claimOf(a[1], b[1])
	return list[:]
}

func (r *Rerouter) hold(e, f, change int32) {
	for _, c := range r.claimsOf(e, f, new([6]*claim)) {
		c.holders += change
	}
}

func (r *Rerouter) isFaulty(e, f int32) bool {
	return r.adjacent(e, f) || slices.ContainsFunc(r.claimsOf(e, f, new([6]*claim)), func(c *claim) bool { return c.holders > 1 })
}

// price returns the cost of one more crossing.
func (r *Rerouter) price(e, f int32) int32 {
	if r.adjacent(e, f) {
		return adjacentPrice
	}
	price := int32(crossingPrice)
	for _, c := range r.claimsOf(e, f, new([6]*claim)) {
		if c.holders > 0 {
			price += c.price
		}
	}
	return price
}

// negotiate raises the prices of what a crossing shares, and now and then lets all prices fall.
func (r *Rerouter) negotiate(e, f int32) {
	for _, c := range r.claimsOf(e, f, new([6]*claim)) {
		if c.holders > 1 {
			if c.price == firstPrice {
				r.dear = append(r.dear, c)
			}
			c.price += priceRise
		}
	}
	r.moves++
	if r.moves%decayPeriod == 0 {
		r.dear = slices.DeleteFunc(r.dear, func(c *claim) bool {
			c.price = firstPrice + (c.price-firstPrice)*7/8
			return c.price == firstPrice
		})
	}
}

// lift erases the edges at v.
func (r *Rerouter) lift(v int32) {
	for r.first[v] != none {
		e := r.edgeOf[r.first[v]/2]
		r.crossed = r.remove(r.first[v], r.crossed[:0])
		for _, f := range r.crossed {
			r.hold(e, f, -1)
		}
	}
}

// place puts v into the face from which its drawn neighbours are cheapest to reach, and draws its edges to them.
func (r *Rerouter) place(v int32) {
	edges := r.around[v]
	r.random.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	r.traceFaces()
	r.total = r.total[:0]
	for range r.faceStart {
		r.total = append(r.total, int64(r.random.IntN(crossingPrice)))
	}
	// Going backwards leaves the routes of the edge that is drawn first.
	for _, e := range slices.Backward(edges) {
		if u := r.other(e, v); r.first[u] != none {
			r.explore(e, u)
			for face, cost := range r.routes.cost {
				r.total[face] += int64(cost)
			}
		}
	}
	for _, e := range edges {
		switch u := r.other(e, v); {
		case r.first[u] == none:
		case r.first[v] == none:
			r.draw(e, u, v, int32(slices.Index(r.total, slices.Min(r.total))), none)
		default:
			r.traceFaces()
			r.explore(e, u)
			corner := r.cheapestCorner(v)
			r.draw(e, u, v, r.faceOf[corner], corner)
		}
	}
}

func (r *Rerouter) cheapestCorner(v int32) (best dart) {
	least := int64(math.MaxInt64)
	for d := r.first[v]; ; {
		if cost := int64(r.routes.cost[r.faceOf[d]])<<8 | int64(r.random.Uint32()&255); cost < least {
			best, least = d, cost
		}
		if d = r.next[d]; d == r.first[v] {
			return best
		}
	}
}

// draw inserts an edge from u to a corner of v in the given face, along the routes last explored.
func (r *Rerouter) draw(edge, u, v, face int32, corner dart) {
	r.crossed = r.crossed[:0]
	entry := r.routes.entry[face]
	for ; entry >= 0; entry = r.routes.entry[r.faceOf[entry]] {
		r.crossed = append(r.crossed, entry)
		r.hold(edge, r.edgeOf[entry/2], 1)
	}
	slices.Reverse(r.crossed)
	r.insert(edge, u, v, ^entry, corner, r.crossed)
}
