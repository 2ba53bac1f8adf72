package scene

import (
	"fmt"
	"slices"

	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
)

// A Run is a stretch of a text in one style and from one font file.
type Run struct {
	*measure.Span
	Glyphs []measure.Glyph
	X      float64 // where it starts, counted from the text's At
	Width  float64
}

// Runs sets a text in glyphs, for painters that cannot leave that to a viewer.
func (s *Scene) Runs(t *Text) []Run {
	var runs []Run
	x := 0.0
	for i := range t.Spans {
		span := &t.Spans[i]
		for j, g := range s.Fonts.AppendGlyphs(nil, span) {
			if j == 0 || g.Face != runs[len(runs)-1].Glyphs[0].Face {
				runs = append(runs, Run{Span: span, X: x})
			}
			run := &runs[len(runs)-1]
			run.Glyphs, run.Width, x = append(run.Glyphs, g), run.Width+g.Advance*span.Size, x+g.Advance*span.Size
		}
	}
	for i := range runs {
		runs[i].X += t.Start(x)
	}
	return runs
}

// Outlines returns the contours of a run's glyphs, to be filled together by the non-zero rule.
func (s *Scene) Outlines(t *Text, run *Run) (paths []shape.Path) {
	x := run.X
	for _, g := range run.Glyphs {
		contours, found := g.Contours()
		if !found && len(s.missing) < 8 && !slices.Contains(s.missing, g.Rune) {
			s.missing = append(s.missing, g.Rune)
		}
		for _, c := range contours {
			for i, p := range c.Points {
				c.Points[i] = t.Place(x+p.X*run.Size, run.Rise+p.Y*run.Size)
			}
		}
		paths, x = append(paths, contours...), x+g.Advance*run.Size
	}
	return paths
}

// Rules returns the bars that underline or strike through a run.
func (r *Run) Rules(t *Text) (bars []shape.Path) {
	for i, wanted := range [2]bool{r.Underline, r.Strike} {
		if y := r.Rise + [2]float64{-0.15, 0.25}[i]*r.Size; wanted {
			bars = append(bars, shape.Rectangle(shape.Line(t.Place(r.X, y), t.Place(r.X+r.Width, y+0.06*r.Size)).Bounds()))
		}
	}
	return bars
}

// WarnOfGlyphs tells warn, which may be nil, of the characters that Outlines found in no font.
func (s *Scene) WarnOfGlyphs(warn func(string)) {
	if len(s.missing) > 0 && warn != nil {
		warn(fmt.Sprintf("no font has a glyph for some characters, such as %q (%U)", string(s.missing), s.missing[0]))
	}
}

// PlaceOnPage maps a point of the scene to a page with its origin at the top left, y down.
func (s *Scene) PlaceOnPage(p geom.Point, scale float64) geom.Point {
	return geom.Point{X: (p.X - s.Box.Min.X) * scale, Y: (s.Box.Max.Y - p.Y) * scale}
}
