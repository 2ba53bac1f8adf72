package pipeline_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/pipeline"
)

// seeds returns the small sample files, as they are and in every format that we read back.
func seeds(f *testing.F) map[string][][]byte {
	all := map[string][][]byte{"dot": {[]byte(styled)}}
	for _, path := range append(must(filepath.Glob("../testdata/reports/[01][6-9012]*")), "../examples/yed/network.graphml", "../examples/latex/k5.yaml", "../ipelet/testdata/sketch.ipe") {
		d := open(f, path)
		all[d.Format] = append(all[d.Format], must(os.ReadFile(path)))
	}
	for _, d := range []*diagram.Diagram{laid(f, parse(f, styled), ""), laid(f, open(f, "../examples/latex/k5.yaml"), "rac")} {
		for _, format := range pipeline.InputFormats() {
			all[format] = append(all[format], write(f, d, format))
		}
	}
	return all
}

// fuzzReader checks that a reader gives either a located error or a consistent diagram that can be written again.
func fuzzReader(f *testing.F, format string) {
	for _, seed := range seeds(f)[format] {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		for d, err := range pipeline.Read(bytes.NewReader(text), pipeline.ReadOptions{File: "input", Format: format}) {
			if _, located := errors.AsType[*diagram.Error](err); err != nil && !located {
				t.Fatal(err)
			}
			if err != nil || len(d.Nodes) > 1000 {
				continue
			}
			must(pipeline.Graph(d))
			var out bytes.Buffer
			if pipeline.Write(t.Context(), &out, d, format, pipeline.WriteOptions{}) == nil && format != "ipe" {
				readAll(t, out.Bytes(), "output."+format)
			}
		}
	})
}

func FuzzDOT(f *testing.F)     { fuzzReader(f, "dot") }
func FuzzGraphML(f *testing.F) { fuzzReader(f, "graphml") }
func FuzzYAML(f *testing.F)    { fuzzReader(f, "yaml") }
func FuzzJSON(f *testing.F)    { fuzzReader(f, "json") }
func FuzzGraph6(f *testing.F)  { fuzzReader(f, "graph6") }
func FuzzIpe(f *testing.F)     { fuzzReader(f, "ipe") }

func FuzzPipeline(f *testing.F) {
	all := seeds(f)
	choice := uint8(0) // counts on, so that every layout has seeds
	for _, format := range pipeline.InputFormats() {
		for _, seed := range all[format] {
			f.Add(seed, choice)
			choice++
		}
	}
	f.Fuzz(func(t *testing.T, text []byte, choice uint8) {
		for d, err := range pipeline.Read(bytes.NewReader(text), pipeline.ReadOptions{}) {
			if err != nil || len(d.Nodes)+len(d.Edges) > 200 {
				return
			}
			pipeline.Verify(t.Context(), d, 0)
			layouts, overlays := pipeline.Layouts(), pipeline.Overlays()
			layout, shown := layouts[int(choice)%len(layouts)], overlays[:int(choice)/len(layouts)%(len(overlays)+1)]
			err := pipeline.Layout(t.Context(), d, pipeline.Options{Layout: layout, Budget: pipeline.Budget{Effort: 0.02}, Show: shown})
			drawsAnyGraph := layout == pipeline.Readable || layout == pipeline.Flow
			if err != nil && (strings.Contains(err.Error(), "internal error") || drawsAnyGraph && !errors.Is(err, diagram.ErrMalformed)) {
				t.Fatal(err)
			}
			d.MaxSize.W, d.MaxSize.H, d.DPI = 100, 100, 0
			for _, format := range pipeline.OutputFormats() {
				if err == nil && pipeline.Write(t.Context(), io.Discard, d, format, pipeline.WriteOptions{IpeMarks: choice > 127}) != nil && layout != "keep" {
					t.Fatalf("cannot write %s", format)
				}
			}
			return
		}
	})
}
