package verify

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
)

// A judge fills in a report.
type judge struct {
	Report
	ctx                    context.Context
	points                 *plane // the vertices, then four corners for each box
	edges                  [][2]int
	tolerance              float64
	maxListed, maxFindings int
	crossed                []uint8 // how many crossings each vertex is an end of, up to 2
	polls                  int
}

// cancelled is cheap enough to ask at every step.
func (j *judge) cancelled() bool {
	if j.polls++; j.polls < 256 {
		return false
	}
	if j.ctx.Err() != nil {
		return true
	}
	j.polls = 0
	return false
}

func note[T any](j *judge, list *[]T, count *int, item T) {
	if *count++; len(*list) < j.maxListed {
		*list = append(*list, item)
	}
}

func comparePairs(a, b [2]int) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }

func compareEdgePairs(a, b [2][2]int) int {
	return cmp.Or(comparePairs(a[0], b[0]), comparePairs(a[1], b[1]))
}

func compareContacts(a, b Contact) int {
	return cmp.Or(cmp.Compare(a.Vertex, b.Vertex), comparePairs(a.Edge, b.Edge))
}

func (j *judge) edgePair(e, f int32) [2][2]int {
	return [2][2]int{j.edges[min(e, f)], j.edges[max(e, f)]}
}

func degrees(radians float64) float64 { return radians / math.Pi * 180 }

func (j *judge) noteCrossing(e, f int32) {
	c := j.edgePair(e, f)
	note(j, &j.Crossings, &j.CrossingCount, c)
	for _, v := range [4]int{c[0][0], c[0][1], c[1][0], c[1][1]} {
		j.crossed[v] = min(j.crossed[v]+1, 2)
	}
	dot, cross := j.points.products(c[0][0], c[0][1], c[1][0], c[1][1])
	dot, cross = math.Abs(dot), math.Abs(cross)
	angle := 90.0
	if dot != 0 {
		angle = min(degrees(math.Atan2(cross, dot)), math.Nextafter(90, 0))
		if j.tolerance == 0 || degrees(math.Atan2(dot, cross)) > j.tolerance {
			j.ObliqueCount++
		}
	}
	if j.CrossingCount == 1 || angle < j.MinCrossingAngle {
		j.MinCrossingAngle, j.SharpestCrossing = angle, c
	}
}

func (j *judge) measureAngles() {
	p := j.points
	neighbours := groupBy(j.Vertices, 2*len(j.edges), func(i int) (key, item int) {
		return j.edges[i/2][i%2], j.edges[i/2][1-i%2]
	})
	for v := 0; v < j.Vertices && !j.cancelled(); v++ {
		around := slices.DeleteFunc(neighbours.of(v), func(w int32) bool { return p.compare(int(w), v) == 0 })
		if len(around) < 2 {
			continue
		}
		slices.SortFunc(around, func(a, b int32) int {
			if byHalf := p.compare(int(a), v) - p.compare(int(b), v); byHalf != 0 {
				return byHalf
			}
			return p.turn(v, int(b), v, int(a))
		})
		for i, a := range around {
			dot, cross := p.products(v, int(a), v, int(around[(i+1)%len(around)]))
			if angle := degrees(math.Atan2(math.Abs(cross), dot)); angle < j.MinVertexAngle {
				j.MinVertexAngle, j.SharpestVertex = angle, v
			}
		}
	}
}

func (j *judge) measureExtent() {
	span := func(axis int) *big.Rat {
		if j.Vertices == 0 {
			return new(big.Rat)
		}
		low, high := 0, 0
		for v := range j.Vertices {
			if j.points.compareOn(axis, v, low) < 0 {
				low = v
			} else if j.points.compareOn(axis, v, high) > 0 {
				high = v
			}
		}
		return new(big.Rat).SetFrac(j.points.step(new(big.Int), axis, low, high), j.points.scale)
	}
	j.Width, j.Height = span(0), span(1)
	j.Area = new(big.Rat).Mul(j.Width, j.Height)
}

func (j *judge) conclude() {
	for v, crossings := range j.crossed {
		if crossings > 1 && len(j.SharedVertices) < j.maxListed {
			j.SharedVertices = append(j.SharedVertices, v)
		}
	}
	slices.SortFunc(j.Crossings, compareEdgePairs)
	slices.SortFunc(j.EdgeOverlaps, compareEdgePairs)
	slices.SortFunc(j.Coincident, comparePairs)
	slices.SortFunc(j.BoxOverlaps, comparePairs)
	slices.SortFunc(j.Touches, compareContacts)
	slices.SortFunc(j.Pierced, compareContacts)

	answer := func(faults int) Answer {
		switch {
		case faults+j.CoincidentCount+j.TouchCount+j.EdgeOverlapCount > 0:
			return No
		case j.Truncated:
			return Unknown
		}
		return Yes
	}
	j.Valid, j.Planar, j.IC, j.RightAngled = answer(0), answer(j.CrossingCount), answer(len(j.SharedVertices)), answer(j.ObliqueCount)
}
