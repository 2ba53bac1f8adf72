// Package cli is the icconv command: flags, files, messages and exit codes around package pipeline.
package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"icconv/internal/cli/safefile"
)

// A run is one invocation of the command.
type run struct {
	console *console
	stdout  *standardOutput
	files   safefile.Set
	engine  string // the name of Graphviz's under which the program was called, if any
}

// Main runs the command line of this process and returns its exit status.
func Main() int {
	tuneCollector()
	r := &run{console: newConsole(os.Stderr), stdout: newStandardOutput(os.Stdout)}
	defer r.files.Close()
	defer r.console.stopProgress()

	// A closed pipe must come back as an error, so that unfinished files are removed.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	done := make(chan struct{})
	go func() {
		defer close(done)
		r.execute(ctx, os.Args)
	}()
	select {
	case <-done:
		return int(r.console.status())
	case received := <-signals:
		r.files.Close()
		cancel()
		// The work may be blocked on a read, so it gets only a moment to print what it has.
		select {
		case <-done:
		case <-time.After(300 * time.Millisecond):
		}
		number, _ := received.(syscall.Signal)
		return 128 + int(number)
	}
}

func (r *run) execute(ctx context.Context, argv []string) {
	defer r.reportPanic()
	root := r.command()
	r.engine = engineCalledAs(argv[0])
	if r.engine != "" {
		root.ResetCommands() // so that a file may be called "check"
	}
	root.SetArgs(graphvizSpellings(argv[1:]))
	root.SetOut(r.stdout)
	if err := root.ExecuteContext(ctx); err != nil {
		r.console.fail(err)
	}
	if err := r.stdout.Flush(); err != nil {
		r.console.fail(err)
	}
}

// reportPanic turns a bug into a message and exit 2, with the old outputs whole.
func (r *run) reportPanic() {
	if cause := recover(); cause != nil {
		r.console.fail(fmt.Errorf("internal error; please report it with the input: %v\n%s", cause, debug.Stack()))
	}
}
