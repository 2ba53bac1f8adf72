package cli

import (
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/spf13/cobra"

	"icconv/internal/graphviz"
	"icconv/pipeline"
)

// Version is the release that this source is.
const Version = "0.1.0"

// summary must fit a 24-line terminal; icconv help has every flag.
const summary = `Examples:
  icconv deps.dot -o deps.svg                  lay out with few crossings
  icconv -K rac g.graphml -o g.ipe -o g.pdf    exact right angles, two outputs
  icconv flow.graphml -o flow.graphml          lay out a yEd file in place
  icconv check --minimize g.yaml               is it IC-planar?
  icconv gen random 40 | icconv -o random.png

Usage: icconv [check|verify] [flags] [FILE...]    icconv gen FAMILY [ARG...]
Reads DOT, GraphML, GML, YAML, JSON, graph6 and Ipe; without FILE, standard input.

  -o FILE     output, repeatable; -O names it after the input
  -T FORMAT   svg (default), png, pdf, ipe, graphml, dot, yaml, json, ps, ...
  -K LAYOUT   readable, flow, straight, rac, rac-axis, keep
  --edges curved|ortho|polyline|straight    --incremental    --images DIR
  -G, -N, -E NAME=VALUE   default graph, node and edge attributes
  --graph N|NAME          one graph of a file that holds several
  --strict                fail instead of falling back to a weaker promise
  --seed N, --effort N, --timeout 10s   steer the searches
  -q no warnings    -v crossing count    -V version

Exit status: 0 done or yes, 1 no, 2 bad usage, input or write, 3 undecided.
Every flag: icconv help, icconv help check, man icconv.
`

// Command returns the command tree, from which the manual page is made.
func Command() *cobra.Command { return (&run{console: newConsole(os.Stderr)}).command() }

func (r *run) command() *cobra.Command {
	var flags drawFlags
	root := &cobra.Command{
		Use:   "icconv [flags] [FILE...]",
		Short: "Lay out graphs with few crossings, and convert them",
		Long: `Reads GraphML, GML, DOT, YAML rotation systems, JSON, graph6 or Ipe, lays each
graph out, and writes pictures or positioned graphs. Without FILE, or with -, it
reads standard input. Through a link named dot or neato it stands in for
Graphviz.

Exit status: 0 done, 1 not IC-planar, 2 bad usage, unreadable input or a failed
write, 3 undecided within the budget.`,
		Example: `  icconv deps.dot -o deps.svg
  icconv -K rac figure.graphml -o figure.svg -o figure.ipe -o laid-out.graphml
  icconv -Tpng -Tcmapx -O a.dot b.dot`,
		Args:          cobra.ArbitraryArgs,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          func(cmd *cobra.Command, args []string) error { return r.draw(cmd.Context(), &flags, args) },
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveDefault
		},
	}
	flags.register(root)
	root.PersistentFlags().BoolVarP(&r.console.quiet, "quiet", "q", false, "print no warnings and no progress")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	fullHelp := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		if cmd == root && cmd.Flags().Changed("help") {
			cmd.Print(summary)
			return
		}
		fullHelp(cmd, args)
	})
	root.AddCommand(r.checkCommand(), r.verifyCommand(), r.genCommand())
	root.SetHelpTemplate("{{with .Example}}Examples:\n{{.}}\n\n{{end}}Usage: {{.UseLine}}\n\n{{or .Long .Short}}\n\n" +
		"{{range .Commands}}{{if .IsAvailableCommand}}  {{rpad .Name .NamePadding}} {{.Short}}\n{{end}}{{end}}" +
		"{{if .HasAvailableSubCommands}}\n{{end}}{{.Flags.FlagUsagesWrapped 80}}")
	for _, cmd := range append(root.Commands(), root) {
		cmd.Flags().SortFlags = false
	}
	return root
}

func completeWith(cmd *cobra.Command, flag string, values []string) {
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

func (r *run) printVersion() {
	if r.engine != "" {
		r.console.println(fmt.Sprintf("%s - graphviz version %s (icconv %s)", r.engine, imitatedVersion, Version))
		return
	}
	r.console.println("icconv version " + Version)
	if program, err := graphviz.Find(); err == nil {
		r.console.println(program.Version)
	}
}

type searchFlags struct{ pipeline.Budget }

func (f *searchFlags) register(cmd *cobra.Command) {
	cmd.Flags().Uint64Var(&f.Seed, "seed", 0, "start the searches from seed `N`")
	cmd.Flags().Float64Var(&f.Effort, "effort", 1, "give the searches `N` times their usual steps")
	cmd.Flags().DurationVar(&f.Timeout, "timeout", 0, "stop searching after this `DURATION` for each graph; output may then vary")
}

func (f *searchFlags) validate() error {
	if !(f.Effort >= 0) || math.IsInf(f.Effort, 0) {
		return errors.New("--effort must be a number, 0 or more")
	}
	if f.Timeout < 0 {
		return errors.New("--timeout must not be negative")
	}
	// To the library, zero means the default.
	f.Effort = max(f.Effort, 1e-9)
	return nil
}
