// Package pipeline is icconv as a library: [Read] diagrams, [Layout] each, and [Write] it; or [Check] and [Verify] it.
//
// Everything here may be called from several goroutines at once, on different diagrams. The same input and options give
// the same bytes, unless a timeout strikes.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"icconv/diagram"
)

// Answers that stop a layout, for [errors.Is].
var (
	// ErrNotICPlanar means that the layout's promise cannot be kept, because the graph is not IC-planar.
	ErrNotICPlanar = errors.New("not IC-planar")
	// ErrUndecided means that no way to keep the promise was found within the budget.
	ErrUndecided = errors.New("undecided within the budget")
)

// A Budget bounds the searches. The zero value is the default.
type Budget struct {
	Seed uint64
	// Effort multiplies the number of steps; 0 means 1.
	Effort float64
	// Timeout, if not 0, ends the searches for one graph after that long. It is the only thing that makes output vary.
	Timeout time.Duration
}

func (b Budget) effort() float64 { return cmp.Or(max(b.Effort, 0), 1) }

func (b Budget) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if b.Timeout <= 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, b.Timeout)
}

// fault returns an error at the start of d, which wraps kind.
func fault(d *diagram.Diagram, kind error, format string, args ...any) *diagram.Error {
	return &diagram.Error{File: d.File, Line: d.Line, Kind: kind, Message: about(d) + fmt.Sprintf(format, args...)}
}

func about(d *diagram.Diagram) string {
	if d.Name == "" {
		return ""
	}
	return fmt.Sprintf("graph %.60q: ", d.Name)
}

func warner(d *diagram.Diagram, warn func(diagram.Warning)) func(format string, args ...any) {
	return func(format string, args ...any) {
		if warn != nil {
			warn(diagram.Warning{File: d.File, Line: d.Line, Message: about(d) + fmt.Sprintf(format, args...)})
		}
	}
}

// reporter turns a fraction done into words, or is nil if nobody listens.
func reporter(progress func(string), activity string) func(float64) {
	if progress == nil {
		return nil
	}
	return func(done float64) { progress(fmt.Sprintf("%s, %.0f%%", activity, 100*done)) }
}
