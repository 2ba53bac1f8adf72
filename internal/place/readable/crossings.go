package readable

import (
	"icconv/icplanar"
	"icconv/internal/grid/augment"
	crossingsearch "icconv/internal/planar/search"
)

// A chooser finds other sets of crossings that are as few as the known one. Local moves seldom reach those,
// and which edges cross shapes the picture more than anything else.
type chooser struct {
	*worker
	graph  icplanar.Graph
	budget crossingsearch.Budget
	search *crossingsearch.Search
}

func newChooser(w *worker) *chooser {
	c := &chooser{worker: w, graph: icplanar.Graph{N: w.part.n}, budget: crossingsearch.Budget{Context: w.ctx}}
	for _, e := range w.part.edges {
		c.graph.Edges = append(c.graph.Edges, e.ends)
	}
	c.search = crossingsearch.Free(c.graph.N, c.graph.Edges, &c.budget, w.rng.Uint64())
	c.search.SetClass(crossingsearch.Class(w.part.class))
	c.search.Vary = true
	return c
}

// next returns a plane map with at most the given crossings, or nil if the steps do not suffice.
func (c *chooser) next(crossings int, steps int64) *planeMap {
	c.budget.Steps += steps
	found, outcome := c.search.Run(crossings)
	if outcome != crossingsearch.Found {
		return nil
	}
	e, err := c.part.class.Embed(c.graph, found)
	if err != nil {
		return nil
	}
	return c.part.mapOf(&icplanar.Embedding{Rotation: augment.WithEmptyKites(e), Crossings: e.Crossings})
}
