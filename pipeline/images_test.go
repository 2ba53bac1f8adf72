package pipeline_test

import (
	"bytes"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

func withImage(t *testing.T, name string, files fs.FS) *diagram.Diagram {
	t.Helper()
	d := parse(t, `graph { imagepath=art; pad=0; a [shape=none, label="", width=0, height=0, image="`+name+`"] }`)
	pipeline.LoadImages(d, files)
	return d
}

func TestEachKindOfImageIsPainted(t *testing.T) {
	for name := range trial.Icons(t) {
		pixels := must(png.Decode(bytes.NewReader(write(t, laid(t, withImage(t, name, trial.Icons(t)), ""), "png"))))
		topLeft, _, _, _ := pixels.At(12, 8).RGBA()
		red, _, blue, _ := pixels.At(40, 26).RGBA()
		if width := pixels.Bounds().Dx(); width < 48 || width > 52 || topLeft < 0xe000 || red > 0x2000 || blue < 0xe000 {
			t.Errorf("%s: %d pixels wide, with %v and %v", name, width, pixels.At(12, 8), pixels.At(40, 26))
		}
	}
}

func TestNoImageIsLoadedWithoutAFileSystem(t *testing.T) {
	if d := withImage(t, "testdata/icon.png", nil); d.Nodes[0].Image.Data != nil || d.UnshownSummary(false) != "images (1)" {
		t.Error(d.UnshownSummary(false))
	}
}

func TestWhichImagesMayBeLoaded(t *testing.T) {
	top := t.TempDir()
	folder := filepath.Join(top, "allowed")
	for _, name := range []string{"outside.png", "allowed/inside.png", "allowed/art/deep.png"} {
		path := filepath.Join(top, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil || os.WriteFile(path, trial.Icons(t)["icon.png"].Data, 0o666) != nil {
			t.Fatal("cannot write", path)
		}
	}
	if err := os.Symlink("../outside.png", filepath.Join(folder, "link.png")); err != nil {
		t.Skip(err)
	}
	t.Chdir(folder)
	graphviz := func(variables map[string]string) fs.FS {
		return pipeline.GraphvizImages(func(name string) string { return variables[name] })
	}
	names := map[string]string{"inside": "inside.png", "deep": "deep.png", "absolute": filepath.Join(folder, "inside.png"),
		"up": "../outside.png", "away": filepath.Join(top, "outside.png"), "link": "link.png",
		"missing": "none.png", "folder": "art", "url": "file://" + filepath.Join(folder, "inside.png")}
	for _, c := range []struct {
		rule   string
		files  fs.FS
		loaded string
	}{
		{"one folder", must(pipeline.ImagesIn(folder)), "inside deep absolute"},
		{"Graphviz", graphviz(nil), "inside deep absolute up away link"},
		{"GV_FILE_PATH", graphviz(map[string]string{"GV_FILE_PATH": filepath.Join(folder, "art")}), "deep"},
		{"SERVER_NAME", graphviz(map[string]string{"SERVER_NAME": "s"}), ""},
		{"both", graphviz(map[string]string{"SERVER_NAME": "s", "GV_FILE_PATH": top}), "up away"},
	} {
		for key, name := range names {
			d := withImage(t, name, c.files)
			loaded := d.Nodes[0].Image.Data != nil
			if loaded != strings.Contains(c.loaded, key) || loaded != (len(d.Warnings) == 0) {
				t.Errorf("%s, %s: loaded: %t, with %v", c.rule, name, loaded, d.Warnings)
			}
		}
	}
}

func TestADamagedImageIsAWarning(t *testing.T) {
	for _, format := range []string{"png", "pdf"} {
		d := withImage(t, "icon.png", trial.Icons(t))
		d.Nodes[0].Image.Data = d.Nodes[0].Image.Data[:len(d.Nodes[0].Image.Data)-30]
		var warnings []diagram.Warning
		opts := pipeline.WriteOptions{Warn: func(w diagram.Warning) { warnings = append(warnings, w) }}
		if err := pipeline.Write(t.Context(), new(bytes.Buffer), laid(t, d, ""), format, opts); err != nil || len(warnings) != 1 ||
			!strings.Contains(warnings[0].Message, `"icon.png" is left out: it is damaged`) {
			t.Errorf("%s: %v, %v", format, err, warnings)
		}
	}
}
