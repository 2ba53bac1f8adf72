package route

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/route/spatial"
)

const (
	// countingSteps bounds the pairs of segments that are compared.
	countingSteps = 100_000_000
	// tipRadius is how close to its end an edge may meet another without crossing it, as both do at a shared port.
	tipRadius = 2
	// sameSpot is the distance within which two meetings of the same edges are one to the eye.
	sameSpot = 6
)

// Crossings are the places where a reader sees two edges cross.
type Crossings struct {
	Count int
	// Pairs has the two edges' indices for each crossing, or is nil if there are too many.
	Pairs [][2]int
	// Partial says that counting was given up, so that Count is too low.
	Partial bool
}

// IsPlain reports whether every edge shows as the straight segment between its own two nodes.
func (res Result) IsPlain() bool {
	return !slices.ContainsFunc(res.r.d.Edges, func(e diagram.Edge) bool {
		return e.Route != nil || min(e.Source, e.Target) < 0 || res.r.Hidden(&e) || res.r.stops(&e) != [2]diagram.End{e.Source, e.Target}
	})
}

// A piece is the segment of an edge's line from its point at to the next.
type piece struct {
	a, b     geom.Point
	edge, at int32
}

// Crossings finds the crossings of the edges as they are painted, and lists them if there are at most mostListed.
func (res Result) Crossings(mostListed int) Crossings {
	p := res.r.Picture
	lines := make([][]geom.Point, len(p.d.Edges))
	pieces := 0
	for i := range lines {
		if !p.Hidden(&p.d.Edges[i]) {
			lines[i] = slices.CompactFunc(slices.Clone(res.r.line(i)), func(a, b geom.Point) bool { return b.Sub(a).Len() < degenerate })
			pieces += len(lines[i])
		}
	}
	index := spatial.New[piece](p.bounds(), pieces)
	found := Crossings{Pairs: [][2]int{}}
	// lastMet holds where each earlier edge last crossed the one in hand.
	type meeting struct {
		edge int
		at   geom.Point
	}
	lastMet := slices.Repeat([]meeting{{edge: noEdge}}, len(lines))
	for i, line := range lines {
		for k := 0; k+1 < len(line); k++ {
			index.NearSegment(line[k], line[k+1], func(other *piece) {
				at, crosses := crossingAt(line, k, lines[other.edge], other)
				if last := &lastMet[other.edge]; crosses && (last.edge != i || last.at.Sub(at).Len() > sameSpot) {
					*last = meeting{i, at}
					found.Count++
					if found.Count <= mostListed {
						found.Pairs = append(found.Pairs, [2]int{int(other.edge), i})
					}
				}
			})
		}
		for k := 0; k+1 < len(line); k++ {
			index.AddSegment(line[k], line[k+1], piece{line[k], line[k+1], int32(i), int32(k)})
		}
		if index.Steps > countingSteps {
			return Crossings{Count: found.Count, Partial: true}
		}
	}
	if found.Count > mostListed {
		found.Pairs = nil
	}
	slices.SortFunc(found.Pairs, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return found
}

// degenerate is the length, and the share of a segment, below which two points are one.
const degenerate = 1e-6

// crossingAt returns where the segment k of line crosses a piece of other, if it does.
func crossingAt(line []geom.Point, k int, other []geom.Point, p *piece) (at geom.Point, crosses bool) {
	a, ab, cd := line[k], line[k+1].Sub(line[k]), p.b.Sub(p.a)
	area := ab.Cross(cd)
	if math.Abs(area) < degenerate {
		return at, false
	}
	s, t := p.a.Sub(a).Cross(cd)/area, p.a.Sub(a).Cross(ab)/area
	// A joint belongs to the segment that starts there.
	if !(-degenerate <= s && s < 1-degenerate && -degenerate <= t && t < 1-degenerate) {
		return at, false
	}
	at = a.Add(ab.Scale(s))
	for _, tip := range [4]geom.Point{line[0], line[len(line)-1], other[0], other[len(other)-1]} {
		if tip.Sub(at).Len() < tipRadius {
			return at, false
		}
	}
	if s > degenerate && t > degenerate {
		return at, true
	}
	// At a joint, lines may only touch, or part after a shared stretch.
	back, otherBack := ab.Scale(-1), cd.Scale(-1)
	if s <= degenerate && k > 0 {
		back = line[k-1].Sub(at)
	}
	if t <= degenerate && p.at > 0 {
		otherBack = other[p.at-1].Sub(at)
	}
	return at, sideOf(back, ab, otherBack)*sideOf(back, ab, cd) < 0
}

// sideOf returns 1 or −1 for the side on which a direction leaves a line's joint, whose arms are back and ahead, and 0
// if it runs along one of them.
func sideOf(back, ahead, direction geom.Point) int {
	const along = 0.01 // radians
	turnTo := func(v geom.Point) float64 {
		return math.Mod(math.Atan2(ahead.Cross(v), ahead.Dot(v))+2*math.Pi, 2*math.Pi)
	}
	switch turn := turnTo(direction); {
	case turn < along || turn > 2*math.Pi-along || math.Abs(turn-turnTo(back)) < along:
		return 0
	case turn < turnTo(back):
		return 1
	}
	return -1
}
