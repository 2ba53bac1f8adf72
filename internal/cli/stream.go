package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"runtime"
	"time"

	"icconv/diagram"
)

// inOrder judges the graphs of the inputs on all cores, and reports on them in their order. Only a few are in memory
// at a time. It reports faults itself, and returns an error only when going on is pointless.
func inOrder[T any](ctx context.Context, r *run, input inputFlags, paths []string,
	judge func(context.Context, *diagram.Diagram) (T, error), report func(*diagram.Diagram, T) error) error {
	type task struct {
		d      *diagram.Diagram
		result T
		err    error
		done   chan struct{}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	const window, largeGraph = 256, 20_000
	queue, ordered := make(chan *task, window), make(chan *task, window)
	go func() {
		defer close(ordered)
		defer close(queue)
		defer r.reportPanic()
		for _, path := range paths {
			for d, err := range input.graphs(path) {
				t := &task{d: d, err: err, done: make(chan struct{})}
				select {
				case ordered <- t:
				case <-ctx.Done():
					return
				}
				queue <- t
				if d != nil && len(d.Nodes)+len(d.Edges) > largeGraph {
					<-t.done
				}
			}
		}
	}()
	for range runtime.GOMAXPROCS(0) {
		go func() {
			for t := range queue {
				func() {
					defer close(t.done)
					defer r.reportPanic()
					if t.err == nil {
						t.err = context.Canceled // stands if judge panics, which is reported already
						t.result, t.err = judge(ctx, t.d)
					}
				}()
			}
		}()
	}
	for {
		// Whoever reads our output should not wait for lines that are ready.
		t, open, err := receive(r, ordered)
		if err != nil || !open {
			return err
		}
		if _, _, err := receive(r, t.done); err != nil || ctx.Err() != nil {
			return cmp.Or(ctx.Err(), err)
		}
		r.console.stopProgress()
		if t.err != nil {
			r.stdout.Flush() // a failure shows again at the next write
			r.console.fail(t.err)
			continue
		}
		r.console.warnAll(t.d.Warnings)
		if err := report(t.d, t.result); err != nil {
			return err
		}
	}
}

// receive flushes standard output if it has to wait for more than a moment.
func receive[T any](r *run, from <-chan T) (value T, open bool, err error) {
	select {
	case value, open = <-from:
		return value, open, nil
	default:
	}
	select {
	case value, open = <-from:
	case <-time.After(20 * time.Millisecond):
		if err = r.stdout.Flush(); err == nil {
			value, open = <-from
		}
	}
	return value, open, err
}

func (r *run) printJSON(value any) error {
	encoder := json.NewEncoder(r.stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
