package flow

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
)

// A tangle is the pieces of one gap whose stretches overlap. Either all run straight across the gap, or all go down,
// along a track and down again, which makes their crossings square.
type tangle struct {
	pieces    []*piece
	low, high float64
	tracked   bool
	laid      bool // its tracks are assigned
	isMesh    bool // it runs straight, however shallow its crossings
	tracks    int
	// fall is the height that lets it run straight, and cures how often that was raised.
	fall  float64
	cures int
}

const (
	// leastAngle is the shallowest crossing of two straight pieces that is left so, in degrees.
	leastAngle = 32
	// A gap grows so that no straight piece runs more than mostRun across for each point down, but at most to
	// mostFallFactor times the usual.
	mostRun        = 6
	mostFallFactor = 1.5
)

// A tangle that is hard to read is first given more height, in steps, up to mostCureFactor times the usual.
const cureStep, mostCures, mostCureFactor = 1.15, 3, 2.2

// clash is the distance below which two parallel lines read as one.
const clash = 2.9

// runEdges settles the y's and where each edge passes each rim.
func (d *drawing) runEdges() {
	d.buildRims()
	for _, b := range d.bands {
		d.findTangles(b)
	}
	for {
		for _, b := range d.bands {
			d.layTracks(b)
		}
		d.solveAlong()
		d.pullTaut()
		if !d.trackBadTangles() {
			return
		}
	}
}

func (p *piece) isUpright() bool { return math.Abs(p.points[0].home-p.points[1].home) < 0.01 }

// stretch returns the x's that a piece covers. It reaches its nodes' centres, so that a fan is one tangle.
func (p *piece) stretch() (low, high float64) {
	return min(p.points[0].home, p.points[1].home, p.items[0].x, p.items[1].x), max(p.points[0].home, p.points[1].home, p.items[0].x, p.items[1].x)
}

func (d *drawing) findTangles(b *band) {
	pieces := slices.DeleteFunc(slices.Clone(b.pieces), func(p *piece) bool { return p.Hidden })
	slices.SortStableFunc(pieces, func(p, q *piece) int {
		first, _ := p.stretch()
		second, _ := q.stretch()
		return cmp.Compare(first, second)
	})
	b.tangles = b.tangles[:0]
	for i, p := range pieces {
		low, high := p.stretch()
		if n := len(b.tangles); n == 0 || low > b.tangles[n-1].high+clash {
			b.tangles = append(b.tangles, tangle{pieces: pieces[i:i], low: low, high: high, tracked: d.Shape == Ortho})
		}
		t := &b.tangles[len(b.tangles)-1]
		t.pieces, t.high = t.pieces[:len(t.pieces)+1], max(t.high, high)
		t.tracked = t.tracked || d.Shape == Curved && p.meetingTrunk() != 0
	}
}

// leavesPort reports whether a piece starts or ends on a cell.
func (p *piece) leavesPort() bool {
	return isNode(p.items[0]) && p.top.exit != nil && p.top.lead == nil || isNode(p.items[1]) && p.bottom.exit != nil && p.bottom.lead == nil
}

// meets reports whether two pieces run to one point of a node, as their author asked.
func (p *piece) meets(q *piece) bool {
	for side, pair := range [2][2]*end{{p.top, q.top}, {p.bottom, q.bottom}} {
		if isNode(p.items[side]) && p.items[side] == q.items[side] && pair[0].lead != nil && pair[0].anchor == pair[1].anchor {
			return true
		}
	}
	return false
}

// trackBadTangles gives tracks to the tangles that are hard to read, and reports whether there were any.
func (d *drawing) trackBadTangles() (found bool) {
	if d.Shape != Curved {
		return false
	}
	for _, b := range d.bands {
		for k := range b.tangles {
			t, fall := &b.tangles[k], d.bands[b.index+1].y[0]-b.y[1]
			if t.tracked || t.isMesh || !isHardToRead(t.pieces, fall) {
				continue
			}
			found, t.tracked = true, true
			// Tracks take height too.
			tallest := min(mostCureFactor*d.RowSep, max(mostFallFactor*d.usualFall(b), b.lead()+d.bands[b.index+1].lead()+trackPitch*float64(len(t.pieces))))
			if isMesh(t.pieces) {
				t.fall, t.isMesh, t.tracked = tallest, true, false
			}
			for fall *= cureStep; fall <= tallest && t.tracked && t.cures < mostCures; fall *= cureStep {
				if !isHardToRead(t.pieces, fall) {
					t.fall, t.cures, t.tracked = fall, t.cures+1, false
				}
			}
		}
	}
	return found
}

// isMesh reports whether some pieces join each of several nodes to each of several others. That is taken in at a glance
// if they are straight, and has to be traced edge by edge on tracks.
func isMesh(pieces []*piece) bool {
	tops, bottoms, pairs := map[*item]bool{}, map[*item]bool{}, map[[2]*item]bool{}
	for _, p := range pieces {
		if !isNode(p.items[0]) || !isNode(p.items[1]) || p.leavesPort() {
			return false
		}
		tops[p.items[0]], bottoms[p.items[1]], pairs[p.items] = true, true, true
	}
	return len(tops) > 1 && len(bottoms) > 1 && len(pairs) == len(pieces) && len(pairs) == len(tops)*len(bottoms)
}

// isHardToRead reports whether two straight pieces cross at a shallow angle or run together.
func isHardToRead(pieces []*piece, fall float64) bool {
	// Edges may touch for mostTouching near a node that they share.
	const touching, mostTouching = 1.5, 30
	const mostPortRun = 1.5 // a shallower edge seems to come from the next cell
	leastSine := math.Sin(leastAngle * math.Pi / 180)
	for i, p := range pieces {
		_, high := p.stretch()
		u := geom.Point{X: p.points[1].x - p.points[0].x, Y: fall}
		length := u.Len()
		if p.leavesPort() && math.Abs(u.X) > mostPortRun*fall {
			return true
		}
		for _, q := range pieces[i+1:] {
			if low, _ := q.stretch(); low > high+clash {
				break
			}
			v := geom.Point{X: q.points[1].x - q.points[0].x, Y: fall}
			above, below := q.points[0].x-p.points[0].x, q.points[1].x-p.points[1].x
			if above*below < 0 {
				if math.Abs(u.Cross(v)) < leastSine*length*v.Len() {
					return true
				}
				continue
			}
			if p.meets(q) { // tracks would only lay them on each other
				continue
			}
			longer := max(length, v.Len())
			near, far := min(math.Abs(above), math.Abs(below))*fall/longer, max(math.Abs(above), math.Abs(below))*fall/longer
			if near < touching && min(length, v.Len())*min(1, (touching-near)/(far-near+1e-9)) > mostTouching {
				return true
			}
		}
	}
	return false
}

// layTracks gives the tracked pieces below a band their tracks, and sets the least height of that gap.
func (d *drawing) layTracks(b *band) {
	b.tracks, b.leastFall = 0, 0
	for k := range b.tangles {
		t := &b.tangles[k]
		if t.tracked && !t.laid {
			t.tracks, t.laid = assignTracks(t.pieces), true
			t.chooseCuts()
		}
		b.tracks = max(b.tracks, t.tracks)
		for _, p := range t.pieces {
			if !t.tracked {
				p.track = 0
				run := math.Abs(p.points[0].home - p.points[1].home)
				b.leastFall = max(b.leastFall, t.fall, min(run/mostRun, mostFallFactor*d.usualFall(b)))
			}
			b.leastFall = max(b.leastFall, p.endLabelRoom())
			if p.isCutAt(d, b) {
				b.leastFall = max(b.leastFall, leastFlatLength)
			}
		}
	}
}

// endLabelRoom returns the height that a piece needs for the labels by its ends.
func (p *piece) endLabelRoom() (height float64) {
	const pad = 10
	for side, e := range [2]*end{p.top, p.bottom} {
		if isNode(p.items[side]) && e.Label.H > 0 {
			height += e.Label.H + pad
		}
	}
	return height
}

// isCutAt reports whether a piece is all that may show between a frame on which its edge is cut and the next band.
func (p *piece) isCutAt(d *drawing, above *band) bool {
	return p.top.Clip != NoGroup && d.frames[p.top.Clip].last == above ||
		p.bottom.Clip != NoGroup && d.frames[p.bottom.Clip].first.index == above.index+1
}
