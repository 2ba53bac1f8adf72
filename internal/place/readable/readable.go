// Package readable draws IC-planar graphs for people: with even edges, open angles and room for every box,
// while edges stay straight and cross squarely.
//
// It searches embeddings by the energy of their drawings (search.go, moves.go), lowers that energy by steps that cannot
// change the embedding (energy.go), then turns the best drawing to the page and fits the boxes in (finish.go).
package readable

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/place/pack"
	"icconv/verify"
)

// ErrTooLarge means that boxes would need more room than floating-point coordinates can describe.
var ErrTooLarge = errors.New("its parts nest too deeply for a drawing with boxes to fit floating-point coordinates")

const (
	// farthest keeps hundredths of a point exact in a float64, and in the decimals that stand for it.
	farthest = 2e12
)

// Draw places the vertices of p, which must have an embedding and no groups. The result is checked exactly: no two
// crossings share a vertex, each is within 0.1° of square, and no box touches another or an edge. If ctx ends, the
// search is cut short and the result still holds. For a NIC-planar embedding crossings may share one vertex, and the
// error may be [ErrNotSquare].
func Draw(ctx context.Context, p *arrange.Problem) (*arrange.Result, error) {
	parts := split(p)
	result := &arrange.Result{Positions: make([]geom.Point, p.Graph.N)}
	boxes, sizes := make([]geom.Rect, len(parts)), make([]geom.Size, len(parts))
	done, worstWaste := 0, 0.0
	for i, c := range parts {
		progress := func(share float64) {
			if p.Progress != nil {
				p.Progress((float64(done) + share*float64(c.n)) / float64(p.Graph.N))
			}
		}
		// Many components share the effort that a few would get.
		effort := cmp.Or(p.Effort, 1) * min(1, float64(max(c.n, 100))/float64(p.Graph.N))
		roomy := float64(c.n) * c.unit * c.unit
		at, err := c.draw(ctx, p, effort, progress)
		if err != nil {
			return nil, err
		}
		boxes[i] = geom.RectAround(at[0], geom.Size{})
		for j, v := range c.vertices {
			result.Positions[v] = at[j]
			boxes[i] = boxes[i].Union(geom.RectAround(at[j], geom.Size{W: 2 * c.half[j].W * c.unit, H: 2 * c.half[j].H * c.unit}))
		}
		sizes[i], done = boxes[i].Size(), done+c.n
		if c.n > 2 {
			worstWaste = max(worstWaste, sizes[i].W*sizes[i].H/roomy)
		}
	}
	centres, bottom := pack.Boxes(sizes, arrange.ComponentGap), 0.0
	for i, centre := range centres {
		bottom = min(bottom, centre.Y-sizes[i].H/2)
	}
	for i, c := range parts {
		shift := hundredths(centres[i].Sub(boxes[i].Centre()).Sub(geom.Point{Y: bottom}))
		for _, v := range c.vertices {
			result.Positions[v] = hundredths(result.Positions[v].Add(shift))
		}
	}
	if worstWaste > 100 {
		result.Notes = append(result.Notes, fmt.Sprintf("the drawing is large, %.3g times the usual area: cycles nest deeply or many edges meet, "+
			"and every box needs room between straight edges; the rac layout draws dots on a page of normal size", worstWaste/1.5))
	}
	return result, nil
}

func hundredths(p geom.Point) geom.Point {
	return geom.Point{X: math.Round(p.X*100) / 100, Y: math.Round(p.Y*100) / 100}
}

// draw returns the checked positions of one component, in points.
func (c *part) draw(ctx context.Context, p *arrange.Problem, effort float64, progress func(float64)) ([]geom.Point, error) {
	if c.n == 1 {
		return []geom.Point{{}}, nil
	}
	if at := c.layered(c.flow); at != nil && c.certify(p, at, 0) {
		return at, nil
	}
	if at := c.tiled(); at != nil && c.certify(p, at, 0) {
		return at, nil
	}
	c.findPairs(ctx)
	c.makeRoom()
	searching, stop := searchTime(ctx)
	defer stop()
	workers := [2]*worker{newWorker(searching, c, p.Seed, 0), newWorker(searching, c, p.Seed, 1)}
	pl := planFor(c, effort)
	found := search(workers, c.mapOf(c.firstEmbedding(workers[0])), pl, progress)
	var mesh *candidate
	if c.class == icplanar.ClassIC && (len(found) == 0 || c.n > 60 && len(c.edges) >= c.n && workers[0].tightest(found[0]) < 0.1) {
		mesh = workers[0].fromMesh()
		grid := mesh.clone()
		if grid != nil && (c.free.rotation || len(found) == 0 || grid.keeps(found[0], c)) {
			workers[0].settle(grid, pl.settling, 1e-3)
			found = append(found, grid)
			slices.SortStableFunc(found, compare)
		}
	}
	progress(0.8)
	workers[0].ctx, workers[1].ctx = ctx, ctx
	// The runners-up are for when the check fails, which is rare.
	const mostTries = 3
	for try := 0; try < mostTries && len(found) > 0; try++ {
		count := 1
		for count < min(len(found), pl.finalists) && found[count].g.crossings() == found[0].g.crossings() && ctx.Err() == nil {
			count++
		}
		for _, result := range finishAll(workers, found[:count], p.Upright, pl.settling/2) {
			for _, at := range [2][]geom.Point{workers[0].aligned(result, result.at[:c.n]), result.at[:c.n]} {
				if at != nil && c.certify(p, at, result.g.crossings()) {
					return at, nil
				}
			}
		}
		found = found[count:]
	}
	if c.class != icplanar.ClassIC {
		return nil, ErrNotSquare
	}
	return c.lastResort(ctx, p, workers[0], mesh)
}

// searchTime returns the part of the time left that the search may take. Unless the boxes are then fitted in, the only
// valid drawing is a vastly enlarged one.
func searchTime(ctx context.Context) (context.Context, context.CancelFunc) {
	const share = 0.6
	deadline, limited := ctx.Deadline()
	if !limited {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}

// certify rounds at to hundredths and checks every promise exactly.
func (c *part) certify(p *arrange.Problem, at []geom.Point, crossings int) bool {
	in := verify.Input{Points: at}
	for j, v := range c.vertices {
		at[j] = hundredths(at[j])
		if !(max(math.Abs(at[j].X), math.Abs(at[j].Y)) < farthest) {
			return false
		}
		in.Sizes = append(in.Sizes, geom.Size{W: p.Sizes[v].W + 2, H: p.Sizes[v].H + 2})
	}
	for _, e := range c.edges {
		in.Edges = append(in.Edges, e.ends)
	}
	report, err := verify.Drawing(context.Background(), in, verify.Options{Tolerance: 0.09})
	if err != nil || !c.inClass(report) || report.RightAngled != verify.Yes || report.CrossingCount > crossings ||
		report.BoxOverlapCount+report.PiercedCount > 0 || report.BoxesTruncated {
		return false
	}
	return c.free.crossings || icplanar.SameCrossings(report.Crossings, c.embedding.Crossings)
}
