package flow

import (
	"cmp"
	"math"
	"slices"
)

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
		p.track = 0
		if p.isUpright() {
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
