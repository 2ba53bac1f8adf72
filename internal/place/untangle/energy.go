package untangle

import (
	"math"

	"icconv/internal/place/arrange"
)

// Distances in points. Below a margin a price starts to rise; below a clearance it jumps.
const (
	boxMargin     = arrange.BoxGap
	boxClearance  = 5
	lineMargin    = arrange.EdgeMargin
	lineClearance = arrange.LeastEdgeMargin
	shortestLink  = 26 // what must show of a link, for its arrowhead
	crowdedDegree = 48 // above it, the angles between a box's links are not priced
)

// wishPrice makes a link that is a third off its wished length as bad as a crossing.
const wishPrice = 9

// prices weigh the faults of a drawing against its stress.
type prices struct {
	stress    float64
	crossing  float64
	slant     float64 // of a crossing, by the squared cosine of its angle
	hanging   float64 // multiplies the prices that links of hanging trees pay
	pierce    float64 // a link through a leaf
	trespass  float64 // a link through a group that holds neither end
	overlap   float64 // of two boxes
	crowding  float64 // anything inside a margin
	fan       float64 // a narrow angle between two links of one box
	flow      float64 // a directed link that points backwards
	perimeter float64 // of a group, for each point
	diagonal  float64 // a link that is neither level nor upright
	rim       float64 // a leaf that holds the page open
	page      float64 // for each leaf, by the logarithm of the scale
}

// moveEnergy returns the part of the energy that involves what is in motion. All terms are
// positive, so it stops as soon as the sum passes limit, or the budget runs out.
func (s *state) moveEnergy(limit float64) float64 {
	s.faults = 0
	sum := 0.0
	for _, b := range s.movedBoxes {
		sum += s.boxEnergy(b, 1)
		if sum > limit {
			return sum
		}
	}
	for _, e := range s.movedLines {
		sum += s.crossingEnergy(e, 1)
		if sum > limit || s.spent() {
			return sum
		}
	}
	for _, e := range s.movedLines {
		sum += s.linkEnergy(e, 1) + s.contactEnergy(e)
		if sum > limit || s.spent() {
			return sum
		}
	}
	for _, b := range s.movedBoxes {
		for _, e := range s.nearLines(&s.boxes[b], 2*lineMargin) {
			if gap := s.lines[e].beside(&s.boxes[b]) - s.links[e].width; gap < lineMargin && !s.lineIndex.inMotion.has(e) {
				sum += s.contact(e, b, gap)
			}
		}
	}
	return sum
}

// sampling returns the stride at which energy takes about the given steps or fewer.
// Among many long links, pricing every one is quadratic.
func (s *state) sampling(steps int) int32 {
	const probes = 32
	met := 0
	for i := range min(probes, len(s.links)) {
		met += len(s.lineIndex.near(&s.lines[i*len(s.links)/min(probes, len(s.links))].rect, 0, nil, s.found)) + s.lineIndex.words/3
	}
	return int32(min(1+met*len(s.links)/probes/max(steps, 200_000), max(len(s.links), 1)))
}

// energy prices the whole drawing, or estimates the price from one link and box in s.stride.
func (s *state) energy() float64 {
	s.faults = 0
	sum := 0.0
	for b := int32(0); int(b) < len(s.items); b += s.stride {
		sum += s.boxEnergy(b, 0.5)
	}
	for e := int32(0); int(e) < len(s.links); e += s.stride {
		sum += s.crossingEnergy(e, 0.5) + s.linkEnergy(e, 0.5) + s.contactEnergy(e)
	}
	return sum*float64(s.stride) + s.price.page*float64(len(s.leaves))*math.Log(s.scale)
}

// portion is the part of a pair's price to count now. If the partner i is in motion too, the
// pair is met twice.
func portion(ix *index, i int32, atRest float64) float64 {
	if ix.inMotion.has(i) {
		return 0.5
	}
	return atRest
}

func (s *state) boxEnergy(b int32, atRest float64) float64 {
	r, sum := &s.boxes[b], 0.0
	switch s.items[b].kind {
	case leaf:
		sum = s.price.stress*s.stressAt(b, atRest) + s.price.rim*(outwards(r.x-s.page.x, s.page.w-r.w)+outwards(r.y-s.page.y, s.page.h-r.h))
	case group:
		sum = s.price.perimeter * 2 * (r.w/s.stretch + r.h)
	}
	for _, c := range s.nearBoxes(r, boxMargin) {
		if gap := r.gap(&s.boxes[c]); gap < boxMargin && c != b {
			sum += portion(s.boxIndex, c, atRest) * s.collision(min(b, c), max(b, c), gap)
		}
	}
	return sum
}

// outwards is 0 in the middle of the page, 1 at its rim, and rises steeply only near that.
func outwards(offset, half float64) float64 {
	share := square(offset / (half + linkGap))
	return square(square(share))
}

func (s *state) stressAt(v int32, atRest float64) float64 {
	x, y, sum := s.boxes[v].x, s.boxes[v].y, 0.0
	perY := 1 / s.scale
	perX := perY / s.stretch
	for _, sp := range s.springs[v] {
		other := &s.boxes[sp.other]
		dist := math.Sqrt(square((other.x-x)*perX) + square((other.y-y)*perY))
		sum += portion(s.boxIndex, sp.other, atRest) * float64(sp.stiffness) * square(dist-float64(sp.dist))
	}
	s.steps += len(s.springs[v]) * 2 / 3
	return sum
}

// collision prices two items a < b that are closer than boxMargin.
func (s *state) collision(a, b int32, gap float64) float64 {
	switch s.items[b].kind {
	case title:
		return 0
	case label:
		if gap >= lineClearance || s.items[a].kind == group {
			return 0
		}
		return s.price.crowding * 3 * saturate(lineClearance-gap, 10)
	}
	if s.holds(a, b) {
		return 0
	}
	if gap >= boxClearance {
		return s.price.crowding * square((boxMargin-gap)/(boxMargin-boxClearance))
	}
	s.faults++
	return s.price.crowding + s.price.overlap*(0.3+(boxClearance-gap)/40)
}

// saturate rises from 0 towards 1, and is a half at half.
func saturate(x, half float64) float64 { return x / (x + half) }

// meets reports whether two links end at one point.
func (l *link) meets(k *link) bool {
	if !l.ported || !k.ported {
		return l.from == k.from || l.from == k.to || l.to == k.from || l.to == k.to
	}
	same := func(a, b int32, p, q arrange.Port) bool { return a == b && p.At == q.At }
	return same(l.from, k.from, l.ports[0], k.ports[0]) || same(l.from, k.to, l.ports[0], k.ports[1]) ||
		same(l.to, k.from, l.ports[1], k.ports[0]) || same(l.to, k.to, l.ports[1], k.ports[1])
}

func (s *state) weight(e int32) float64 {
	if s.links[e].hanging {
		return s.price.hanging
	}
	return 1
}

func (s *state) crossingEnergy(e int32, atRest float64) float64 {
	line, sum := &s.lines[e], 0.0
	meeting := s.links[e].meeting
	for _, f := range s.query(s.lineIndex, &line.rect, 0, meeting) {
		if sin2, yes := line.crosses(&s.lines[f]); yes && (meeting != nil || !s.links[e].meets(&s.links[f])) {
			sum += portion(s.lineIndex, f, atRest) * s.weight(f) * (s.price.crossing + s.price.slant*(1-sin2))
			s.faults++
			s.steps += 2
		}
	}
	return sum * s.weight(e)
}

// contactEnergy prices the boxes that link e comes close to.
func (s *state) contactEnergy(e int32) float64 {
	line, width, sum := &s.lines[e], s.links[e].width, 0.0
	for _, b := range s.nearBoxes(&line.rect, lineMargin+width) {
		if gap := line.beside(&s.boxes[b]) - width; gap < lineMargin {
			sum += s.contact(e, b, gap)
		}
	}
	return sum
}

// contact prices link e against item b, which is gap away from the line through e.
func (s *state) contact(e, b int32, gap float64) float64 {
	l, it := &s.links[e], &s.items[b]
	if l.from == b || l.to == b {
		return 0
	}
	s.steps += 3
	gap = larger(gap, s.lines[e].gap(&s.boxes[b]))
	if gap >= lineMargin {
		return 0
	}
	price := s.price.pierce
	switch it.kind {
	case group:
		if s.holds(b, l.from) || s.holds(b, l.to) {
			return 0
		}
		price = s.price.trespass
	case title, label:
		if gap >= lineClearance || l.label == b || (it.kind == title && (l.from == it.parent || l.to == it.parent)) {
			return 0
		}
		if it.kind == title {
			return s.price.trespass * 0.8 * saturate(lineClearance-gap, 4)
		}
		return s.price.crowding * saturate(lineClearance-gap, 6)
	}
	if gap >= lineClearance {
		return s.price.crowding * square((lineMargin-gap)/(lineMargin-lineClearance))
	}
	s.faults++
	return s.price.crowding + price*(0.5+saturate(lineClearance-gap, 15))
}

// linkEnergy prices link e's length and direction, and its angles with the links beside it.
func (s *state) linkEnergy(e int32, atRest float64) float64 {
	l, line := &s.links[e], &s.lines[e]
	if !l.plain && (s.holds(l.from, l.to) || s.holds(l.to, l.from)) {
		return s.price.perimeter * line.half
	}
	atFrom, atTo := s.hidden(e)
	shown, sum := 2*line.half-atFrom-atTo, 0.0
	if shown < shortestLink {
		sum += s.price.crowding * 4 * square((shortestLink-larger(shown, 0))/shortestLink)
	}
	if !l.plain {
		sum += 0.15 * square((shown-linkGap)/s.unit)
	}
	if l.wished { // unlike the stress, this does not follow the scale
		sum += wishPrice * square(2*line.half/l.length-1)
	}
	if l.directed {
		sum += s.price.flow * square((1-line.ux*s.Flow.X-line.uy*s.Flow.Y)/2)
	}
	if l.ported {
		// A link that leaves a port backwards must go around its own box, which is as bad as a crossing.
		for end, sign := range [2]float64{1, -1} {
			if port := &l.ports[end]; port.IsSet() {
				sum += s.price.crossing * square((1-sign*(line.ux*port.Out.X+line.uy*port.Out.Y))/2)
			}
		}
	}
	if line.w > 1e-6 && line.h > 1e-6 {
		sum += s.price.diagonal
	}
	s.steps += 6
	if s.price.fan == 0 {
		return sum
	}
	return sum + s.fanEnergy(e, l.from, atRest) + s.fanEnergy(e, l.to, atRest)
}

// fanEnergy prices the narrow angles that link e makes at its end b.
func (s *state) fanEnergy(e, b int32, atRest float64) float64 {
	around := s.incident[b]
	if len(around) > crowdedDegree {
		return 0
	}
	s.steps += len(around)
	wide := min(0.7, 3.5/float64(len(around))) // radians
	ux, uy, sum := s.lines[e].ux, s.lines[e].uy, 0.0
	if s.links[e].to == b {
		ux, uy = -ux, -uy
	}
	for _, f := range around {
		cos := ux*s.lines[f].ux + uy*s.lines[f].uy
		if s.links[f].to == b {
			cos = -cos
		}
		if chord2 := 2 - 2*cos; chord2 < wide*wide && f != e {
			sum += portion(s.lineIndex, f, atRest) * square(1-math.Sqrt(math.Abs(chord2))/wide)
		}
	}
	return s.price.fan * sum
}
