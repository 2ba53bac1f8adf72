package untangle

import (
	"math"
	"math/rand/v2"

	"icconv/geom"
)

// A state is one drawing under search.
type state struct {
	*model
	rng    *rand.Rand
	boxes  []rect    // by item
	lines  []segment // by link
	scale  float64   // of the drawing, relative to the ideal lengths
	page   rect      // at the last refresh
	price  prices
	steps  int   // work done so far
	budget int   // the steps at which the stage must end, even inside a move
	stride int32 // see energy

	boxIndex, lineIndex *index
	found               []int32 // scratch for queries
	carried             []int32 // scratch for the leaves that a visit moves

	// The move under trial: what it changes, and the other version of each.
	movedBoxes, movedLines []int32
	spareBoxes             []rect
	spareLines             []segment
	faults                 int // crossings and collisions seen by the last pricing
}

func newState(m *model, rng *rand.Rand) *state {
	s := &state{
		model: m, rng: rng, scale: 1, stride: 1,
		boxes: append([]rect(nil), m.sizes...), lines: make([]segment, len(m.links)),
		boxIndex: newIndex(len(m.items)), lineIndex: newIndex(len(m.links)),
	}
	return s
}

func (s *state) spent() bool { return s.steps > s.budget }

func (s *state) at(b int32) geom.Point { return s.boxes[b].centre() }

func (s *state) put(v int32, p geom.Point) { s.boxes[v].x, s.boxes[v].y = p.X, p.Y }

// transform moves every leaf.
func (s *state) transform(to func(geom.Point) geom.Point) {
	for _, v := range s.leaves {
		s.put(v, to(s.at(v)))
	}
	s.refresh()
}

// refresh derives everything from the leaves' positions.
func (s *state) refresh() {
	for _, g := range s.groups {
		s.boxes[g] = s.fitted(g)
		if t := s.items[g].title; t != 0 {
			s.boxes[t] = s.titleBox(g)
		}
	}
	for e := range s.links {
		s.lines[e] = s.route(&s.links[e])
		if l := s.links[e].label; l != 0 {
			s.boxes[l] = s.labelBox(int32(e))
		}
	}
	page := rectOf(s.bounds(s.topLevel()))
	s.page = page
	s.boxIndex.fill(page, func(i int) *rect { return &s.boxes[i] })
	s.lineIndex.fill(page, func(i int) *rect { return &s.lines[i].rect })
	s.steps += 12 * (len(s.boxes) + len(s.lines))
}

func (s *state) bounds(boxes []int32) geom.Rect {
	all := s.boxes[boxes[0]].corners()
	for _, b := range boxes[1:] {
		r := &s.boxes[b]
		all.Min.X, all.Max.X = -larger(-all.Min.X, r.w-r.x), larger(all.Max.X, r.x+r.w)
		all.Min.Y, all.Max.Y = -larger(-all.Min.Y, r.h-r.y), larger(all.Max.Y, r.y+r.h)
	}
	s.steps += len(boxes)
	return all
}

func (s *state) fitted(g int32) rect { return rectOf(s.Boxes[g].Frame.Around(s.bounds(s.children[g]))) }

func (s *state) titleBox(g int32) rect { return rectOf(s.Boxes[g].Frame.TitleIn(s.boxes[g].corners())) }

// route returns a link's line. It runs to the centre or port of a leaf, but stops at a group's outline.
func (s *state) route(l *link) segment {
	a, b := s.at(l.from), s.at(l.to)
	if l.ported {
		a, b = a.Add(l.ports[0].At), b.Add(l.ports[1].At)
	}
	switch {
	case l.plain:
	case s.holds(l.from, l.to):
		a = s.nearestWall(l.from, b)
	case s.holds(l.to, l.from):
		b = s.nearestWall(l.to, a)
	default:
		u := b.Sub(a).Unit()
		if s.items[l.from].kind == group {
			a = a.Add(u.Scale(s.boxes[l.from].exit(u.X, u.Y)))
		}
		if s.items[l.to].kind == group {
			b = b.Sub(u.Scale(s.boxes[l.to].exit(u.X, u.Y)))
		}
	}
	return segmentBetween(a, b)
}

// nearestWall returns the point of a group's outline nearest to p, on a side without the title.
func (s *state) nearestWall(g int32, p geom.Point) geom.Point {
	r := s.boxes[g].corners()
	best := geom.Point{X: p.X, Y: r.Min.Y}
	if s.Boxes[g].Frame.Below {
		best.Y = r.Max.Y
	}
	for _, x := range [2]float64{r.Min.X, r.Max.X} {
		if math.Abs(x-p.X) < best.Sub(p).Len() {
			best = geom.Point{X: x, Y: p.Y}
		}
	}
	return best
}

// hidden returns how much of a link's line lies inside the leaf at each end.
func (s *state) hidden(e int32) (atFrom, atTo float64) {
	l, line := &s.links[e], &s.lines[e]
	if s.items[l.from].kind == leaf && !l.ports[0].IsSet() {
		atFrom = s.boxes[l.from].exit(line.ux, line.uy)
	}
	if s.items[l.to].kind == leaf && !l.ports[1].IsSet() {
		atTo = s.boxes[l.to].exit(line.ux, line.uy)
	}
	return atFrom, atTo
}

// labelBox is the room kept for a link's label: on the middle of what shows of the link.
func (s *state) labelBox(e int32) rect {
	line, size := &s.lines[e], &s.sizes[s.links[e].label]
	atFrom, atTo := s.hidden(e)
	shift := (atFrom - atTo) / 2
	// The label will stand on one side or the other, so keep some room on both.
	return rect{line.x + shift*line.ux, line.y + shift*line.uy,
		size.w * (1 + 0.5*math.Abs(line.uy)), size.h * (1 + 0.5*math.Abs(line.ux))}
}

// move puts a leaf elsewhere on trial. Once all leaves are moved, follow must be called.
func (s *state) move(v int32, p geom.Point) {
	s.setBox(v, rect{p.X, p.Y, s.boxes[v].w, s.boxes[v].h})
}

func (s *state) setBox(b int32, r rect) {
	if !s.boxIndex.inMotion.has(b) {
		s.boxIndex.inMotion.flip(b)
		s.movedBoxes, s.spareBoxes = append(s.movedBoxes, b), append(s.spareBoxes, s.boxes[b])
	}
	s.boxes[b] = r
}

// follow adds to the move the groups, titles, links and labels that the moved leaves take along.
func (s *state) follow() {
	leaves := s.movedBoxes
	for i, v := range leaves {
		g := s.items[v].parent
		if i+1 < len(leaves) && s.items[leaves[i+1]].parent == g {
			continue
		}
		for ; g >= 0; g = s.items[g].parent {
			r := s.fitted(g)
			if r == s.boxes[g] {
				break
			}
			s.setBox(g, r)
			if t := s.items[g].title; t != 0 {
				s.setBox(t, s.titleBox(g))
			}
		}
	}
	for _, b := range s.movedBoxes {
		if s.items[b].kind == title {
			continue
		}
		for _, e := range s.incident[b] {
			if s.lineIndex.inMotion.has(e) {
				continue
			}
			s.lineIndex.inMotion.flip(e)
			s.movedLines, s.spareLines = append(s.movedLines, e), append(s.spareLines, s.lines[e])
			s.lines[e] = s.route(&s.links[e])
			if l := s.links[e].label; l != 0 {
				s.setBox(l, s.labelBox(e))
			}
		}
	}
	s.steps += 8 * (len(s.movedBoxes) + len(s.movedLines))
}

// toggle switches between the drawing with and without the move under trial.
func (s *state) toggle() {
	for i, b := range s.movedBoxes {
		s.boxes[b], s.spareBoxes[i] = s.spareBoxes[i], s.boxes[b]
	}
	for i, e := range s.movedLines {
		s.lines[e], s.spareLines[i] = s.spareLines[i], s.lines[e]
	}
}

// settle ends a trial by keeping the move or taking it back.
func (s *state) settle(keep bool) {
	if !keep {
		s.toggle()
	}
	for _, b := range s.movedBoxes {
		s.boxIndex.inMotion.flip(b)
		if keep {
			s.boxIndex.update(b, &s.boxes[b])
		}
	}
	for _, e := range s.movedLines {
		s.lineIndex.inMotion.flip(e)
		if keep {
			s.lineIndex.update(e, &s.lines[e].rect)
		}
	}
	s.movedBoxes, s.spareBoxes = s.movedBoxes[:0], s.spareBoxes[:0]
	s.movedLines, s.spareLines = s.movedLines[:0], s.spareLines[:0]
}

// nearBoxes and nearLines return lists that last until the next query.
func (s *state) nearBoxes(r *rect, margin float64) []int32 {
	return s.query(s.boxIndex, r, margin, nil)
}
func (s *state) nearLines(r *rect, margin float64) []int32 {
	return s.query(s.lineIndex, r, margin, nil)
}

func (s *state) query(ix *index, r *rect, margin float64, skip set) []int32 {
	s.found = ix.near(r, margin, skip, s.found)
	s.steps += 6 + ix.words/3 + len(s.found)
	return s.found
}

// save returns a copy of the boxes and the scale, for restore.
func (s *state) save() snapshot { return snapshot{append([]rect(nil), s.boxes...), s.scale} }

type snapshot struct {
	boxes []rect
	scale float64
}

func (s *state) restore(saved snapshot) {
	copy(s.boxes, saved.boxes)
	s.scale = saved.scale
	s.refresh()
}
