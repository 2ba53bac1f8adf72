package icplanar

import (
	"cmp"
	"context"
	"slices"

	"icconv/internal/planar/blocks"
)

// Explain shrinks g, which must be known to be outside the class, to a subgraph that is outside too, and returns the indices
// of its edges in order. If minimal is true, it is proved that no further edge can go. Each of its many searches has a
// twentieth of the budget.
func Explain(ctx context.Context, g Graph, opts Options) (edges []int, minimal bool, err error) {
	if _, err := g.neighbours(); err != nil {
		return nil, false, err
	}
	return shrink(ctx, g, opts, func(sub Graph, opts Options) (Result, error) { return Check(ctx, compact(sub), opts) })
}

// ExplainRotation is [Explain] for the question of [CheckRotation]. The edges are those of [Embedding.Graph].
func ExplainRotation(ctx context.Context, rotation [][]int, opts Options) (edges []int, minimal bool, err error) {
	if _, _, err := mapOf(rotation); err != nil {
		return nil, false, err
	}
	return shrink(ctx, (&Embedding{Rotation: rotation}).Graph(), opts, func(sub Graph, opts Options) (Result, error) {
		kept, restricted := blocks.Neighbours(sub.N, sub.Edges), make([][]int, sub.N)
		keptFrom := make([]int, sub.N)
		for u, around := range rotation {
			for _, v := range kept[u] {
				keptFrom[v] = u + 1
			}
			restricted[u] = slices.DeleteFunc(slices.Clone(around), func(v int) bool { return keptFrom[v] != u+1 })
		}
		return CheckRotation(ctx, restricted, opts)
	})
}

// compact drops the vertices without edges.
func compact(g Graph) Graph {
	name := map[int]int{}
	for i, e := range g.Edges {
		for side, v := range e {
			if _, known := name[v]; !known {
				name[v] = len(name)
			}
			g.Edges[i][side] = name[v]
		}
	}
	return Graph{len(name), g.Edges}
}

// shrink deletes edges in ever smaller batches, those at vertices of low degree first, while the answer stays no.
func shrink(ctx context.Context, g Graph, opts Options, check func(Graph, Options) (Result, error)) ([]int, bool, error) {
	around := blocks.Neighbours(g.N, g.Edges)
	weakest := func(e int) int { return min(len(around[g.Edges[e][0]]), len(around[g.Edges[e][1]])) }
	kept := make([]int, len(g.Edges))
	for e := range kept {
		kept[e] = e
	}
	slices.SortStableFunc(kept, func(e, f int) int { return weakest(e) - weakest(f) })
	effort, minimal := cmp.Or(opts.Effort, 1), true
	for batch := max(1, len(kept)/2); batch > 0; batch /= 2 {
		// A large batch that is hard to judge is not worth waiting for.
		each := Options{Class: opts.Class, Seed: opts.Seed, Effort: effort / 20 / float64(min(batch*batch, 50))}
		for at := 0; at < len(kept); {
			trial := slices.Delete(slices.Clone(kept), at, min(at+batch, len(kept)))
			sub := Graph{N: g.N}
			for _, e := range trial {
				sub.Edges = append(sub.Edges, g.Edges[e])
			}
			result, err := check(sub, each)
			if err != nil || ctx.Err() != nil {
				slices.Sort(kept)
				return kept, false, err
			}
			if result.Verdict.No() {
				kept = trial
			} else {
				at, minimal = at+batch, minimal && (batch > 1 || result.Verdict != Unknown)
			}
			if opts.Progress != nil {
				opts.Progress(1 - float64(len(kept))/float64(len(g.Edges)))
			}
		}
	}
	slices.Sort(kept)
	return kept, minimal, nil
}
