package pipeline

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"icconv/diagram"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/planar/blocks"
	"icconv/internal/words"
)

// located gives a fault in a rotation system its line, and its vertices their names.
func located(d *diagram.Diagram, err error) error {
	invalid, ok := errors.AsType[*icplanar.InputError](err)
	if !ok {
		return err
	}
	e := fault(d, diagram.ErrMalformed, "%s", invalid.Describe(func(v int) string { return strconv.Quote(d.Nodes[v].ID) }))
	if r := d.Rotation; r != nil {
		lines := map[icplanar.Part][]int{icplanar.PartRotation: r.OrderLines, icplanar.PartCrossings: r.CrossingLines, icplanar.PartMatching: r.MatchingLines}[invalid.Part]
		if at := max(invalid.Index, 0); at < len(lines) && lines[at] > 0 {
			e.Line = lines[at]
		}
	}
	return e
}

// listedEmbedding returns the embedding of a rotation system that lists its crossings, or nil if d is none.
func listedEmbedding(d *diagram.Diagram, g icplanar.Graph) (*icplanar.Embedding, error) {
	r := d.Rotation
	if r == nil || d.Crossings == nil {
		return nil, nil
	}
	crossings := fromDiagram(d.Crossings)
	order, complete := withMatching(r, crossings)
	if complete {
		e, err := icplanar.EmbedRotation(order, crossings)
		return e, located(d, err)
	}
	// The file does not say where these matching edges go, so the rest must fit by itself.
	matched := map[icplanar.Edge]bool{}
	for _, e := range r.Matching {
		matched[e], matched[icplanar.Edge{e[1], e[0]}] = true, true
	}
	if _, err := icplanar.EmbedRotation(r.Order, slices.DeleteFunc(slices.Clone(crossings), func(c icplanar.Crossing) bool {
		return matched[c[0]] || matched[c[1]]
	})); err != nil {
		return nil, located(d, err)
	}
	e, err := icplanar.Embed(g, crossings)
	return e, located(d, err)
}

// withMatching puts each matching edge into the rotation, between the ends of the edge that it crosses.
func withMatching(r *diagram.Rotation, crossings []icplanar.Crossing) (order [][]int, complete bool) {
	if len(r.Matching) == 0 {
		return r.Order, true
	}
	crossed := map[int]icplanar.Edge{}
	for _, c := range crossings {
		for i, e := range c {
			crossed[e[0]], crossed[e[1]] = c[1-i], c[1-i]
		}
	}
	order = slices.Clone(r.Order)
	for _, e := range r.Matching {
		for i, v := range e {
			other, found := crossed[v]
			a, b := slices.Index(order[v], other[0]), slices.Index(order[v], other[1])
			if size := len(order[v]); !found || min(a, b) < 0 || size < 3 || (a+1)%size != b && (b+1)%size != a {
				return nil, false
			} else if (b+1)%size == a {
				a = b
			}
			order[v] = slices.Insert(slices.Clone(order[v]), a+1, e[1-i])
		}
	}
	return order, true
}

// gridOf returns d's positions as integers. Those of the readable layout are whole hundredths.
func gridOf(d *diagram.Diagram) *geom.Grid {
	if d.Grid != nil {
		return d.Grid
	}
	points := make([][2]int64, len(d.Nodes))
	for v := range points {
		points[v] = [2]int64{int64(math.Round(100 * d.Nodes[v].Pos.X)), int64(math.Round(100 * d.Nodes[v].Pos.Y))}
	}
	return geom.NewGrid(points)
}

// withDrawnRotation returns d with the rotation that its drawing shows, if that is IC-planar and d has none.
func withDrawnRotation(d *diagram.Diagram) *diagram.Diagram {
	if d.Rotation != nil || d.Crossings == nil || !d.Placed() || d.Layout == "" {
		return d
	}
	g := simpleGraph(d)
	drawn := *d
	drawn.Rotation = &diagram.Rotation{Order: drawnOrder(d, blocks.Neighbours(g.N, g.Edges))}
	if _, err := icplanar.EmbedRotation(drawn.Rotation.Order, fromDiagram(d.Crossings)); err != nil {
		return d
	}
	return &drawn
}

// compareRotation warns of what a drawing has changed about the file's rotation system, and makes that true again.
func (j *job) compareRotation(outerChanged bool) error {
	d, given := j.d, j.d.Rotation
	if given == nil {
		return nil
	}
	var changed []string
	count := 0
	for v, around := range drawnOrder(d, given.Order) {
		if !slices.Equal(around, given.Order[v]) {
			if count++; count <= 5 {
				changed = append(changed, strconv.Quote(d.Nodes[v].ID))
			}
		}
	}
	if count > 5 {
		changed = append(changed, "and "+strconv.Itoa(count-5)+" more")
	}
	if outerChanged || len(j.embedding.Outer) == 0 {
		d.Rotation = new(*given)
		d.Rotation.Outer = nil
	}
	if count > 0 {
		d.Rotation = nil
	}
	switch {
	case j.rotationGivenUp:
	case count > 0 && outerChanged:
		return j.fallBack("the outer face and the rotation at %s are not kept: straight edges need a kite's side rerouted", words.Listed(changed))
	case count > 0:
		return j.fallBack("the rotation at %s is not kept: straight edges need a kite's side rerouted", words.Listed(changed))
	case outerChanged:
		return j.fallBack("the outer face is not kept: it cannot be outermost with straight edges")
	}
	return nil
}

// outerIsDrawn reports whether the wanted outer walk has the outside of the drawing on its right.
func (j *job) outerIsDrawn() bool {
	e, d := j.embedding, j.d
	if len(e.Outer) == 0 {
		return true
	}
	drawn, err := icplanar.EmbedRotation(drawnOrder(d, e.Rotation), e.Crossings)
	if err != nil {
		return false
	}
	drawn.Outer = e.Outer
	area := 0.0
	for i, v := range e.Outer {
		origin := d.Nodes[e.Outer[0]].Pos
		area += d.Nodes[v].Pos.Sub(origin).Cross(d.Nodes[e.Outer[(i+1)%len(e.Outer)]].Pos.Sub(origin))
	}
	return drawn.Validate() == nil && area > -1e-3
}
