package icplanar

import (
	"cmp"
	"context"
	"slices"

	"icconv/internal/planar/blocks"
	"icconv/internal/planar/plane"
	"icconv/internal/planar/search"
	"icconv/internal/words"
)

// CheckRotation decides whether a graph has an IC-planar drawing, or one of another class that opts names, in which each
// vertex's neighbours come in the given counter-clockwise order. That too is NP-hard. Budget and ctx work as in
// [Check]. The result shares the rotation.
func CheckRotation(ctx context.Context, rotation [][]int, opts Options) (Result, error) {
	class := opts.Class
	m, roots, err := mapOf(rotation)
	if err := cmp.Or(class.validate(), err); err != nil {
		return Result{}, err
	}
	e := &Embedding{Rotation: rotation}
	// A handle can stand in for a crossing, so there are at least as many crossings as the genus.
	handles := genus(m, roots)
	if handles == 0 {
		return class.yes(e, 0), nil
	}
	if most := class.maxCrossings(len(rotation)); handles > most {
		return class.no("this rotation needs at least %s, and %d vertices allow %d", words.Counted(handles, "crossing"),
			len(rotation), most), nil
	}
	var known []Crossing
	if opts.Start != nil {
		known = opts.Start.Crossings
		if class.Validate(&Embedding{Rotation: rotation, Crossings: known}) != nil {
			return Result{}, errMisfit()
		}
	}
	budget := opts.budget(ctx)
	parts := splitRotation(rotation, known)
	for _, p := range parts {
		p.search = search.Fixed(p.rotation, budget, opts.Seed)
		p.search.SetClass(search.Class(class))
		if opts.Start != nil {
			continue
		}
		kites := plainKites(p.rotation)
		if class.Validate(&Embedding{Rotation: p.rotation, Crossings: kites}) == nil {
			p.crossings = kites
			continue
		}
		for _, kite := range kites {
			p.search.Force(kite)
		}
		p.search.SpareEdges()
		var outcome search.Outcome
		switch p.crossings, outcome = p.search.Run(search.NoLimit); outcome {
		case search.Impossible:
			return class.no("an exhaustive search found no crossings that fit the rotation of a component with %d vertices", len(p.vertices)), nil
		case search.Stopped:
			return unknown(ctx, handles), cancelled(ctx)
		}
	}
	if opts.MinimizeEffort != 0 {
		budget.Steps = steps(opts.MinimizeEffort)
	}
	bound := 0
	for _, p := range parts {
		if opts.Minimize {
			p.crossings, p.bound = descend(p.search, p.crossings, p.bound, func(c []Crossing) []Crossing { return c })
		}
		for _, c := range p.crossings {
			e.Crossings = append(e.Crossings, renamed(c, func(v int) int { return p.vertices[v] }))
		}
		bound += p.bound
	}
	if class.Validate(e) != nil {
		return Result{}, errUnverified
	}
	return class.yes(e, bound), cancelled(ctx)
}

// A rotationPart is a component that is not planar as it stands.
type rotationPart struct {
	vertices  []int
	rotation  [][]int
	crossings []Crossing
	bound     int
	search    *search.Search
}

// splitRotation also shares out the known crossings, less those between components.
func splitRotation(rotation [][]int, known []Crossing) []*rotationPart {
	var parts []*rotationPart
	local, partOf := make([]int, len(rotation)), make([]*rotationPart, len(rotation))
	for _, vertices := range blocks.Components(rotation) {
		p := &rotationPart{vertices: vertices, rotation: make([][]int, len(vertices))}
		for i, v := range vertices {
			local[v] = i
		}
		for i, v := range vertices {
			for _, w := range rotation[v] {
				p.rotation[i] = append(p.rotation[i], local[w])
			}
		}
		m, roots, _ := plane.FromRotation(p.rotation) // part of a valid rotation
		if p.bound = genus(m, roots); p.bound > 0 {
			parts = append(parts, p)
			for _, v := range vertices {
				partOf[v] = p
			}
		}
	}
	for _, c := range known {
		if p := partOf[c[0][0]]; p != nil && p == partOf[c[1][0]] {
			p.crossings = append(p.crossings, renamed(c, func(v int) int { return local[v] }))
		}
	}
	return parts
}

// plainKites returns the crossings that a rotation shows plainly: four vertices in a ring, at each of which the other
// three come in a row. Every drawing has them, as the rotation of K4 determines its crossing. In a large dense input
// they are often all.
func plainKites(rotation [][]int) (kites []Crossing) {
	m, _, _ := plane.FromRotation(rotation) // part of a valid rotation
	for ab := range m.Halves() {
		var ring [4]int
		side, diagonal := ab, [4]int{}
		for i := range ring {
			ring[i], diagonal[i] = m.From(side), m.To(m.Next(side))
			side = m.Prev(m.Prev(side.Twin()))
		}
		if side == ab && ring[0] == slices.Min(ring[:]) && diagonal == [4]int{ring[2], ring[3], ring[0], ring[1]} {
			kites = append(kites, Crossing{{ring[0], ring[2]}, {ring[1], ring[3]}})
		}
	}
	return kites
}
