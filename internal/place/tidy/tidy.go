// Package tidy finishes a drawing as a person would. [Arrange] mirrors it and orders its interchangeable parts as
// they were written. [Align] lines up what is nearly in line.
//
// The aims, and the greedy way of adding one constraint at a time, follow Kieffer, Dwyer, Marriott and Wybrow,
// "HOLA: Human-like Orthogonal Network Layout" (2016).
package tidy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
)

const (
	// precision, in points, is well below the hundredths that positions are rounded to.
	precision = 1e-3
	// mostSweeps is how often a rule may be imposed for one wish. Rules that need more contradict each other, or nearly.
	mostSweeps = 60
	// mostPushes is how often things may be pushed aside for one wish.
	mostPushes = 8
	// The work allowed, in vertices and contacts looked at: a base, and more for each vertex and edge.
	baseWork, workEach = 1_000_000, 300
)

// Options steer [Align].
type Options struct {
	// Reach is how far a vertex may move in all, as a share of the median edge. 0 means [UsualReach].
	Reach float64
	// Square lists the crossings that are square and must stay so.
	Square []icplanar.Crossing
	// Still, unless nil, marks the vertices that must not move.
	Still []bool
}

// UsualReach is about the most that still leaves a drawing the same picture.
const UsualReach = 0.36

// Align moves the vertices of a drawing a little, so that near rows, columns, straight chains and even fans become
// exact, and rounds them to hundredths. No vertex passes through an edge, and no clearance or angle that is already
// small gets smaller. The caller refits the groups' boxes. A drawing too dense to tidy in linear time is left alone.
func Align(ctx context.Context, p *arrange.Problem, r *arrange.Result, opts Options) {
	if len(p.Graph.Edges) == 0 || ctx.Err() != nil {
		return
	}
	at := r.Positions
	d := newDrawing(p, at, opts)
	if !d.guard.survey(ctx, d, r.Groups) {
		return
	}
	for _, x := range opts.Square {
		d.attach(&rule{vertices: []int{x[0][0], x[0][1], x[1][0], x[1][1]}, shape: squareCrossing{}})
	}
	for _, batch := range d.wishes() {
		if d.work < 0 || ctx.Err() != nil {
			break
		}
		d.grant(batch)
	}
	for v, q := range at {
		at[v] = geom.Point{X: math.Round(q.X*100) / 100, Y: math.Round(q.Y*100) / 100}
	}
	for axis, lines := range d.line {
		for v, line := range lines {
			if line != nil {
				*coordinate(&at[v], axis) = *coordinate(&at[line.vertices[0]], axis)
			}
		}
	}
}

// A drawing is positions under a growing set of rules.
type drawing struct {
	*arrange.Problem
	at, home []geom.Point
	still    []bool
	around   [][]arm // by vertex, counter-clockwise
	reach    float64
	work     int // left

	rules [][]*rule  // by vertex
	line  [2][]*rule // by axis and vertex: the rule that gives it the coordinate of others, or nil
	guard guard

	// The trial under way.
	moved   []int
	before  []geom.Point // by entry of moved
	isMoved []bool
	scratch []geom.Point
}

// An arm is an edge as seen from one end.
type arm struct{ to, edge int }

// A rule holds some vertices in a shape.
type rule struct {
	vertices []int
	shape    shape
	queued   bool
	retired  bool // a longer line includes it
}

func newDrawing(p *arrange.Problem, at []geom.Point, opts Options) *drawing {
	n := p.Graph.N
	d := &drawing{Problem: p, at: at, home: slices.Clone(at), still: opts.Still, around: armsOf(p), rules: make([][]*rule, n),
		line: [2][]*rule{make([]*rule, n), make([]*rule, n)}, isMoved: make([]bool, n), work: baseWork + workEach*(n+len(p.Graph.Edges))}
	for v, arms := range d.around {
		sortBy(arms, func(a arm) float64 { return angleOf(at[a.to].Sub(at[v])) })
	}
	lengths := make([]float64, len(p.Graph.Edges))
	for e, ends := range p.Graph.Edges {
		lengths[e] = at[ends[0]].Sub(at[ends[1]]).Len()
	}
	slices.Sort(lengths)
	d.reach = cmp.Or(opts.Reach, UsualReach) * lengths[len(lengths)/2]
	return d
}

func armsOf(p *arrange.Problem) [][]arm {
	arms := make([][]arm, p.Graph.N)
	for e, ends := range p.Graph.Edges {
		arms[ends[0]], arms[ends[1]] = append(arms[ends[0]], arm{ends[1], e}), append(arms[ends[1]], arm{ends[0], e})
	}
	return arms
}

func (d *drawing) attach(r *rule) {
	for _, v := range r.vertices {
		d.rules[v] = append(slices.DeleteFunc(d.rules[v], func(old *rule) bool { return old.retired }), r)
	}
}

// grant makes the wishes into rules if the drawing can keep them all, and otherwise tries them singly.
func (d *drawing) grant(batch []wish) {
	var added []*rule
	for _, w := range batch {
		if r := d.ruleFor(w); r != nil {
			added = append(added, r)
			d.attach(r)
		}
	}
	keep := d.reconcile(added)
	for i, v := range d.moved {
		if !keep {
			d.at[v] = d.before[i]
		}
		d.isMoved[v] = false
	}
	if !keep {
		d.guard.follow(d, d.moved)
	}
	d.moved, d.before = d.moved[:0], d.before[:0]
	for _, r := range added {
		r.retired = !keep
		if line, isLine := r.shape.(inLine); isLine && keep {
			d.adoptLine(r, line.axis)
		}
	}
	for i := 0; i < len(batch) && len(batch) > 1 && !keep && d.work > 0; i++ {
		d.grant(batch[i : i+1])
	}
}

// reconcile imposes new rules, and pushes aside what is then too close. It reports whether all rules and limits hold.
func (d *drawing) reconcile(disturbed []*rule) bool {
	for round := 0; d.solve(disturbed); round++ {
		d.guard.follow(d, d.moved)
		broken, mendable := d.guard.broken(d)
		if len(broken) == 0 || !mendable || round == mostPushes {
			return len(broken) == 0
		}
		disturbed = nil
		for _, l := range broken {
			for i, step := range d.guard.remedy(l) {
				v := int([...]int32{l.a, l.b, l.c}[i])
				if step == (geom.Point{}) {
					continue
				}
				if !d.move(v, d.at[v].Add(step)) {
					return false
				}
				d.guard.refit(d, v)
				disturbed = append(disturbed, d.rules[v]...)
			}
		}
		disturbed = slices.DeleteFunc(disturbed, func(r *rule) bool { return r.retired })
	}
	return false
}

// ruleFor returns nil for a wish that a rule covers already. A line takes in the lines that it meets.
func (d *drawing) ruleFor(w wish) *rule {
	line, isLine := w.shape.(inLine)
	if !isLine {
		return &rule{vertices: w.vertices, shape: w.shape}
	}
	vertices := d.withLines(w.vertices, line.axis)
	if known := d.line[line.axis][vertices[0]]; known != nil && len(known.vertices) == len(vertices) {
		return nil
	}
	return &rule{vertices: vertices, shape: line}
}

func (d *drawing) withLines(vertices []int, axis int) (all []int) {
	var last *rule
	for _, v := range vertices {
		if line := d.line[axis][v]; line == nil {
			all = append(all, v)
		} else if line != last {
			all, last = append(all, line.vertices...), line
		}
	}
	d.work -= len(all)
	slices.Sort(all)
	return slices.Compact(all)
}

func (d *drawing) adoptLine(r *rule, axis int) {
	whole := &rule{vertices: d.withLines(r.vertices, axis), shape: r.shape}
	r.retired = true
	for _, v := range whole.vertices {
		if old := d.line[axis][v]; old != nil {
			old.retired = true
		}
		d.line[axis][v] = whole
	}
	d.attach(whole)
}

// solve imposes the given rules, and again every rule that this disturbs, until all hold: the method of alternating
// projections. It reports whether that ended with every vertex within reach.
func (d *drawing) solve(added []*rule) bool {
	queue := slices.Clone(added)
	ok, end := true, 0 // end is that of the current sweep
	shift := func(by *rule, v int, to geom.Point) {
		if step := to.Sub(d.at[v]); step.Dot(step) < precision*precision {
			return
		}
		ok = d.move(v, to) && ok
		for _, other := range d.rules[v] {
			if other != by && !other.queued && !other.retired {
				other.queued, queue = true, append(queue, other)
			}
		}
	}
	for i, sweeps := 0, 0; i < len(queue); i++ {
		if i == end {
			sweeps, end = sweeps+1, len(queue)
		}
		r := queue[i]
		r.queued = false
		ok = ok && sweeps <= mostSweeps && d.work > 0
		if !ok {
			continue
		}
		d.scratch, d.work = d.scratch[:0], d.work-len(r.vertices)
		for _, v := range r.vertices {
			d.scratch = append(d.scratch, d.at[v])
		}
		r.shape.impose(d.scratch)
		// A straight path would pull the lines across it along only by halves, so it moves them whole.
		_, drags := r.shape.(straight)
		for j, v := range r.vertices {
			shift(r, v, d.scratch[j])
			for axis := 0; axis < len(d.line) && drags && ok; axis++ {
				line, to := d.line[axis][v], *coordinate(&d.at[v], axis)
				if line == nil || j > 0 && d.line[axis][r.vertices[j-1]] == line || j == 0 && d.line[axis][r.vertices[1]] == line {
					continue
				}
				d.work -= len(line.vertices)
				for _, u := range line.vertices {
					at := d.at[u]
					*coordinate(&at, axis) = to
					shift(nil, u, at)
				}
			}
		}
	}
	return ok
}

// move puts v elsewhere on trial, and reports whether it may go there.
func (d *drawing) move(v int, to geom.Point) bool {
	if !d.isMoved[v] {
		d.isMoved[v], d.moved, d.before = true, append(d.moved, v), append(d.before, d.at[v])
	}
	d.at[v] = to
	return to.Sub(d.home[v]).Len() <= d.reach && (d.still == nil || !d.still[v])
}
