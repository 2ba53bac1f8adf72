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

// trackBadTangles gives tracks to the tangles that are hard to read, and reports whether there were any.
func (d *drawing) trackBadTangles() (found bool) {
	if d.Shape != Curved {
		return false
	}
	for _, b := range d.bands {
		for k := range b.tangles {
			t, fall := &b.tangles[k], d.bands[b.index+1].y[0]-b.y[1]
			if t.tracked || !isHardToRead(t.pieces, fall) {
				continue
			}
			found, t.tracked = true, true
			// Tracks take height too.
			tallest := min(mostCureFactor*d.RowSep, max(mostFallFactor*d.usualFall(b), b.lead()+d.bands[b.index+1].lead()+trackPitch*float64(len(t.pieces))))
			for fall *= cureStep; fall <= tallest && t.tracked && t.cures < mostCures; fall *= cureStep {
				if !isHardToRead(t.pieces, fall) {
					t.fall, t.cures, t.tracked = fall, t.cures+1, false
				}
			}
		}
	}
	return found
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

// A run is the pieces on one stretch of a track: one, or those of a trunk.
type run struct {
	pieces    []*piece
	low, high float64
	below     []*run // the runs that must lie below it
	waiting   int
	track     int
}

// mustLieAbove returns how much it matters that p's track is above q's: 2 if their upright parts would else overlap,
// and 1 if they would cross twice for nothing.
func mustLieAbove(p, q *piece) int {
	p0, p1, q0, q1 := p.points[0].home, p.points[1].home, q.points[0].home, q.points[1].home
	switch {
	case math.Abs(p0-q1) < clash:
		return 2
	case p0 == q0 && p1 == q1:
		return 0
	case p0 < p1 && q0 < q1 && q0 <= p0 && q1 <= p1, p0 > p1 && q0 > q1 && q0 >= p0 && q1 >= p1:
		return 1
	}
	return 0
}

// assignTracks is channel routing by the left-edge method under vertical constraints (Hashimoto and Stevens, 1971). It
// returns the number of tracks.
func assignTracks(pieces []*piece) (tracks int) {
	runs := runsOf(pieces)
	for i, r := range runs {
		for _, s := range runs[i+1:] {
			if s.low > r.high+clash {
				break
			}
			above, below := 0, 0
			for _, p := range r.pieces {
				for _, q := range s.pieces {
					above, below = max(above, mustLieAbove(p, q)), max(below, mustLieAbove(q, p))
				}
			}
			if above == 2 && below == 2 {
				s.pieces[0].dodge(r.pieces[0])
			}
			if above > 0 && above >= below {
				r.below, s.waiting = append(r.below, s), s.waiting+1
			} else if below > 0 {
				s.below, r.waiting = append(s.below, r), r.waiting+1
			}
		}
	}
	for len(runs) > 0 {
		tracks++
		least := slices.MinFunc(runs, func(r, s *run) int { return r.waiting - s.waiting }).waiting // above 0 in a cycle
		var laid []*run
		for _, r := range runs {
			if r.waiting <= least && (laid == nil || least <= 0 && r.low > laid[len(laid)-1].high+trackPitch) {
				r.track, laid = tracks, append(laid, r)
			}
		}
		for _, r := range laid {
			for _, p := range r.pieces {
				p.track = tracks
			}
			for _, s := range r.below {
				s.waiting--
			}
		}
		runs = slices.DeleteFunc(runs, func(r *run) bool { return r.track > 0 })
	}
	return tracks
}

// chooseCuts rounds the turns of a small tangle widely. A piece that runs beside a short one turns nearly as tightly as
// that, or they would touch.
func (t *tangle) chooseCuts() {
	const fewTracks, widestCut, mostDifference = 5, 40, 8
	for _, p := range t.pieces {
		p.cut = wideCut
		if t.tracks <= fewTracks {
			p.cut = min(widestCut, math.Abs(p.points[0].home-p.points[1].home)/2)
		}
	}
	for round := 0; round < fewTracks && t.tracks <= fewTracks; round++ {
		for i, p := range t.pieces {
			_, high := p.stretch()
			for _, q := range t.pieces[i+1:] {
				if low, _ := q.stretch(); low > high {
					break
				}
				if p.track > 0 && q.track > 0 && mustLieAbove(p, q)+mustLieAbove(q, p) > 0 {
					p.cut, q.cut = min(p.cut, q.cut+mostDifference), min(q.cut, p.cut+mostDifference)
				}
			}
		}
	}
}

func runsOf(pieces []*piece) (runs []*run) {
	trunks := map[int]*run{}
	for _, p := range pieces {
		if p.track = 0; p.isUpright() {
			continue
		}
		low, high := min(p.points[0].home, p.points[1].home), max(p.points[0].home, p.points[1].home)
		r := trunks[p.meetingTrunk()]
		if r == nil {
			r = &run{low: low, high: high}
			runs = append(runs, r)
		}
		r.pieces, r.low, r.high = append(r.pieces, p), min(r.low, low), max(r.high, high)
		if p.meetingTrunk() != 0 {
			trunks[p.meetingTrunk()] = r
		}
	}
	slices.SortStableFunc(runs, func(r, s *run) int { return cmp.Compare(r.low, s.low) })
	return runs
}

// dodge moves one end of two pieces that swap places, where p will lie below q, so that p's upright part from the top
// misses q's to the bottom.
func (p *piece) dodge(q *piece) {
	const step = 2 * clash
	for _, try := range [2]struct {
		mover, other *piece
		side         int
	}{{p, q, 0}, {q, p, 1}} {
		e, pt := [2]*end{try.mover.top, try.mover.bottom}[try.side], try.mover.points[try.side]
		if !isNode(try.mover.items[try.side]) {
			continue
		}
		for _, way := range [2]float64{1, -1} {
			x := try.other.points[1-try.side].home + way*step
			shift := x - pt.home
			if -e.slide[0] <= shift && shift <= e.slide[1] && (pt.left == nil || x-pt.left.home >= clash) && (pt.right == nil || pt.right.home-x >= clash) {
				pt.home, e.anchor.X = x, e.anchor.X+shift
				return
			}
		}
	}
}
