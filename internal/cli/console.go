package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"syscall"
	"time"
	"unicode"

	"golang.org/x/term"

	"icconv/diagram"
	"icconv/pipeline"
)

type exitStatus int

const (
	exitDone      exitStatus = 0
	exitNo        exitStatus = 1
	exitFailed    exitStatus = 2
	exitUndecided exitStatus = 3
)

// progressDelay keeps short runs silent.
const progressDelay = 2 * time.Second

// console is standard error, and the exit status that its messages add up to.
type console struct {
	mu    sync.Mutex
	out   *os.File
	quiet bool
	seen  [4]bool
	last  error

	terminal bool
	activity string
	showing  bool
	timer    *time.Timer
	started  time.Time
}

func newConsole(out *os.File) *console {
	return &console{out: out, terminal: term.IsTerminal(int(out.Fd())), started: time.Now()}
}

func (c *console) record(status exitStatus) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.seen[status] = true
}

func (c *console) status() exitStatus {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, status := range [...]exitStatus{exitFailed, exitUndecided, exitNo} {
		if c.seen[status] {
			return status
		}
	}
	return exitDone
}

func (c *console) warn(w diagram.Warning) {
	if c.quiet {
		return
	}
	w.Message = advised(w.Message)
	if w.File == "" {
		c.println("icconv: " + w.String())
		return
	}
	c.println(w.String())
}

// fail reports err and records its exit status.
func (c *console) fail(err error) {
	switch {
	case errors.Is(err, pipeline.ErrNotICPlanar):
		c.record(exitNo)
	case errors.Is(err, pipeline.ErrUndecided):
		c.record(exitUndecided)
	default:
		c.record(exitFailed)
	}
	c.mu.Lock()
	repeated := c.last != nil && c.last.Error() == err.Error()
	c.last = err
	c.mu.Unlock()
	// Whoever closed the pipe or pressed Ctrl-C knows already.
	if repeated || errors.Is(err, syscall.EPIPE) || errors.Is(err, context.Canceled) {
		return
	}
	if located, ok := err.(*diagram.Error); ok && located.File != "" {
		c.println(advised(err.Error()))
		return
	}
	c.println("icconv: " + advised(err.Error()))
}

func (c *console) println(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintln(c.out, printable(message))
}

// printable keeps the control characters in a file's names from driving the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// progressOf returns a function that shows what is being done to d, or nil if nobody is watching.
func (c *console) progressOf(d *diagram.Diagram) func(activity string) {
	if !c.terminal || c.quiet {
		return nil
	}
	return func(activity string) { c.setActivity(d.File + ": " + activity) }
}

func (c *console) setActivity(activity string) {
	if !c.terminal || c.quiet {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.activity = activity
	if c.timer == nil {
		c.timer = time.AfterFunc(progressDelay-time.Since(c.started), c.showProgress)
	}
}

func (c *console) showProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.timer.Reset(200 * time.Millisecond)
	if c.activity == "" {
		return
	}
	line := []rune(printable(fmt.Sprintf("%.0f s  %s", time.Since(c.started).Seconds(), c.activity)))
	if width, _, err := term.GetSize(int(c.out.Fd())); err == nil && width > 1 {
		line = line[:min(len(line), width-1)]
	}
	fmt.Fprintf(c.out, "\r%s\x1b[K", string(line))
	c.showing = true
}

// stopProgress clears the progress line until there is a new activity.
func (c *console) stopProgress() {
	if !c.terminal {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.activity = ""
	c.erase()
}

func (c *console) erase() {
	if c.showing {
		fmt.Fprint(c.out, "\r\x1b[K")
		c.showing = false
	}
}

func (c *console) warnAll(warnings []diagram.Warning) {
	for _, w := range warnings {
		c.warn(w)
	}
}
