package verify

import (
	"math/big"
	"slices"
	"sort"
)

// A sweeper moves a line over the sites, which are the distinct positions ordered by x and then y.
//
// It differs from Bentley and Ottmann's sweep in never ordering crossings among themselves.
// When two neighbours on the line are found to cross, their swap is filed under the first site
// not before the crossing. The swaps of one site can then be made in any order, as in a bubble
// sort, so many edges through one point need no care of their own.
type sweeper struct {
	*judge
	sites    *plane
	vertices groups     // at each site
	ends     [][2]int32 // each edge's sites, the earlier first
	line     status
	placeOf  []int32 // each edge's place on the line, or 0
	site     int

	swaps     []swap  // linked lists; 0 is none
	firstSwap []int32 // for each site
	freeSwap  int32
	x, y      big.Int
	spare     big.Int
}

type swap struct{ lower, upper, next int32 }

func (j *judge) sweep() {
	s := sweeper{judge: j, line: newStatus(), placeOf: make([]int32, len(j.edges)), swaps: make([]swap, 1)}
	siteCount := s.findSites()
	s.firstSwap = make([]int32, siteCount)
	starting := groupBy(siteCount, len(s.ends), func(e int) (key, item int) { return int(s.ends[e][0]), e })
	ending := groupBy(siteCount, len(s.ends), func(e int) (key, item int) { return int(s.ends[e][1]), e })
	for s.site = 0; s.site < siteCount && s.makeSwaps(); s.site++ {
		for _, e := range ending.of(s.site) {
			if at := s.placeOf[e]; at != 0 { // an edge of no length was never on the line
				below := s.line.places[at].below
				s.line.remove(at)
				s.placeOf[e] = 0
				s.inspect(below)
			}
		}
		// Edges that cross at this very site may only now have become neighbours.
		if !s.makeSwaps() {
			return
		}
		s.start(starting.of(s.site), s.noteTouches())
	}
}

func (s *sweeper) findSites() (count int) {
	order := make([]int32, s.Vertices)
	for v := range order {
		order[v] = int32(v)
	}
	slices.SortFunc(order, func(a, b int32) int {
		if c := s.points.compare(int(a), int(b)); c != 0 {
			return c
		}
		return int(a - b)
	})
	siteOf, firsts := make([]int32, len(order)), make([]int32, 0, len(order))
	s.vertices.items = order
	for i, v := range order {
		if i > 0 && s.points.compare(int(order[i-1]), int(v)) == 0 {
			note(s.judge, &s.Coincident, &s.CoincidentCount, [2]int{int(firsts[len(firsts)-1]), int(v)})
		} else {
			firsts, s.vertices.starts = append(firsts, v), append(s.vertices.starts, int32(i))
		}
		siteOf[v] = int32(len(firsts) - 1)
	}
	s.vertices.starts = append(s.vertices.starts, int32(len(order)))
	s.sites, s.ends = s.points.pick(firsts), make([][2]int32, len(s.edges))
	for i, e := range s.edges {
		s.ends[i] = [2]int32{min(siteOf[e[0]], siteOf[e[1]]), max(siteOf[e[0]], siteOf[e[1]])}
	}
	return len(firsts)
}

func (s *sweeper) givesUp() bool {
	s.Truncated = s.Truncated || s.CrossingCount+s.TouchCount+s.EdgeOverlapCount > s.maxFindings || s.cancelled()
	return s.Truncated
}

// side is 1 if a site is above the line of edge e, -1 if below, and 0 if on it.
func (s *sweeper) side(e int32, site int) int {
	return s.sites.side(int(s.ends[e][0]), int(s.ends[e][1]), site)
}

// inspect files a swap if the edge at a place is going to cross the one above it.
func (s *sweeper) inspect(at int32) {
	above := s.line.places[at].above
	if at == 0 || above == 0 {
		return
	}
	lower, upper := s.line.places[at].segment, s.line.places[above].segment
	a, b, c, d := int(s.ends[lower][0]), int(s.ends[lower][1]), int(s.ends[upper][0]), int(s.ends[upper][1])
	if a == c || b == d || s.side(lower, d) >= 0 || s.side(upper, b) <= 0 {
		return
	}
	onIntegerX := s.sites.meeting(&s.x, &s.y, a, b, c, d)
	due := s.site + sort.Search(min(b, d)-s.site, func(i int) bool {
		byX := s.sites.coordinate(&s.spare, 0, s.site+i).Cmp(&s.x)
		return byX > 0 || byX == 0 && (!onIntegerX || s.sites.coordinate(&s.spare, 1, s.site+i).Cmp(&s.y) >= 0)
	})

	slot := s.freeSwap
	if slot != 0 {
		s.freeSwap = s.swaps[slot].next
	} else {
		slot, s.swaps = int32(len(s.swaps)), append(s.swaps, swap{})
	}
	s.swaps[slot], s.firstSwap[due] = swap{lower, upper, s.firstSwap[due]}, slot
}

// makeSwaps brings the line up to the current site, and reports whether to go on.
func (s *sweeper) makeSwaps() bool {
	for !s.givesUp() {
		slot := s.firstSwap[s.site]
		if slot == 0 {
			return true
		}
		due := s.swaps[slot]
		s.firstSwap[s.site], s.swaps[slot].next, s.freeSwap = due.next, s.freeSwap, slot

		places, low, high := s.line.places, s.placeOf[due.lower], s.placeOf[due.upper]
		if low == 0 || high == 0 || places[low].above != high {
			continue // made already, or filed again once they are neighbours again
		}
		s.noteCrossing(due.lower, due.upper)
		places[low].segment, places[high].segment = due.upper, due.lower
		s.placeOf[due.lower], s.placeOf[due.upper] = high, low
		s.inspect(places[low].below)
		s.inspect(high)
	}
	return false
}

// noteTouches reports the edges that pass through the current site, and returns the place below them.
func (s *sweeper) noteTouches() (below int32) {
	below = s.line.lastWhere(func(e int32) bool { return s.side(e, s.site) > 0 })
	for at := s.line.places[below].above; s.passesSite(at) && !s.givesUp(); at = s.line.places[at].above {
		for _, v := range s.vertices.of(s.site) {
			note(s.judge, &s.Touches, &s.TouchCount, Contact{int(v), s.edges[s.line.places[at].segment]})
		}
	}
	return below
}

func (s *sweeper) passesSite(at int32) bool {
	return at != 0 && s.side(s.line.places[at].segment, s.site) == 0
}

// start puts the edges that begin at the current site on the line above a place, merging
// them by direction with the edges that pass through the site.
func (s *sweeper) start(edges []int32, below int32) {
	edges = slices.DeleteFunc(edges, func(e int32) bool { return int(s.ends[e][1]) == s.site })
	slices.SortFunc(edges, func(e, f int32) int { return s.side(f, int(s.ends[e][1])) })
	for _, e := range edges {
		end := int(s.ends[e][1])
		for {
			next := s.line.places[below].above
			if !s.passesSite(next) || s.side(s.line.places[next].segment, end) < 0 {
				break
			}
			below = next
		}
		for at := below; s.passesSite(at) && s.side(s.line.places[at].segment, end) == 0 && !s.givesUp(); at = s.line.places[at].below {
			note(s.judge, &s.EdgeOverlaps, &s.EdgeOverlapCount, s.edgePair(e, s.line.places[at].segment))
		}
		below = s.line.insertAbove(below, e)
		s.placeOf[e] = below
	}
	for _, e := range edges {
		s.inspect(s.line.places[s.placeOf[e]].below)
		s.inspect(s.placeOf[e])
	}
}
