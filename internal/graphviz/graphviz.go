// Package graphviz has an installed Graphviz measure nodes and paint our positions.
package graphviz

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"icconv/diagram"
	"icconv/formats/dot"
)

// calledVariable is set for the programs that we start. An icconv that sees it was taken for Graphviz, perhaps
// through a script, and must not start another.
const calledVariable = "ICCONV_CALLED"

// ErrMissing means that there is no Graphviz on the path.
var ErrMissing = errors.New("found no Graphviz on the PATH")

// A Program is Graphviz's dot.
type Program struct {
	path string
	// Version is the line that dot -V prints.
	Version string
}

// Find returns the first dot on the path that is not icconv itself. It looks once.
var Find = sync.OnceValues(func() (*Program, error) {
	if os.Getenv(calledVariable) != "" {
		return nil, ErrMissing
	}
	executable, _ := os.Executable()
	self, _ := os.Stat(executable)
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		path, err := exec.LookPath(filepath.Join(folder, "dot"))
		if err != nil || !filepath.IsAbs(path) {
			continue
		}
		if info, err := os.Stat(path); err != nil || os.SameFile(info, self) {
			continue
		}
		ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
		p := &Program{path: path}
		output, err := p.command(ctx, "-V").CombinedOutput()
		cancel()
		if line, _, _ := strings.Cut(string(output), "\n"); err == nil && strings.Contains(line, "graphviz version") && !strings.Contains(line, "icconv") {
			p.Version = strings.TrimSpace(line)
			return p, nil
		}
	}
	return nil, ErrMissing
})

func (p *Program) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, p.path, args...)
	cmd.Env, cmd.WaitDelay = append(os.Environ(), calledVariable+"=1"), time.Second
	return cmd
}

// run returns what Graphviz makes of d, and its remarks.
func (p *Program) run(ctx context.Context, d *diagram.Diagram, format string, opts dot.Options) (output []byte, remarks string, err error) {
	var input, stderr bytes.Buffer
	if err := dot.Encode(&input, d, opts); err != nil {
		return nil, "", err
	}
	cmd := p.command(ctx, "-T"+format)
	cmd.Stdin, cmd.Stderr = &input, &stderr
	output, err = cmd.Output()
	remarks = strings.TrimSpace(stderr.String())
	if ctx.Err() != nil {
		return nil, "", ctx.Err()
	} else if err != nil {
		return nil, "", fmt.Errorf("dot -T%s failed (%w): %s", format, err, remarks)
	}
	return output, remarks, nil
}

// Measure fixes every node's size at the one that Graphviz gives it.
func (p *Program) Measure(ctx context.Context, d *diagram.Diagram) error {
	output, _, err := p.run(ctx, d, "dot", dot.Options{ForMeasuring: true})
	if err != nil {
		return err
	}
	index := make(map[string]int, len(d.Nodes))
	for v := range d.Nodes {
		index[d.Nodes[v].ID] = v
	}
	for measured, err := range dot.Decode(bytes.NewReader(output)) {
		if err != nil {
			return fmt.Errorf("cannot read Graphviz's measurements: %w", err)
		}
		for _, n := range measured.Nodes {
			if v, found := index[n.ID]; found {
				d.Nodes[v].Size, d.Nodes[v].FixedSize = n.Size, true
			}
		}
	}
	return nil
}

// Render has Graphviz paint d, which is laid out, in one of its formats.
func (p *Program) Render(ctx context.Context, w io.Writer, d *diagram.Diagram, format string, opts dot.Options) error {
	output, remarks, err := p.run(ctx, d, format, opts)
	if err != nil {
		return err
	}
	if remarks != "" && opts.Warn != nil {
		opts.Warn("Graphviz says: " + remarks)
	}
	_, err = w.Write(output)
	return err
}
