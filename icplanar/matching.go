package icplanar

import (
	"context"
	"fmt"
	"slices"

	"icconv/internal/planar/plane"
)

// CheckMatching decides in polynomial time whether the edges of a matching can be added to a plane triangulation,
// given by its counter-clockwise rotation, so that the drawing is IC-planar and the triangulation's stays as it is.
// A yes shows that the whole graph is IC-planar. A no speaks of this drawing of the triangulation only.
//
// Each matching edge must cross one edge of the triangulation, its route: the edge between a face at one of its
// ends and a face at the other. So the task is to choose routes that share no vertex.
func CheckMatching(ctx context.Context, triangulation [][]int, matching []Edge) (Result, error) {
	m, err := triangulationMap(triangulation)
	if err != nil {
		return Result{}, err
	}
	pairOf, err := validateMatching(triangulation, matching)
	if err != nil {
		return Result{}, err
	}
	var routes []route
	for h := plane.Half(0); h < m.Halves(); h += 2 {
		a, b := m.From(h), m.To(h)
		left, right := m.To(m.FaceNext(h)), m.To(m.FaceNext(h.Twin()))
		if pair := pairOf[left]; pair >= 0 && pair == pairOf[right] && pairOf[a] < 0 && pairOf[b] < 0 {
			routes = append(routes, route{pair: pair, ends: [2]int32{int32(a), int32(b)}, half: h})
		}
	}
	r := newRouter(len(triangulation), len(matching), routes)
	if slices.Contains(r.open, 0) {
		return ClassIC.no("a matching edge has no route: its ends are not on neighbouring faces, or the edge between those ends on a matched vertex"), nil
	}
	switch solved, err := r.solve(ctx); {
	case err == errUnverified:
		return Result{}, err
	case err != nil:
		return unknown(ctx, len(matching)), cancelled(ctx)
	case !solved:
		return ClassIC.no("every choice of routes for the matching edges uses some vertex twice"), nil
	}
	e := &Embedding{}
	for _, chosen := range r.choice {
		h := routes[chosen].half
		left, right := m.FacePrev(h), m.FacePrev(h.Twin())
		e.Crossings = append(e.Crossings, Crossing{{m.From(h), m.To(h)}, {m.From(right), m.From(left)}})
	}
	// No two of these edges share a face, so adding one leaves the corners of the others as they were.
	for _, chosen := range r.choice {
		h := routes[chosen].half
		m.Chord(m.FacePrev(h), m.FacePrev(h.Twin()))
	}
	if e.Rotation = m.Rotation(); e.Validate() != nil {
		return Result{}, errUnverified
	}
	return ClassIC.yes(e, len(matching)), nil
}

func triangulationMap(rotation [][]int) (*plane.Map, error) {
	m, roots, err := mapOf(rotation)
	switch {
	case err != nil:
		return nil, err
	case len(rotation) < 3:
		return nil, invalid(PartRotation, -1, "the rotation is not a plane triangulation: it has fewer than three vertices")
	case len(roots) > 1:
		return nil, invalid(PartRotation, roots[1], "the rotation is not a plane triangulation: no path joins %s and %s", roots[0], roots[1])
	case genus(m, roots) > 0:
		return nil, invalid(PartRotation, -1, "the rotation is not a plane triangulation: it cannot be drawn without crossings")
	}
	for h, sides := range m.Faces() {
		if sides != 3 {
			return nil, invalid(PartRotation, m.From(h),
				fmt.Sprintf("the rotation is not a plane triangulation: the face left of %%s–%%s has %d sides", sides), m.From(h), m.To(h))
		}
	}
	return m, nil
}

// validateMatching returns the index of each vertex's matching edge, or −1.
func validateMatching(rotation [][]int, matching []Edge) ([]int32, error) {
	pairOf := slices.Repeat([]int32{-1}, len(rotation))
	for i, e := range matching {
		for _, v := range e {
			switch {
			case v < 0 || v >= len(rotation):
				return nil, invalid(PartMatching, i, "a matching edge ends on no vertex of the graph")
			case e[0] == e[1]:
				return nil, invalid(PartMatching, i, "the matching has a loop at %s", v)
			case pairOf[v] >= 0:
				return nil, invalid(PartMatching, i, "two matching edges share the vertex %s", v)
			}
			pairOf[v] = int32(i)
		}
		if slices.Contains(rotation[e[0]], e[1]) {
			return nil, invalid(PartMatching, i, "the matching edge %s–%s is already in the rotation", e[0], e[1])
		}
	}
	return pairOf, nil
}
