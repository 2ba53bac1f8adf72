// Package general lays out the graphs that come with no guarantee from theory: those that are
// not known to be IC-planar, and those with groups.
//
// It cuts the problem into pieces that no edge connects, from the innermost groups outwards.
// Each piece is drawn alone and packed beside its siblings, and a group with no edge through
// its outline is from then on a plain box.
package general

import (
	"context"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/arrange"
	"icconv/internal/place/pack"
	"icconv/internal/place/tidy"
)

// Draw places the vertices and groups of p. No two boxes overlap unless one is a group around
// the other, and every group has a free strip for its title. If ctx ends, Draw returns the
// drawing that it has reached, which keeps those promises.
func Draw(ctx context.Context, p *arrange.Problem) (*arrange.Result, error) {
	d := &drawer{forest: newForest(p), problem: p}
	d.finished = make([]bool, len(d.parts))
	d.directed = slices.ContainsFunc(p.Edges, func(e arrange.EdgeNeeds) bool { return e.Sense() != 0 })
	d.size = d.page + d.links
	for i := len(d.scopes) - 1; i >= 0; i-- {
		d.drawScope(ctx, d.scopes[i])
	}
	result := d.result()
	tidy.Align(ctx, p, result, tidy.Options{Still: d.finished})
	d.fitGroups(result)
	if err := check(p, result); err != nil {
		return nil, err
	}
	return result, nil
}

type drawer struct {
	*forest
	problem    *arrange.Problem
	directed   bool
	placed     []int  // in the order of drawing
	finished   []bool // by vertex or group: it is in a piece that came tidy, with square crossings
	size, done int    // parts and links: in all, and drawn
}

// drawScope draws and packs the loose children of a group or of the page.
func (d *drawer) drawScope(ctx context.Context, scope int) {
	tied, loose := d.split(scope)
	if len(loose) == 0 {
		return
	}
	pieces, sizes := make([]*piece, len(loose)), make([]geom.Size, len(loose))
	for i, roots := range loose {
		pieces[i] = d.newPiece(roots)
		d.drawPiece(ctx, pieces[i])
		sizes[i] = pieces[i].bounds.Size()
	}
	gap := float64(arrange.BoxGap)
	if scope == d.page {
		gap = arrange.ComponentGap
	}
	centres := pack.Boxes(sizes, gap)
	box := geom.RectAround(centres[0], sizes[0])
	for i := range centres {
		box = box.Union(geom.RectAround(centres[i], sizes[i]))
	}

	frame := scope
	if len(tied) > 0 {
		frame = len(d.parts)
		d.parts = append(d.parts, part{parent: scope})
		tied = append(tied, frame)
	} else {
		box = d.parts[scope].border.Around(box)
	}
	d.parts[scope].children, d.parts[frame].size = tied, box.Size()
	for i, piece := range pieces {
		shift := centres[i].Sub(piece.bounds.Centre()).Sub(box.Centre())
		for b, id := range piece.parts {
			d.parts[id].frame, d.parts[id].offset = frame, piece.centres[b].Add(shift)
			d.placed = append(d.placed, id)
		}
	}
}

// result adds up the offsets.
func (d *drawer) result() *arrange.Result {
	centres := make([]geom.Point, len(d.parts))
	centres[d.page] = geom.Point{X: d.parts[d.page].size.W / 2, Y: d.parts[d.page].size.H / 2}
	for i := len(d.placed) - 1; i >= 0; i-- {
		part := &d.parts[d.placed[i]]
		centres[d.placed[i]] = centres[part.frame].Add(part.offset)
	}
	boxes := make([]geom.Rect, d.page)
	for i := range boxes {
		centres[i] = geom.Point{X: math.Round(centres[i].X*100) / 100, Y: math.Round(centres[i].Y*100) / 100}
		boxes[i] = geom.RectAround(centres[i], d.parts[i].room())
	}
	n := d.problem.Graph.N
	r := &arrange.Result{Positions: centres[:n:n], Groups: boxes[n:]}
	d.fitGroups(r)
	return r
}

// fitGroups fits each group's box around its members.
func (d *drawer) fitGroups(r *arrange.Result) {
	n := d.problem.Graph.N
	boxes := append(make([]geom.Rect, n, d.page), r.Groups...)
	for v, centre := range r.Positions {
		boxes[v] = geom.RectAround(centre, d.parts[v].room())
	}
	for i := len(d.scopes) - 1; i > 0; i-- {
		scope := d.scopes[i]
		inside := members(d.problem, scope-n)
		content := boxes[inside[0]]
		for _, member := range inside {
			content = content.Union(boxes[member])
		}
		boxes[scope] = d.parts[scope].border.Around(content)
	}
	r.Groups = boxes[n:]
}

// members lists the parts directly inside group g.
func members(p *arrange.Problem, g int) []int {
	inside := append([]int(nil), p.Groups[g].Vertices...)
	for _, inner := range p.Groups[g].Groups {
		inside = append(inside, p.Graph.N+inner)
	}
	return inside
}
