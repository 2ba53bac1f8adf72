package untangle

import (
	"math"

	"icconv/geom"
)

const (
	mostCarried   = 40 // leaves in one move
	troubledJumps = 8  // in one visit to a leaf with a crossing or a collision
	// The shares of visits that try a swap, move a leaf alone, and take its neighbours along.
	swapShare, aloneShare, companyShare = 0.3, 0.4, 0.2
)

// heat says how boldly a search moves.
type heat struct {
	temperature float64
	jumps       float64 // the fraction of moves that go far
}

// A trial judges moves by the Metropolis rule. It remembers the energy of what they change,
// since a visit tries many moves of the same boxes.
type trial struct {
	*state
	temperature float64
	key         uint64
	before      float64
}

// judge keeps the move under trial or takes it back.
func (t *trial) judge() {
	t.follow()
	key := uint64(1)
	for _, b := range t.movedBoxes {
		key = key*0x9e3779b97f4a7c15 + uint64(b)
	}
	if key != t.key {
		t.toggle()
		t.key, t.before = key, t.moveEnergy(math.Inf(1))
		t.toggle()
	}
	limit := t.before + t.temperature*t.rng.ExpFloat64()
	after := t.moveEnergy(limit)
	keep := after <= limit && !t.spent()
	if keep {
		t.before = after
	}
	t.settle(keep)
}

// troubled reports whether the carried leaves take part in a crossing or a collision.
func (t *trial) troubled() bool {
	t.shift(geom.Point{})
	t.judge()
	return t.faults > 0
}

func (s *state) shift(by geom.Point) {
	for _, v := range s.carried {
		s.move(v, s.at(v).Add(by))
	}
}

// visit tries several moves of leaf v, alone or with company.
func (s *state) visit(v int32, h heat) {
	s.gather(v)
	t := trial{state: s, temperature: h.temperature}
	nudges, jumps := 3, 1.5*h.jumps
	if t.troubled() {
		jumps = troubledJumps * h.jumps
	}
	for ; s.rng.Float64() < jumps; jumps-- {
		s.jump(v)
		t.judge()
	}
	for range nudges {
		s.nudge(v, h)
		t.judge()
	}
	if s.rng.Float64() < h.jumps*swapShare {
		s.swap(v)
		t.judge()
	}
	if s.price.diagonal > 0 && len(s.incident[v]) > 0 {
		s.align(v)
		t.judge()
	}
}

// gather chooses the leaves that move with v: often none, or its hanging trees, its chains of
// degree two, a neighbour, or one of the groups around it.
func (s *state) gather(v int32) {
	s.carried = append(s.carried[:0], v)
	dice := s.rng.Float64()
	if g := s.items[v].parent; g >= 0 && s.rng.Float64()*float64(len(s.children[g])) < 0.5 {
		for s.items[g].parent >= 0 && s.rng.IntN(3) == 0 {
			g = s.items[g].parent
		}
		if s.items[g].end-g <= 2*mostCarried {
			for b := g + 1; b < s.items[g].end; b++ {
				if b != v && s.items[b].kind == leaf {
					s.carried = append(s.carried, b)
				}
			}
			return
		}
	}
	if dice < aloneShare {
		return
	}
	for _, e := range s.incident[v] {
		l := &s.links[e]
		if u := l.other(v); l.plain && !l.hanging && len(s.carried) < mostCarried {
			if degree := len(s.incident[u]) - len(s.hanging[u]); dice > 1-companyShare && s.rng.IntN(degree) < 1 {
				s.carried = append(s.carried, u)
			}
		}
	}
	for i := 0; i < len(s.carried); i++ {
		s.carried = append(s.carried, s.hanging[s.carried[i]]...)
		if len(s.carried) > mostCarried {
			s.carried = s.carried[:1]
			return
		}
	}
}

// scatter returns a random vector of about the given length, in typical links.
func (s *state) scatter(length float64) geom.Point {
	length *= s.unit * s.scale
	return geom.Point{X: s.rng.NormFloat64() * length * s.stretch, Y: s.rng.NormFloat64() * length}
}

// partner returns a random neighbour of v, or a box from the same group.
func (s *state) partner(v int32) int32 {
	around := s.incident[v]
	if i := s.rng.IntN(len(around) + 1); len(around) == 0 || (i == 0 && s.items[v].parent >= 0) {
		siblings := s.siblings(v)
		return siblings[s.rng.IntN(len(siblings))]
	}
	return s.links[around[s.rng.IntN(len(around))]].other(v)
}

func (s *state) nudge(v int32, h heat) {
	reach := math.Sqrt(h.temperature) + 0.12
	step := s.scatter(reach * (0.05 + square(s.rng.Float64())))
	if s.price.diagonal > 0 {
		// Moving along one axis keeps the links that are aligned with it.
		switch s.rng.IntN(3) {
		case 0:
			step.X = 0
		case 1:
			step.Y = 0
		}
	}
	if stem := s.stem[v]; stem >= 0 && len(s.carried) > 1 && s.rng.IntN(2) == 0 {
		s.spin(s.at(stem), direction(s.rng.NormFloat64()*reach/2), false, geom.Point{})
		return
	}
	s.shift(step)
}

// jump takes v near a neighbour, between two, or across the line through two.
func (s *state) jump(v int32) {
	from, a, b := s.at(v), s.at(s.partner(v)), s.at(s.partner(v))
	var to geom.Point
	switch s.rng.IntN(4) {
	case 0:
		to = from.Add(s.scatter(1.2))
	case 1:
		to = a.Add(s.scatter(0.8))
	case 2:
		to = a.Lerp(b, s.rng.Float64()).Add(s.scatter(0.5))
	default:
		along := b.Sub(a).Unit()
		to = a.Add(along.Scale(2 * along.Dot(from.Sub(a)))).Sub(from.Sub(a)).Add(s.scatter(0.3))
	}
	if len(s.carried) == 1 || s.rng.IntN(3) == 0 {
		s.shift(to.Sub(from))
		return
	}
	if stem := s.stem[v]; stem < 0 && s.items[v].parent >= 0 && s.rng.IntN(2) == 0 {
		// Turn or mirror the company where it stands.
		s.spin(s.bounds(s.carried).Centre(), direction(float64(s.rng.IntN(4))*math.Pi/2), s.rng.IntN(2) == 0, geom.Point{})
		return
	}
	// Keep the company on the side of v that is away from the neighbour.
	was, now := from.Sub(a).Unit(), to.Sub(a).Unit()
	if was.Len() == 0 {
		was = now
	}
	mirror := s.rng.IntN(2) == 0
	if !mirror {
		was.Y = -was.Y
	}
	s.spin(from, turn(now, was), mirror, to.Sub(from))
}

// spin mirrors the carried leaves in the level line through pivot if asked, turns them about
// it, and then shifts them.
func (s *state) spin(pivot, angle geom.Point, mirror bool, shift geom.Point) {
	for _, v := range s.carried {
		arm := s.at(v).Sub(pivot)
		arm.X /= s.stretch
		if mirror {
			arm.Y = -arm.Y
		}
		arm = turn(arm, angle)
		arm.X *= s.stretch
		s.move(v, pivot.Add(arm).Add(shift))
	}
}

// swap exchanges v with a leaf one or two links away.
func (s *state) swap(v int32) {
	u := s.partner(v)
	if s.rng.IntN(3) > 0 {
		u = s.partner(u)
	}
	if s.items[u].kind == leaf && u != v && len(s.incident[u]) <= crowdedDegree {
		p, q := s.at(v), s.at(u)
		s.move(v, q)
		s.move(u, p)
	}
}

// align puts v level with a neighbour, or straight above or below it.
func (s *state) align(v int32) {
	step := s.at(s.partner(v)).Sub(s.at(v))
	if math.Abs(step.X) < math.Abs(step.Y)*s.stretch {
		step.Y = 0
	} else {
		step.X = 0
	}
	s.shift(step)
}
