package families

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"icconv/families/internal/sat"
	"icconv/icplanar"
	"icconv/internal/limits"
)

// The errors of [SATGraph.Solve].
var (
	ErrUnsatisfiable = sat.ErrUnsatisfiable
	ErrUndecided     = sat.ErrUndecided
)

// A SATGraph has an IC-planar drawing with its rotation exactly if its formula can be satisfied (Theorem 5).
type SATGraph struct {
	// Rotation lists each vertex's neighbours counter-clockwise.
	Rotation [][]int
	// Names say which part of which gadget each vertex is.
	Names []string

	formula     *planeFormula
	kites       []icplanar.Crossing
	variables   []variableGadget
	clauses     []cell
	occurrences []occurrence
}

// An occurrence is an edge of the formula's graph: a rope from the variable to the clause, across a barrier.
type occurrence struct {
	from, to *primary
	barrier  []icplanar.Edge // in the order of the rope
}

// SAT returns the graph of a planar 3-SAT formula. A clause has one to three literals: v for the variable v, which
// counts from 1, and −v for its negation. Faults are reported as [ErrNotPlanar] or a [*ClauseError].
func SAT(clauses [][]int) (*SATGraph, error) {
	f, err := drawFormula(clauses)
	if err != nil {
		return nil, err
	}
	return assemble(f, workingLengths)
}

func assemble(f *planeFormula, lengths lengths) (*SATGraph, error) {
	// A barrier must be too wide for an outer membrane, which takes one crossing more than it has ropes.
	width := 0
	for v := range f.variables {
		width = max(width, len(f.around[v])+2)
	}
	// This counts each free vertex with the two under it, and rounds the gadgets up.
	if size := len(f.edges)*(8*width+60) + 75*len(f.variables) + 6*f.clauses; size > limits.Vertices {
		return nil, fmt.Errorf("%w: the graph would have about %d vertices, and the limit is %d", limits.ErrExceeded, size, limits.Vertices)
	}
	a := &assembly{lengths: lengths}
	g := &SATGraph{formula: f, variables: make([]variableGadget, len(f.variables)), clauses: make([]cell, f.clauses),
		occurrences: make([]occurrence, len(f.edges))}

	// Each face gets a mesh. Walking with the face on the right passes that mesh's free vertices from left to right.
	var bases []*base
	posts := make([][]int, 2*len(f.edges)) // by dart: the ends of its barrier in the face on its right
	for start := range posts {
		if posts[start] != nil {
			continue
		}
		b := &base{name: fmt.Sprintf("f%d", len(bases)+1)}
		bases = append(bases, b)
		for dart := start; posts[dart] == nil; dart = f.next[dart^1] {
			for range width {
				posts[dart] = append(posts[dart], a.freeVertex(b))
			}
			if v := f.tail(dart ^ 1); dart^1 == f.around[v][len(f.around[v])-1] {
				g.addGadget(a, b, v)
			}
		}
	}
	for i := range g.occurrences {
		o := &g.occurrences[i]
		for j := range width {
			o.barrier = append(o.barrier, a.join(posts[2*i][j], posts[2*i+1][width-1-j], 1, "").edge(0))
		}
		o.from.rope = a.join(o.from.vertex, o.to.vertex, a.rope(width), a.names[o.from.vertex]+".r")
		o.to.rope = o.from.rope
	}
	for _, b := range bases {
		if err := a.mesh(b); err != nil {
			return nil, err
		}
	}
	a.orderPrimaries()
	g.Rotation, g.Names, g.kites = a.rotation, a.names, a.kites
	return g, nil
}

// addGadget puts the gadget of a vertex of the formula into the corner after its last dart. From there its darts
// come clockwise, which is from left to right.
func (g *SATGraph) addGadget(a *assembly, b *base, v int) {
	f := g.formula
	darts := slices.Clone(f.around[v])
	slices.Reverse(darts)
	if c := v - len(f.variables); c >= 0 {
		g.clauses[c] = a.clause(b, fmt.Sprintf("c%d", c+1), len(darts))
		for i, dart := range darts {
			g.occurrences[dart/2].to = g.clauses[c].primaries[i]
		}
		return
	}
	var negated []bool
	for _, dart := range darts {
		negated = append(negated, f.negated[dart/2])
	}
	g.variables[v] = a.variable(b, fmt.Sprintf("x%d", f.variables[v]), negated)
	for i, dart := range darts {
		g.occurrences[dart/2].from = g.variables[v].ends[i]
	}
}

// conflictsPerEffort lets the search for an assignment last some tens of seconds.
const conflictsPerEffort = 200_000

// Solve finds a satisfying assignment, and returns the embedding that it gives. Effort multiplies the budget of that
// search; 0 means 1.
func (g *SATGraph) Solve(ctx context.Context, effort float64) (*icplanar.Embedding, error) {
	f := g.formula
	clauses := make([][]sat.Literal, f.clauses)
	for i, e := range f.edges {
		c, literal := int(e[1])-len(f.variables), 2*int(e[0])
		if f.negated[i] {
			literal++
		}
		clauses[c] = append(clauses[c], literal)
	}
	values, err := sat.Solve(ctx, len(f.variables), clauses, int(min(cmp.Or(effort, 1)*conflictsPerEffort, 1<<30)))
	if err != nil {
		return nil, err
	}
	return icplanar.EmbedRotation(g.Rotation, g.crossings(values))
}

// crossings draws each gadget for values that satisfy the formula. A true literal's rope begins OUT and ends IN.
func (g *SATGraph) crossings(values []bool) []icplanar.Crossing {
	crossings := slices.Clone(g.kites)
	out := map[*primary]bool{}
	// crossed counts each path's crossings so far, by its first edge. They are made in their order along it.
	crossed := map[icplanar.Edge]int{}
	nextSlot := func(p path) icplanar.Edge {
		crossed[p.edge(0)]++
		return p.slot(crossed[p.edge(0)] - 1)
	}
	cross := func(p path, e icplanar.Edge) { crossings = append(crossings, icplanar.Crossing{nextSlot(p), e}) }
	// drawMembrane asks sideways for the edge to cross on a path to the left or right of a vertex that is IN.
	drawMembrane := func(c cell, sideways func(p path) icplanar.Edge) {
		for _, p := range c.primaries {
			if out[p] {
				for _, leg := range p.legs {
					cross(c.membrane, leg.edge(0))
				}
				continue
			}
			if p.left != nil {
				cross(c.membrane, sideways(p.left))
			}
			if p.rope != nil {
				cross(c.membrane, nextSlot(p.rope))
			}
			if p.right != nil {
				cross(c.membrane, sideways(p.right))
			}
		}
	}
	for v, gadget := range g.variables {
		startsRope := map[int]bool{}
		for _, p := range gadget.ends {
			startsRope[p.vertex] = true
		}
		sideways := func(p path) icplanar.Edge {
			switch {
			case p[0] == gadget.outer[0]:
				return nextSlot(p)
			case startsRope[p[0]]:
				return p.edge(1)
			}
			return p.edge(0)
		}
		for i, c := range gadget.cells {
			out[c.primaries[0]], out[c.primaries[1]] = values[v], !values[v]
			drawMembrane(c, sideways)
			if i > 0 && i <= len(gadget.ends) {
				cross(gadget.outer, nextSlot(gadget.ends[i-1].rope))
			}
		}
	}
	for _, o := range g.occurrences {
		out[o.to] = !out[o.from]
		for _, e := range o.barrier {
			cross(o.from.rope, e)
		}
	}
	for _, c := range g.clauses {
		drawMembrane(c, nil)
	}
	return crossings
}
