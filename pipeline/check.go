package pipeline

import (
	"cmp"
	"context"
	"slices"

	"icconv/diagram"
	"icconv/icplanar"
)

// CheckOptions control [Check]. The zero value is the default.
type CheckOptions struct {
	Budget
	// Minimize goes on to the fewest crossings.
	Minimize bool
	// FixedRotation keeps the diagram's rotation. With a matching, that must be a plane triangulation.
	FixedRotation bool
	// Explain shrinks a graph whose answer is no.
	Explain bool
	// Progress, if set, is told now and then what is being done.
	Progress func(activity string)
	// Class is the class to ask about: IC-planar, unless set.
	Class icplanar.Class
}

// An Answer says whether a diagram's simple graph is in the class asked about. Its vertices are the indices of the nodes.
type Answer struct {
	icplanar.Result
	// Obstacle, under [CheckOptions.Explain], is a subgraph for which the answer is no as well.
	Obstacle *diagram.Diagram
	// ObstacleMinimal says that it is proved to have no edge to spare.
	ObstacleMinimal bool
}

// Check decides whether d is IC-planar, or in another class that opts names. Crossings that d lists with a rotation
// are validated, and may be the answer.
func Check(ctx context.Context, d *diagram.Diagram, opts CheckOptions) (*Answer, error) {
	if err := cmp.Or(ctx.Err(), validate(d)); err != nil {
		return nil, err
	}
	searching, stop := opts.limit(ctx)
	defer stop()
	g, r := simpleGraph(d), d.Rotation
	search := icplanar.Options{Class: opts.Class, Seed: opts.Seed, Effort: opts.effort(), Minimize: opts.Minimize,
		Progress: reporter(opts.Progress, "searching")}
	var err error
	if search.Start, err = listedEmbedding(d, g); err != nil {
		return nil, err
	}
	a := &Answer{}
	switch {
	case opts.FixedRotation && r == nil:
		return nil, fault(d, diagram.ErrUnsupported, "a fixed rotation needs a YAML rotation system, and this is %s", cmp.Or(d.Format, "none"))
	case opts.FixedRotation && r.Matching != nil && opts.Class != icplanar.ClassIC:
		return nil, fault(d, diagram.ErrUnsupported, "a matching is routed through a fixed rotation only for the class ic, not %v", opts.Class)
	case opts.FixedRotation && r.Matching != nil:
		a.Result, err = icplanar.CheckMatching(searching, r.Order, r.Matching)
	case opts.FixedRotation:
		a.Result, err = icplanar.CheckRotation(searching, r.Order, search)
	default:
		if search.Start == nil && r != nil {
			search.Start = shortcut(searching, r, opts)
		}
		a.Result, err = icplanar.Check(searching, g, search)
	}
	if err == nil && opts.Explain && a.Verdict.No() {
		search.Start, search.Progress = nil, reporter(opts.Progress, "shrinking")
		err = a.explain(searching, d, g, opts.FixedRotation, search)
	}
	if err = cmp.Or(ctx.Err(), located(d, err)); err != nil {
		return nil, err
	}
	return a, nil
}

// shortcut tries the file's own rotation, since a yes for that settles the general question.
func shortcut(ctx context.Context, r *diagram.Rotation, opts CheckOptions) *icplanar.Embedding {
	// Errors only mean that this way is closed.
	if len(r.Matching) > 0 {
		result, _ := icplanar.CheckMatching(ctx, r.Order, r.Matching)
		return result.Embedding
	}
	if len(r.Order) < 100 {
		return nil
	}
	result, _ := icplanar.CheckRotation(ctx, r.Order, icplanar.Options{Class: opts.Class, Seed: opts.Seed, Effort: opts.effort() / 20})
	return result.Embedding
}

func (a *Answer) explain(ctx context.Context, d *diagram.Diagram, g icplanar.Graph, fixed bool, opts icplanar.Options) (err error) {
	var kept []int
	switch r := d.Rotation; {
	case !fixed:
		kept, a.ObstacleMinimal, err = icplanar.Explain(ctx, g, opts)
	case r.Matching == nil:
		g = (&icplanar.Embedding{Rotation: r.Order}).Graph()
		kept, a.ObstacleMinimal, err = icplanar.ExplainRotation(ctx, r.Order, opts)
	default:
		a.explainMatching(ctx, d)
		return nil
	}
	sub := &diagram.Diagram{Name: d.Name, File: d.File, Line: d.Line}
	index, has := map[int]int{}, map[icplanar.Edge]bool{}
	var vertices []int
	for _, i := range kept {
		e := g.Edges[i]
		vertices, has[e], has[icplanar.Edge{e[1], e[0]}] = append(vertices, e[:]...), true, true
	}
	slices.Sort(vertices)
	vertices = slices.Compact(vertices)
	for i, v := range vertices {
		index[v], sub.Nodes = i, append(sub.Nodes, bareNode(&d.Nodes[v]))
	}
	for _, i := range kept {
		sub.Edges = append(sub.Edges, diagram.Edge{Source: diagram.End(index[g.Edges[i][0]]), Target: diagram.End(index[g.Edges[i][1]])})
	}
	if fixed {
		sub.Rotation = &diagram.Rotation{Order: make([][]int, len(vertices))}
		for i, u := range vertices {
			for _, v := range d.Rotation.Order[u] {
				if has[icplanar.Edge{u, v}] {
					sub.Rotation.Order[i] = append(sub.Rotation.Order[i], index[v])
				}
			}
		}
	}
	a.Obstacle = sub
	return err
}

func bareNode(n *diagram.Node) diagram.Node {
	if n.Text() == n.ID {
		return diagram.Node{ID: n.ID}
	}
	return diagram.Node{ID: n.ID, Label: &diagram.Label{Text: n.Text()}}
}

// explainMatching keeps the triangulation, and as few matching edges as still cannot be routed.
func (a *Answer) explainMatching(ctx context.Context, d *diagram.Diagram) {
	order, matching := d.Rotation.Order, d.Rotation.Matching
	for batch := max(1, len(matching)/2); batch > 0; batch /= 2 {
		for at := 0; at < len(matching) && ctx.Err() == nil; {
			trial := slices.Delete(slices.Clone(matching), at, min(at+batch, len(matching)))
			if result, _ := icplanar.CheckMatching(ctx, order, trial); result.Verdict == icplanar.NotICPlanar {
				matching = trial
			} else {
				at += batch
			}
		}
	}
	a.Obstacle, a.ObstacleMinimal = FromEmbedding(d.Name, &icplanar.Embedding{Rotation: order}, matching), ctx.Err() == nil
	for v := range d.Nodes {
		a.Obstacle.Nodes[v] = bareNode(&d.Nodes[v])
	}
}
