package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"icconv/diagram"
	"icconv/families"
	"icconv/icplanar"
	"icconv/internal/input/dimacs"
	"icconv/pipeline"
)

// satGraph makes Theorem 5's graph for a formula.
func satGraph(q *request) (*diagram.Diagram, error) {
	path, solved := q.args[0], len(q.args) > 1
	if solved && q.args[1] != "solved" {
		return nil, fmt.Errorf(`only "solved" can follow the file, not %q`, q.args[1])
	}
	formula, err := readFormula(path)
	if err != nil {
		return nil, inFile(path, nil, err)
	}
	g, err := families.SAT(formula.Clauses)
	if err != nil {
		return nil, inFile(path, formula, err)
	}
	e := &icplanar.Embedding{Rotation: g.Rotation}
	if solved {
		if e, err = solveWithin(q.ctx, g, q.budget); err != nil {
			return nil, inFile(path, formula, err)
		}
	}
	name := "sat"
	if path != standardStream {
		name += "-" + strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	d := pipeline.FromEmbedding(name, e, nil)
	if !solved {
		d.Crossings = nil // an empty list would say that there are none
	}
	for v, id := range g.Names {
		d.Nodes[v].ID = id
	}
	return d, nil
}

func readFormula(path string) (*dimacs.Formula, error) {
	if path == standardStream {
		return dimacs.Read(os.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return dimacs.Read(file)
}

func solveWithin(ctx context.Context, g *families.SATGraph, budget pipeline.Budget) (*icplanar.Embedding, error) {
	if budget.Timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, budget.Timeout)
		defer stop()
	}
	return g.Solve(ctx, budget.Effort)
}

// inFile says where a fault of a formula is.
func inFile(path string, formula *dimacs.Formula, err error) error {
	located := &diagram.Error{Message: err.Error(), Kind: err}
	var clause *families.ClauseError
	switch {
	case errors.Is(err, context.Canceled):
		return err
	case errors.Is(err, context.DeadlineExceeded):
		located.Message, located.Kind = "the search for a satisfying assignment ran out of time", pipeline.ErrUndecided
	case errors.Is(err, families.ErrUndecided):
		located.Kind = pipeline.ErrUndecided
	case errors.As(err, &clause):
		located.Line = formula.Lines[clause.Clause]
	case errors.As(err, new(*os.PathError)):
		located.Message = "cannot read it: " + cause(err).Error()
	default:
		errors.As(err, &located)
	}
	located.File = displayName(path)
	return located
}
