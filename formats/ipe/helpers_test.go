package ipe_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/pipeline"
)

const head = `<?xml version="1.0"?>
<!DOCTYPE ipe SYSTEM "ipe.dtd">
<ipe version="70218" creator="by hand">
<preamble>\newcommand{\Q}{\mathbf{Q}}</preamble>
<ipestyle name="mine">
<symbol name="mark/disk(sx)" transformations="translations"><path fill="sym-stroke">0.6 0 0 0.6 0 0 e</path></symbol>
<color name="moss" value="0.3 0.5 0.2"/>
<pen name="bold" value="1.4"/>
<symbolsize name="big" value="6"/>
</ipestyle>
`

func page(objects ...string) string {
	return "<page>\n<layer name=\"alpha\"/>\n<view layers=\"alpha\" active=\"alpha\"/>\n" + strings.Join(objects, "") + "</page>\n"
}

func figure(objects ...string) string { return head + page(objects...) + "</ipe>\n" }

// marks takes x and y in turn.
func marks(at ...float64) (text string) {
	for xy := range slices.Chunk(at, 2) {
		text += fmt.Sprintf("<use name=\"mark/disk(sx)\" pos=\"%g %g\" size=\"normal\" stroke=\"black\"/>\n", xy[0], xy[1])
	}
	return text
}

func path(course string) string { return painted(`stroke="black"`, course) }

func painted(attributes, course string) string {
	return "<path " + attributes + ">" + course + "</path>\n"
}

func text(x, y float64, latex string) string {
	return fmt.Sprintf("<text pos=\"%g %g\" stroke=\"black\" type=\"label\" halign=\"center\" valign=\"center\">%s</text>\n", x, y, latex)
}

func circle(x, y float64, name string) string {
	return painted(`stroke="black" fill="white"`, fmt.Sprintf("10 0 0 10 %g %g e", x, y)) + text(x, y, name)
}

// k5 has its outer cycle as one polygon.
var k5 = figure(
	painted(`stroke="moss" pen="bold"`, "240 560 m 336 496 l 304 384 l 176 384 l 144 496 l h"),
	path("240 560 m 304 384 l"), path("336 496 m 176 384 l"), path("304 384 m 144 496 l"), path("176 384 m 240 560 l"), path("144 496 m 336 496 l"),
	marks(240, 560, 336, 496, 304, 384, 176, 384, 144, 496),
	text(240, 569, `$\Q$`), text(346, 496, "$v_2$"), text(311, 376, "$v_3$"), text(169, 376, "$v_4$"), text(134, 496, "$v_5$"))

// read returns the first graph of a file.
func read(tb testing.TB, file string) *diagram.Diagram {
	tb.Helper()
	for d, err := range pipeline.Read(strings.NewReader(file), pipeline.ReadOptions{}) {
		if err != nil {
			tb.Fatal(err)
		}
		return d
	}
	tb.Fatal("the file has no graph")
	return nil
}

func write(tb testing.TB, d *diagram.Diagram, format string, opts pipeline.WriteOptions) (file, warnings string) {
	tb.Helper()
	var out bytes.Buffer
	opts.Warn = func(w diagram.Warning) { warnings += w.Message + "\n" }
	if err := pipeline.Write(tb.Context(), &out, d, format, opts); err != nil {
		tb.Fatal(err)
	}
	return out.String(), warnings
}

func laidOut(tb testing.TB, file, layout string) *diagram.Diagram {
	tb.Helper()
	d := read(tb, file)
	if err := pipeline.Layout(tb.Context(), d, pipeline.Options{Layout: layout, Budget: pipeline.Budget{Effort: 0.2}}); err != nil {
		tb.Fatal(err)
	}
	return d
}

// round lays a file out and writes it as a figure.
func round(tb testing.TB, file, layout string) (figure, warnings string) {
	tb.Helper()
	return write(tb, laidOut(tb, file, layout), "ipe", pipeline.WriteOptions{})
}

// graphOf spells the vertices, and then the edges with their labels.
func graphOf(d *diagram.Diagram) string {
	var nodes, edges []string
	for _, n := range d.Nodes {
		nodes = append(nodes, n.ID)
	}
	for _, e := range d.Edges {
		edge := d.EndID(e.Source) + "-" + d.EndID(e.Target)
		if e.Label != nil {
			edge += ":" + e.Label.Text
		}
		edges = append(edges, edge)
	}
	return strings.Join(nodes, " ") + " | " + strings.Join(edges, " ")
}

var geometry = regexp.MustCompile(` (pos|matrix)="[^"]*"| custom="icconv-grid;[^"]*"|>[-\d\s.a-z]*</path>`)

// withoutGeometry returns all that a layout must leave as it is.
func withoutGeometry(figure string) string { return geometry.ReplaceAllString(figure, "") }
