package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"icconv/diagram"
	"icconv/families"
	"icconv/icplanar"
	"icconv/pipeline"
)

// A request is the arguments of one family.
type request struct {
	ctx    context.Context
	name   string
	args   []string
	budget pipeline.Budget
	err    error
}

type family struct {
	name, args, summary string
	generate            func(q *request) (*diagram.Diagram, error)
}

var generators = []family{
	{"random", "N [DENSITY [CROSSINGS]]", "random IC-plane graph; DENSITY from 0 to 1 (0.7), up to CROSSINGS (N/8)", func(q *request) (*diagram.Diagram, error) {
		n := q.whole(0, 0)
		return q.embedded(families.Random(n, q.whole(2, n/8), q.fraction(1, 0.7), q.budget.Seed))
	}},
	{"triangulation", "N", "random maximal planar graph", func(q *request) (*diagram.Diagram, error) {
		return q.embedded(families.Random(q.whole(0, 0), 0, 1, q.budget.Seed))
	}},
	{"densest", "N", "13N/4 - 6 edges, the most possible", func(q *request) (*diagram.Diagram, error) {
		return q.embedded(families.Densest(q.whole(0, 0), q.budget.Seed))
	}},
	{"quadratic", "K", "K nested triangles that need quadratic area (Theorem 1)", func(q *request) (*diagram.Diagram, error) {
		return q.embedded(families.Quadratic(q.whole(0, 0)))
	}},
	{"exponential", "K", "G_K: 8K vertices, exponential area at right angles (Theorem 3)", func(q *request) (*diagram.Diagram, error) {
		return q.embedded(families.Exponential(q.whole(0, 0)))
	}},
	{"reduction", "FILE", "IC-planar exactly if the graph in FILE is 1-planar (Theorem 4)", reduction},
	{"mesh", "ROWS [COLUMNS]", "mesh of kites that its rotation forces (Theorem 5)", func(q *request) (*diagram.Diagram, error) {
		return q.embedded(families.Mesh(q.whole(0, 0), q.whole(1, q.whole(0, 0))))
	}},
	{"sat", "FILE [solved]", "IC-planar with its rotation exactly if the planar 3-SAT formula in FILE\n      (DIMACS) can be satisfied; solved lists the crossings (Theorem 5)", satGraph},
	{"matching", "N [EDGES]", "triangulation with a matching of up to EDGES (N/8) (Theorem 6)", func(q *request) (*diagram.Diagram, error) {
		rotation, matching, err := families.Matching(q.whole(0, 0), q.whole(1, q.whole(0, 0)/8), q.budget.Seed)
		return pipeline.FromEmbedding(q.name, &icplanar.Embedding{Rotation: rotation}, matching), err
	}},
	{"complete", "N", "the complete graph", func(q *request) (*diagram.Diagram, error) {
		return q.searched(families.Complete(q.whole(0, 0)))
	}},
	{"bipartite", "A B", "the complete bipartite graph", func(q *request) (*diagram.Diagram, error) {
		return q.searched(families.Bipartite(q.whole(0, 0), q.whole(1, 0)))
	}},
}

func (q *request) whole(i, fallback int) int {
	if i >= len(q.args) {
		return fallback
	}
	n, err := strconv.Atoi(q.args[i])
	if err != nil {
		q.err = fmt.Errorf("%q is not a whole number", q.args[i])
	}
	return n
}

func (q *request) fraction(i int, fallback float64) float64 {
	if i >= len(q.args) {
		return fallback
	}
	x, err := strconv.ParseFloat(q.args[i], 64)
	if err != nil {
		q.err = fmt.Errorf("%q is not a number", q.args[i])
	}
	return x
}

func (q *request) embedded(e *icplanar.Embedding, err error) (*diagram.Diagram, error) {
	if err != nil {
		return nil, err
	}
	return pipeline.FromEmbedding(q.name, e, nil), nil
}

// searched gives a graph an embedding if a short search finds one.
func (q *request) searched(g icplanar.Graph, err error) (*diagram.Diagram, error) {
	if err != nil {
		return nil, err
	}
	result, err := icplanar.Check(q.ctx, g, icplanar.Options{Seed: q.budget.Seed, Effort: q.budget.Effort / 20, Minimize: true, MinimizeEffort: q.budget.Effort / 200})
	if result.Embedding != nil {
		return q.embedded(result.Embedding, err)
	}
	return pipeline.FromGraph(q.name, g), err
}

func reduction(q *request) (*diagram.Diagram, error) {
	input, err := chooseGraph(new(inputFlags).graphs(q.args[0]), "1", displayName(q.args[0]))
	if err != nil {
		return nil, err
	}
	g, err := pipeline.Graph(input)
	if err != nil {
		return nil, err
	}
	q.name = strings.TrimSuffix("reduction-"+input.Name, "-")
	d, err := q.searched(families.Reduction(g))
	if err != nil {
		return nil, err
	}
	taken := map[string]bool{}
	for v := range d.Nodes {
		id := ""
		if added := v - g.N; added < 0 {
			id = input.Nodes[v].ID
		} else {
			e, side := g.Edges[added/4], added/2%2
			id = fmt.Sprintf("%c_%s_%s", "ac"[added%2], input.Nodes[e[side]].ID, input.Nodes[e[1-side]].ID)
		}
		for taken[id] {
			id += "'"
		}
		d.Nodes[v].ID, taken[id] = id, true
	}
	return d, nil
}

func familyList() string {
	var text strings.Builder
	for _, f := range generators {
		fmt.Fprintf(&text, "  %s %s\n      %s\n", f.name, f.args, f.summary)
	}
	return text.String()
}

func (r *run) genCommand() *cobra.Command {
	var output outputFlags
	var search searchFlags
	cmd := &cobra.Command{
		Use:     "gen FAMILY [ARG...]",
		Short:   "Write a graph of a known family",
		Long:    "Writes YAML, with the embedding, unless -T or -o says otherwise. The families:\n\n" + strings.TrimSuffix(familyList(), "\n"),
		Example: "  icconv gen exponential 3 | icconv -K rac -o g3.svg\n  icconv gen random 1000 --seed 7 -T sparse6",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				_, err := fmt.Fprint(r.stdout, "Usage: icconv gen FAMILY [ARG...] [--seed N] [-T FORMAT] [-o FILE]\n\n"+familyList())
				return err
			}
			if err := search.validate(); err != nil {
				return err
			}
			return r.gen(cmd.Context(), &output, search.Budget, args)
		},
	}
	for _, f := range generators {
		cmd.ValidArgs = append(cmd.ValidArgs, f.name)
	}
	output.register(cmd, pipeline.OutputFormats())
	search.register(cmd)
	return cmd
}

func (r *run) gen(ctx context.Context, output *outputFlags, budget pipeline.Budget, args []string) error {
	at := slices.IndexFunc(generators, func(f family) bool { return f.name == args[0] })
	if at < 0 {
		return fmt.Errorf("unknown family %q; icconv gen lists them", args[0])
	}
	f := generators[at]
	q := &request{ctx: ctx, name: strings.Join(args, "-"), args: args[1:], budget: budget}
	required, _, _ := strings.Cut(f.args, "[")
	readsFile := strings.HasPrefix(f.args, "FILE")
	if readsFile && len(q.args) == 0 {
		q.args = []string{standardStream}
	}
	if len(q.args) < len(strings.Fields(required)) || len(q.args) > len(strings.Fields(f.args)) {
		return fmt.Errorf("usage: icconv gen %s %s", f.name, f.args)
	}
	var inputs []string
	if readsFile {
		inputs = q.args[:1]
	}
	outs, err := r.openApart(output, inputs)
	if err != nil {
		return err
	}
	defer outs.discard()
	d, err := f.generate(q)
	if located, ok := err.(*diagram.Error); ok {
		return located
	} else if err = cmp.Or(q.err, err); err != nil {
		return fmt.Errorf("gen %s %s: %w", f.name, f.args, err)
	}
	if err := r.writeGraph(ctx, outs.offer(), d, budget); err != nil {
		return err
	}
	return outs.commit()
}
