package route

import (
	"cmp"
	"context"
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
)

const (
	// countingSteps bounds the work, to about half a second. A step compares two boxes.
	countingSteps, stepsPerTest, stepsPerPiece = 200_000_000, 8, 40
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

// A piece is the segment of an edge's line from its point at to the next, and the box around what a band holds of it.
type piece struct {
	left, right, bottom, top float32
	edge, at                 int32
}

// A meeting is one crossing of two edges.
type meeting struct {
	edges [2]int
	at    geom.Point
}

// Crossings finds the crossings of the edges as they are painted, and lists them if there are at most mostListed.
//
// The picture is cut into horizontal bands, and each is swept from left to right. That keeps the pieces that are
// compared next to each other in memory, which a spatial index does not.
func (res Result) Crossings(ctx context.Context, mostListed int) Crossings {
	const piecesPerLook = 4096
	const mostMerged = 100_000 // meetings, beyond which two at one spot are not worth finding
	r := res.r
	lines := make([][]geom.Point, len(r.d.Edges))
	for i := range lines {
		if !r.Hidden(&r.d.Edges[i]) {
			lines[i] = withoutRepeats(r.line(i))
		}
	}
	var meetings []meeting
	cut, count, steps := bandsOf(lines), 0, 0
	for band, pieces := range cut.all(lines) {
		steps += stepsPerPiece * len(pieces)
		for n := range pieces {
			p := &pieces[n]
			for m := n + 1; m < len(pieces) && pieces[m].left <= p.right; m++ {
				steps++
				q := &pieces[m]
				if q.bottom > p.top || q.top < p.bottom || q.edge == p.edge {
					continue
				}
				first, second := p, q
				if first.edge > second.edge { // so that every band finds the same point
					first, second = q, p
				}
				at, crosses := crossingAt(lines[first.edge], int(first.at), lines[second.edge], int(second.at))
				steps += stepsPerTest
				if !crosses || cut.at(at.Y) != band {
					continue
				}
				count++
				if count <= max(mostMerged, mostListed) {
					meetings = append(meetings, meeting{[2]int{int(first.edge), int(second.edge)}, at})
				}
			}
			if steps > countingSteps || n%piecesPerLook == 0 && ctx.Err() != nil {
				return Crossings{Count: count, Partial: true}
			}
		}
	}
	if count > len(meetings) {
		return Crossings{Count: count}
	}
	slices.SortFunc(meetings, func(a, b meeting) int {
		return cmp.Or(a.edges[0]-b.edges[0], a.edges[1]-b.edges[1], cmp.Compare(a.at.X+a.at.Y, b.at.X+b.at.Y))
	})
	meetings = slices.CompactFunc(meetings, func(a, b meeting) bool { return a.edges == b.edges && a.at.Sub(b.at).Len() <= sameSpot })
	found := Crossings{Count: len(meetings)}
	if found.Count <= mostListed {
		found.Pairs = make([][2]int, len(meetings))
		for k, m := range meetings {
			found.Pairs[k] = m.edges
		}
	}
	return found
}

func withoutRepeats(line []geom.Point) []geom.Point {
	same := func(a, b geom.Point) bool { return b.Sub(a).Dot(b.Sub(a)) < degenerate*degenerate }
	for k := 1; k < len(line); k++ {
		if same(line[k-1], line[k]) {
			return slices.CompactFunc(slices.Clone(line), same)
		}
	}
	return line
}

// degenerate is the length, and the share of a segment, below which two points are one.
const degenerate = 1e-6

// crossingAt returns where the segment k of line crosses the segment j of other, if it does.
func crossingAt(line []geom.Point, k int, other []geom.Point, j int) (at geom.Point, crosses bool) {
	a, ab, ac, cd := line[k], line[k+1].Sub(line[k]), other[j].Sub(line[k]), other[j+1].Sub(other[j])
	area := ab.Cross(cd)
	if math.Abs(area) < degenerate {
		return at, false
	}
	s, t := ac.Cross(cd)/area, ac.Cross(ab)/area
	// A joint belongs to the segment that starts there.
	if !(-degenerate <= s && s < 1-degenerate && -degenerate <= t && t < 1-degenerate) {
		return at, false
	}
	at = a.Add(ab.Scale(s))
	for _, tip := range [4]geom.Point{line[0], line[len(line)-1], other[0], other[len(other)-1]} {
		if off := tip.Sub(at); off.Dot(off) < tipRadius*tipRadius {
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
	if t <= degenerate && j > 0 {
		otherBack = other[j-1].Sub(at)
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
