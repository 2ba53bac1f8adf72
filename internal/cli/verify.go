package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"icconv/diagram"
	"icconv/internal/words"
	"icconv/pipeline"
	"icconv/verify"
)

type verifyFlags struct {
	input     inputFlags
	require   string
	tolerance float64
	json      bool
}

var requirements = []string{"planar", "ic", "rac"}

func (r *run) verifyCommand() *cobra.Command {
	var f verifyFlags
	cmd := &cobra.Command{
		Use:   "verify [flags] [FILE...]",
		Short: "Judge drawings that already have positions",
		Long: `Reads positions exactly, takes every edge as straight, and says whether the
drawing is planar, IC-planar or right-angled, with its crossings, angles, area
and overlaps. A drawing is valid if no vertex lies on another or on an edge.

Exit status: 0 valid and as required, 1 not, 2 bad usage or unreadable input,
3 too many crossings to tell.`,
		Example: `  neato -Tdot g.dot | icconv verify
  icconv verify --require rac --tolerance 0.1 figure.ipe`,
		RunE: func(cmd *cobra.Command, args []string) error { return r.verify(cmd.Context(), &f, args) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "print a line of JSON for each drawing")
	flags.StringVar(&f.require, "require", "", "exit 1 unless the drawing has this `PROPERTY`: planar, ic, or rac (ic with square crossings)")
	flags.Float64Var(&f.tolerance, "tolerance", 0, "count crossings within `DEGREES` of a right angle as square")
	f.input.register(cmd)
	completeWith(cmd, "require", requirements)
	return cmd
}

func (r *run) verify(ctx context.Context, f *verifyFlags, args []string) error {
	if f.require != "" && !slices.Contains(requirements, f.require) {
		return fmt.Errorf("cannot require %q: use %s", f.require, words.Listed(requirements))
	}
	if !(f.tolerance >= 0 && f.tolerance <= 90) {
		return fmt.Errorf("--tolerance must be between 0 and 90 degrees")
	}
	paths, err := f.input.paths(args)
	if err != nil {
		return err
	}
	return inOrder(ctx, r, f.input, paths, func(ctx context.Context, d *diagram.Diagram) (*pipeline.Judgement, error) {
		return pipeline.Verify(ctx, d, f.tolerance)
	}, func(d *diagram.Diagram, j *pipeline.Judgement) error {
		for _, answer := range map[string][]verify.Answer{"": {j.Valid}, "planar": {j.Planar}, "ic": {j.IC}, "rac": {j.IC, j.RightAngled}}[f.require] {
			if answer == verify.No {
				r.console.record(exitNo)
				break
			} else if answer == verify.Unknown {
				r.console.record(exitUndecided)
			}
		}
		if f.json {
			return r.printJSON(findingsOf(d, j))
		}
		_, err := fmt.Fprint(r.stdout, printable(describeDrawing(d, j)))
		return err
	})
}

// findings has null for what is not known or does not apply.
type findings struct {
	Name              string         `json:"name"`
	Nodes             int            `json:"nodes"`
	Edges             int            `json:"edges"`
	Valid             *bool          `json:"valid"`
	Planar            *bool          `json:"planar"`
	IC                *bool          `json:"ic"`
	RightAngled       *bool          `json:"right_angled"`
	CrossingCount     int            `json:"crossing_count"`
	Crossings         [][2]namedEdge `json:"crossings"`
	MinCrossingAngle  *float64       `json:"min_crossing_angle"`
	MinVertexAngle    *float64       `json:"min_vertex_angle"`
	Width             json.Number    `json:"width"`
	Height            json.Number    `json:"height"`
	Area              json.Number    `json:"area"`
	CoincidentNodes   int            `json:"coincident_nodes"`
	NodesOnEdges      int            `json:"nodes_on_edges"`
	OverlappingEdges  int            `json:"overlapping_edges"`
	NodeOverlaps      *int           `json:"node_overlaps"`
	EdgesThroughNodes *int           `json:"edges_through_nodes"`
	Straightened      int            `json:"curved_edges_taken_as_straight"`
	Complete          bool           `json:"complete"`
}

func findingsOf(d *diagram.Diagram, j *pipeline.Judgement) findings {
	known := func(a verify.Answer) *bool { return optional(a == verify.Yes, a != verify.Unknown) }
	degrees := func(angle float64, applies bool) *float64 { return optional(math.Round(angle*1e6)/1e6, applies) }
	return findings{d.Name, j.Vertices, j.Edges, known(j.Valid), known(j.Planar), known(j.IC), known(j.RightAngled),
		j.CrossingCount, nameCrossings(d, j.Crossings), degrees(j.MinCrossingAngle, j.CrossingCount > 0),
		degrees(j.MinVertexAngle, j.SharpestVertex >= 0), decimal(j.Width), decimal(j.Height), decimal(j.Area),
		j.CoincidentCount, j.TouchCount, j.EdgeOverlapCount, optional(j.BoxOverlapCount, j.Boxes), optional(j.PiercedCount, j.Boxes),
		j.Straightened, !j.Truncated && !j.BoxesTruncated && len(j.Crossings) == j.CrossingCount}
}

func optional[T any](value T, present bool) *T {
	if !present {
		return nil
	}
	return &value
}

func decimal(r *big.Rat) json.Number {
	digits, _ := r.FloatPrec()
	return json.Number(r.FloatString(digits))
}

func short(r *big.Rat) string { return new(big.Float).SetRat(r).Text('g', 8) }

func describeDrawing(d *diagram.Diagram, j *pipeline.Judgement) string {
	const mostListed = 10
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, "  "+format+"\n", args...) }
	name := func(v int) string { return spellName(d.Nodes[v].ID) }
	edge := func(e [2]int) string { return spellEdge(nameEdge(d, e)) }
	fmt.Fprintf(&text, "%s: %s, %s, %s\n", title(d), words.Counted(j.Vertices, "node"), words.Counted(j.Edges, "edge"), words.Counted(j.CrossingCount, "crossing"))
	line("valid: %v, planar: %v, IC-planar: %v, right-angled: %v", j.Valid, j.Planar, j.IC, j.RightAngled)
	if j.Truncated {
		line("there are too many crossings to count them all")
	}
	if j.CoincidentCount > 0 {
		line("nodes at the place of another: %d, such as %s and %s", j.CoincidentCount, name(j.Coincident[0][0]), name(j.Coincident[0][1]))
	}
	if j.TouchCount > 0 {
		line("nodes on edges: %d, such as %s on %s", j.TouchCount, name(j.Touches[0].Vertex), edge(j.Touches[0].Edge))
	}
	if j.CrossingCount > 0 {
		more := ""
		if j.CrossingCount > mostListed {
			more = fmt.Sprintf(" and %d more", j.CrossingCount-mostListed)
		}
		line("crossings: %s%s", spellCrossings(nameCrossings(d, j.Crossings[:min(len(j.Crossings), mostListed)])), more)
		line("smallest crossing angle: %.6g°, at %s x %s", j.MinCrossingAngle, edge(j.SharpestCrossing[0]), edge(j.SharpestCrossing[1]))
	}
	if j.ObliqueCount > 0 && j.MinCrossingAngle > 89.9 {
		line("every crossing is within 0.1° of square; --tolerance 0.1 allows for rounded coordinates")
	}
	if len(j.SharedVertices) > 0 {
		line("nodes in more than one crossing: %d, such as %s", len(j.SharedVertices), name(j.SharedVertices[0]))
	}
	if j.SharpestVertex >= 0 {
		line("smallest angle at a node: %.4g°, at %s", j.MinVertexAngle, name(j.SharpestVertex))
	}
	line("size: %s × %s, area %s", short(j.Width), short(j.Height), short(j.Area))
	if j.Boxes {
		line("overlapping pairs of nodes: %d, edges through nodes: %d", j.BoxOverlapCount, j.PiercedCount)
	}
	if j.Straightened > 0 {
		line("bent or curved edges taken as straight: %d", j.Straightened)
	}
	return text.String()
}
