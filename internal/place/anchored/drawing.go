package anchored

import (
	"math"
	"math/rand/v2"

	"icconv/geom"
	"icconv/internal/place/arrange"
	"icconv/internal/route/spatial"
)

// An obstacle is a leaf's box, or a given label's.
type obstacle struct {
	leaf int // or noLeaf
	box  geom.Rect
}

const noLeaf = -1

// A segment is a straight piece of a link between two leaves.
type segment struct {
	ends [2]int
	a, b geom.Point
}

// A drawing is one attempt. Leaves come and go, and a link is drawn while both its ends are present.
type drawing struct {
	*model
	rng     *rand.Rand
	at      []geom.Point // by leaf
	present []bool       // by part; a group is if one of its leaves is
	// frames are the groups' boxes by part, and floors their given ones, below which they do not shrink.
	frames, floors []geom.Rect
	// resting leaves have not moved within their group.
	resting []bool
	stuck   [][2]int // overlaps that pins force

	slantPrice float64

	obstacles  *spatial.Index[obstacle]
	segments   *spatial.Index[segment]
	obstacleOf []spatial.ID   // by leaf
	segmentsOf [][]spatial.ID // by link
	steps      int            // of work, beyond those that the indices count
}

// newDrawing returns a drawing of the anchors alone.
func (m *model) newDrawing(attempt int) *drawing {
	d := &drawing{model: m, slantPrice: slantPrice, rng: rand.New(rand.NewPCG(m.Seed, uint64(attempt))), at: make([]geom.Point, m.page),
		present: make([]bool, m.page), resting: make([]bool, m.page), frames: make([]geom.Rect, m.page), floors: make([]geom.Rect, m.page),
		obstacleOf: make([]spatial.ID, m.page), segmentsOf: make([][]spatial.ID, len(m.links))}
	copy(d.floors[m.Graph.N:], m.given.Frames)
	area := 0.0
	for _, patch := range m.patches {
		for _, v := range patch {
			area += (m.parts[v].size.W + m.shown) * (m.parts[v].size.H + m.shown)
		}
	}
	room := m.bounds.Grow(math.Sqrt(area) + m.shown)
	d.obstacles, d.segments = spatial.New[obstacle](room, m.page), spatial.New[segment](room, m.page)
	for _, box := range m.given.Labels {
		d.obstacles.AddBox(box, obstacle{noLeaf, box})
	}
	for _, v := range m.anchors {
		d.resting[v] = true
		d.file(v, m.parts[v].At)
	}
	d.fitFrames(m.page)
	return d
}

func (d *drawing) work() int { return d.steps + d.obstacles.Steps + d.segments.Steps }

func (d *drawing) box(i int) geom.Rect {
	if d.parts[i].isLeaf() {
		return geom.RectAround(d.at[i], d.parts[i].size)
	}
	return d.frames[i]
}

// body is a part's box, without the outside labels of an anchor.
func (d *drawing) body(i int) geom.Rect {
	if d.parts[i].Hold != Free {
		return geom.RectAround(d.at[i], d.parts[i].Body)
	}
	return d.box(i)
}

// put adds a leaf, and lift takes it away.
func (d *drawing) put(v int, at geom.Point) {
	d.file(v, at)
	d.fitFramesAround(v)
}

func (d *drawing) lift(v int) {
	d.unfile(v)
	d.fitFramesAround(v)
}

func (d *drawing) file(v int, at geom.Point) {
	d.at[v], d.present[v] = at, true
	d.obstacleOf[v] = d.obstacles.AddBox(d.box(v), obstacle{v, d.box(v)})
	for _, e := range d.parts[v].links {
		l := &d.links[e]
		from, to := l.ends[0], l.ends[1]
		if u := l.other(v); !d.present[u] || !d.parts[u].isLeaf() {
			continue
		}
		line := l.course
		if line == nil || d.at[from] != d.parts[from].At || d.at[to] != d.parts[to].At {
			line = []geom.Point{d.at[from], d.at[to]}
		}
		for k := 1; k < len(line); k++ {
			d.segmentsOf[e] = append(d.segmentsOf[e], d.segments.AddSegment(line[k-1], line[k], segment{l.ends, line[k-1], line[k]}))
		}
	}
}

func (d *drawing) unfile(v int) {
	d.present[v] = false
	d.obstacles.Remove(d.obstacleOf[v])
	for _, e := range d.parts[v].links {
		for _, id := range d.segmentsOf[e] {
			d.segments.Remove(id)
		}
		d.segmentsOf[e] = d.segmentsOf[e][:0]
	}
}

func (d *drawing) fitFramesAround(i int) {
	for g := d.parts[i].parent; g != d.page; g = d.parts[g].parent {
		d.fitFrame(g)
	}
}

// fitFrames fits all groups in a part, the innermost first.
func (d *drawing) fitFrames(outer int) {
	all := d.within(outer)
	for k := len(all) - 1; k >= 0; k-- {
		if g := all[k]; g != d.page && !d.parts[g].isLeaf() {
			d.fitFrame(g)
		}
	}
}

// fitFrame draws a group around its members. Those that rest in its given box ask for no padding beyond what they have.
func (d *drawing) fitFrame(g int) {
	d.steps += len(d.parts[g].children)
	floor := d.floors[g]
	d.frames[g], d.present[g] = floor, floor != geom.Rect{}
	for _, i := range d.parts[g].children {
		if d.present[i] && !(d.isAsGiven(i) && encloses(floor.Grow(rounding), d.body(i))) {
			d.frames[g], d.present[g] = d.frameWith(g, d.box(i)), true
		}
	}
}

func (d *drawing) isAsGiven(i int) bool {
	return d.resting[i] || d.floors[i] != geom.Rect{} && d.frames[i] == d.floors[i]
}

// rounding is how far, in points, the figures in a file may be off.
const rounding = 0.75

// frameWith returns a group's box once it also holds the given one.
func (d *drawing) frameWith(g int, member geom.Rect) geom.Rect {
	frame := d.frame(g)
	if d.present[g] && d.frames[g].Size().W >= frame.Around(geom.Rect{}).Size().W-rounding {
		frame.Title.W = 0 // it is wide enough
	}
	if !d.present[g] {
		return frame.Around(member)
	}
	return frame.Around(member).Union(d.frames[g])
}

func (d *drawing) frame(g int) arrange.Frame { return d.Groups[g-d.Graph.N].Frame() }

// shift moves a part with all that is in it.
func (d *drawing) shift(i int, by geom.Point) {
	for _, inner := range d.within(i) {
		d.steps++
		if !d.parts[inner].isLeaf() {
			d.frames[inner] = shifted(d.frames[inner], by)
			if d.floors[inner] != (geom.Rect{}) {
				d.floors[inner] = shifted(d.floors[inner], by)
			}
		} else if d.present[inner] {
			d.unfile(inner)
			d.file(inner, d.at[inner].Add(by))
		}
	}
	d.resting[i] = false
}
