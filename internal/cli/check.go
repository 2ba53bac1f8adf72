package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"icconv/diagram"
	"icconv/icplanar"
	"icconv/internal/words"
	"icconv/pipeline"
)

type checkFlags struct {
	input   inputFlags
	output  outputFlags
	search  searchFlags
	options pipeline.CheckOptions
	class   string
	json    bool
}

func (r *run) checkCommand() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check [flags] [FILE...]",
		Short: "Decide whether graphs are IC-planar, and with which crossings",
		Long: `Prints a line for each graph: planar, ic-planar with its crossings, not-ic-planar
with the reason, or unknown if the budget ran out. With --class, nic-planar or
1-planar stands for ic-planar.

Exit status: 0 yes, 1 no, 2 bad usage or unreadable input, 3 undecided.`,
		Example: `  icconv check --minimize g.dot
  nauty-geng -c 8 | icconv check --json
  icconv check --class 1-planar g.graphml
  icconv check --explain g.dot -o why.svg`,
		RunE: func(cmd *cobra.Command, args []string) error { return r.check(cmd.Context(), &f, args) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.class, "class", icplanar.ClassIC.String(), "the `NAME` of the class to decide: ic, nic or 1-planar")
	completeWith(cmd, "class", []string{"ic", "nic", "1-planar"})
	flags.BoolVar(&f.json, "json", false, "print a line of JSON for each graph")
	flags.BoolVar(&f.options.Minimize, "minimize", false, "go on to the fewest crossings")
	flags.BoolVar(&f.options.FixedRotation, "fixed-rotation", false, "keep the YAML file's cyclic orders")
	flags.BoolVar(&f.options.Explain, "explain", false, "after a no, shrink to a minimal such subgraph; -o and -T write it")
	f.output.register(cmd, pipeline.OutputFormats())
	f.input.register(cmd)
	f.search.register(cmd)
	return cmd
}

func (r *run) check(ctx context.Context, f *checkFlags, args []string) error {
	if err := f.search.validate(); err != nil {
		return err
	}
	class, err := icplanar.ParseClass(f.class)
	if err != nil {
		return fmt.Errorf("--class: %w", err)
	}
	f.options.Budget, f.options.Class = f.search.Budget, class
	paths, err := f.input.paths(args)
	if err != nil {
		return err
	}
	var outs outputs
	if len(f.output.paths)+len(f.output.formats) > 0 {
		if !f.options.Explain {
			return errors.New("check writes files only with --explain; redirect its standard output instead")
		}
		if outs, err = r.openApart(&f.output, paths); err != nil {
			return err
		}
		defer outs.discard()
	}
	err = inOrder(ctx, r, f.input, paths, func(ctx context.Context, d *diagram.Diagram) (*pipeline.Answer, error) {
		options := f.options
		options.Progress = r.console.progressOf(d)
		return pipeline.Check(ctx, d, options)
	}, func(d *diagram.Diagram, a *pipeline.Answer) error {
		switch {
		case a.Verdict.No():
			r.console.record(exitNo)
		case a.Verdict == icplanar.Unknown:
			r.console.record(exitUndecided)
		}
		var err error
		if f.json {
			err = r.printJSON(verdictOf(d, a))
		} else {
			_, err = fmt.Fprintln(r.stdout, printable(title(d)+": "+describeAnswer(d, a)))
		}
		if err != nil || a.Obstacle == nil {
			return err
		}
		return r.writeGraph(ctx, outs.offer(), a.Obstacle, f.search.Budget)
	})
	if err != nil {
		return err
	}
	return outs.commit()
}

type namedEdge = [2]string

func nameEdge(d *diagram.Diagram, e [2]int) namedEdge {
	return namedEdge{d.Nodes[e[0]].ID, d.Nodes[e[1]].ID}
}

func nameCrossings(d *diagram.Diagram, crossings []icplanar.Crossing) [][2]namedEdge {
	named := make([][2]namedEdge, len(crossings))
	for i, c := range crossings {
		named[i] = [2]namedEdge{nameEdge(d, c[0]), nameEdge(d, c[1])}
	}
	return named
}

type verdict struct {
	Name       string         `json:"name"`
	Verdict    string         `json:"verdict"`
	Crossings  [][2]namedEdge `json:"crossings"`
	Minimal    bool           `json:"minimal"`
	Reason     string         `json:"reason"`
	LowerBound int            `json:"lower_bound,omitempty"`
	Obstacle   *obstacle      `json:"obstacle,omitempty"`
}

type obstacle struct {
	Edges   []namedEdge `json:"edges"`
	Minimal bool        `json:"minimal"`
}

func verdictOf(d *diagram.Diagram, a *pipeline.Answer) verdict {
	v := verdict{Name: d.Name, Verdict: a.Verdict.String(), Crossings: [][2]namedEdge{}, Minimal: a.Minimal, Reason: a.Reason}
	if a.Embedding != nil {
		v.Crossings = nameCrossings(d, a.Embedding.Crossings)
	}
	if !a.Minimal {
		v.LowerBound = a.LowerBound
	}
	if sub := a.Obstacle; sub != nil {
		v.Obstacle = &obstacle{Minimal: a.ObstacleMinimal}
		for _, e := range sub.Edges {
			v.Obstacle.Edges = append(v.Obstacle.Edges, namedEdge{sub.EndID(e.Source), sub.EndID(e.Target)})
		}
	}
	return v
}

func spellEdge(e namedEdge) string { return spellName(e[0]) + "--" + spellName(e[1]) }

func spellCrossings(crossings [][2]namedEdge) string {
	var pairs []string
	for _, c := range crossings {
		pairs = append(pairs, spellEdge(c[0])+" x "+spellEdge(c[1]))
	}
	return words.Listed(pairs)
}

func describeAnswer(d *diagram.Diagram, a *pipeline.Answer) string {
	v := verdictOf(d, a)
	text := v.Verdict
	switch {
	case len(v.Crossings) > 0 && a.Minimal:
		text += ", " + words.Counted(len(v.Crossings), "crossing") + ", the fewest possible: " + spellCrossings(v.Crossings)
	case len(v.Crossings) > 0:
		text += fmt.Sprintf(", %s (at least %d needed): %s", words.Counted(len(v.Crossings), "crossing"), a.LowerBound, spellCrossings(v.Crossings))
	case v.Reason != "":
		text += ": " + v.Reason
	}
	if v.Obstacle == nil {
		return text
	}
	var edges []string
	for _, e := range v.Obstacle.Edges {
		edges = append(edges, spellEdge(e))
	}
	kind := "a minimal subgraph"
	if !v.Obstacle.Minimal {
		kind = "a subgraph, perhaps not minimal,"
	}
	return fmt.Sprintf("%s; %s that is not either has %d vertices and %d edges: %s", text, kind, len(a.Obstacle.Nodes), len(edges), strings.Join(edges, " "))
}
