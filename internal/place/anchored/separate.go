package anchored

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
	"icconv/internal/route/spatial"
)

// separate parts the boxes that overlap, from the innermost groups outwards. Pins stay, and what they force is noted.
func (d *drawing) separate() {
	d.stuck = nil
	all := d.within(d.page)
	for _, g := range slices.Backward(all) {
		if d.parts[g].isLeaf() {
			continue
		}
		d.separateMembers(g)
		if g != d.page {
			d.fitFrame(g)
		}
	}
}

// pushSteps bounds the search for the gentlest way to part a crowd, which only a pile of boxes makes long.
const pushSteps = 3e6

// A crowd is the members of one group, or of the page, while they are parted.
type crowd struct {
	*drawing
	index *spatial.Index[int]
	filed map[int]spatial.ID
}

func (d *drawing) separateMembers(g int) {
	members := slices.DeleteFunc(slices.Clone(d.parts[g].children), func(i int) bool { return !d.present[i] })
	if len(members) < 2 {
		return
	}
	bounds := d.body(members[0])
	for _, i := range members {
		bounds = bounds.Union(d.body(i))
	}
	c := crowd{d, spatial.New[int](bounds.Grow(d.shown), len(members)), map[int]spatial.ID{}}
	for _, i := range members {
		c.filed[i] = c.index.AddBox(d.body(i), i)
	}
	for _, a := range members {
		for _, b := range c.near(d.body(a)) {
			switch {
			case b <= a || !c.collide(a, b):
			case d.parts[a].firmest == Pinned && d.parts[b].firmest == Pinned:
				d.stuck = append(d.stuck, [2]int{a, b})
			case c.index.Steps < pushSteps && c.pushApart(a, b):
			case d.parts[a].firmest < d.parts[b].firmest:
				c.evict(a)
			default:
				c.evict(b)
			}
		}
	}
}

func (c crowd) near(box geom.Rect) (found []int) {
	c.index.NearBox(box.Grow(arrange.BoxGap), func(i *int) { found = append(found, *i) })
	slices.Sort(found)
	return found
}

func (c crowd) move(i int, by geom.Point) {
	c.index.Remove(c.filed[i])
	c.shift(i, by)
	c.filed[i] = c.index.AddBox(c.body(i), i)
}

// collide reports whether two siblings must be parted. An author's boxes may be as close as they like.
func (d *drawing) collide(a, b int) bool {
	p, q := &d.parts[a], &d.parts[b]
	switch {
	case p.firmest == Pinned && q.firmest == Pinned:
	case p.Hold == Free && p.isLeaf() || q.Hold == Free && q.isLeaf():
		return gap(d.body(a), d.body(b)) < arrange.LeastBoxGap-rounding
	case !d.isAsGiven(a) || !d.isAsGiven(b):
		return gap(d.body(a), d.body(b)) < rounding
	}
	if p.Backdrop || q.Backdrop {
		return false
	}
	if p.Round && q.Round {
		way := d.at[a].Sub(d.at[b])
		return square(way.X/(p.Body.W+q.Body.W-2*rounding))+square(way.Y/(p.Body.H+q.Body.H-2*rounding)) < 0.25
	}
	return gap(d.body(a), d.body(b)) < -rounding
}

// A push moves some siblings along one axis, each by its own distance.
type push struct {
	along     geom.Point
	moved     []int
	distances map[int]float64
	effort    float64
}

// pushApart takes the push of least effort that parts two siblings, and reports whether pins left one.
func (c crowd) pushApart(a, b int) bool {
	best := push{effort: math.Inf(1)}
	for _, pair := range [2][2]int{{a, b}, {b, a}} {
		for k := range 4 {
			if p := c.plan(pair[0], pair[1], compass(k, 4), best.effort); p.effort < best.effort {
				best = p
			}
		}
	}
	for _, i := range best.moved {
		c.move(i, best.along.Scale(best.distances[i]))
	}
	return best.moved != nil
}

// ahead returns how far box b lies ahead of box a along an axis.
func ahead(a, b geom.Rect, along geom.Point) float64 {
	return min(b.Min.Dot(along), b.Max.Dot(along)) - max(a.Min.Dot(along), a.Max.Dot(along))
}

// plan clears the second sibling from the first. What is ahead of it is pushed on, so that rows keep their order and no
// new overlap arises. The effort is infinite if that would move a pin, or the first, or exceed the bound.
func (c crowd) plan(fixed, first int, along geom.Point, bound float64) push {
	p := push{along: along, distances: map[int]float64{}}
	// Boxes push only those later in this order, so each is settled when its turn comes.
	order := func(i, j int) int {
		return cmp.Or(cmp.Compare(c.body(i).Centre().Dot(along), c.body(j).Centre().Dot(along)), i-j)
	}
	demand := func(i int, distance float64) {
		before, known := p.distances[i]
		distance = math.Ceil(distance)
		if distance <= before {
			return
		}
		if !known {
			at, _ := slices.BinarySearchFunc(p.moved, i, order)
			p.moved = slices.Insert(p.moved, at, i)
		}
		p.distances[i] = distance
		p.effort += (distance - before) * c.weight(i)
		if i == fixed {
			p.effort = math.Inf(1)
		}
	}
	demand(first, arrange.BoxGap-ahead(c.body(fixed), c.body(first), along))
	for k := 0; k < len(p.moved); k++ {
		if p.effort >= bound || c.index.Steps >= pushSteps {
			return push{effort: math.Inf(1)}
		}
		i := p.moved[k]
		box, across := c.body(i), along.Left()
		for _, next := range c.near(box.Union(shifted(box, along.Scale(p.distances[i])))) {
			other := c.body(next)
			room, aside := ahead(box, other, along), max(ahead(box, other, across), ahead(other, box, across))
			// One that it only passes by is pushed if they would come closer than they are.
			inLane := aside < 0 || aside < arrange.LeastBoxGap && room > aside
			if order(i, next) < 0 && (next != fixed || i != first) && inLane {
				demand(next, p.distances[i]+min(max(room, rounding), arrange.BoxGap)-room)
			}
		}
	}
	return p
}

// weight says how much it matters that a part moves.
func (d *drawing) weight(i int) float64 {
	const keptWeight = 20
	switch d.parts[i].firmest {
	case Pinned:
		return math.Inf(1)
	case Kept:
		return keptWeight * float64(1+len(d.parts[i].children))
	}
	return float64(1 + len(d.parts[i].children))
}

// evict moves a sibling to the nearest free place on ever wider rings.
func (c crowd) evict(i int) {
	const directions, widening = 16, 1.2
	for radius := float64(arrange.BoxGap); !math.IsInf(radius, 0); radius *= widening {
		for k := range directions {
			by := rounded(compass(k, directions).Scale(radius))
			box, free := shifted(c.body(i), by), true
			c.index.NearBox(box.Grow(arrange.LeastBoxGap), func(other *int) {
				free = free && (*other == i || gap(box, c.body(*other)) >= arrange.LeastBoxGap)
			})
			if free {
				c.move(i, by)
				return
			}
		}
	}
}
