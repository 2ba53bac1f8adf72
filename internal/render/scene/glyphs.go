package scene

import (
	"fmt"
	"slices"

	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/picture"
	"icconv/internal/render/shape"
)

// A Run is a stretch of a text in one style and from one font file.
type Run struct {
	measure.Run
	X     float64 // where it starts, counted from the text's At
	Width float64

	inColour bool
}

// Runs sets a text in glyphs, from left to right, for painters that cannot leave that to a viewer.
func (s *Scene) Runs(t *Text) []Run { return s.runs(t, false) }

// ColourRuns is Runs for a painter that paints [Scene.Emoji] too.
func (s *Scene) ColourRuns(t *Text) []Run { return s.runs(t, !t.Turned) }

func (s *Scene) runs(t *Text, inColour bool) (runs []Run) {
	width, guessed := 0.0, false
	for _, shaped := range s.Fonts.Shape(t.Spans, inColour) {
		run := Run{Run: shaped, X: width, inColour: inColour}
		for _, g := range run.Glyphs {
			run.Width += g.Advance * run.Size
		}
		face := run.Glyphs[0].Face
		runs, width, guessed = append(runs, run), width+run.Width, guessed || face != nil && face.Installed
	}
	// The room for an installed font's glyphs was a guess. If it was too little, the line shrinks to fit.
	scale := 1.0
	if guessed && t.width > 0 {
		scale = min(1, t.width/width)
	}
	for i := range runs {
		run := &runs[i]
		run.X, run.Width = run.X*scale+t.Start(width*scale), run.Width*scale
		if scale < 1 {
			run.Span = new(*run.Span)
			run.Size *= scale
		}
	}
	return runs
}

// Placed yields each glyph with its origin, counted from the text's At.
func (r *Run) Placed(yield func(measure.Glyph, geom.Point) bool) {
	pen := geom.Point{X: r.X, Y: r.Rise}
	for _, g := range r.Glyphs {
		if !yield(g, pen.Add(g.Offset.Scale(r.Size))) {
			return
		}
		pen.X += g.Advance * r.Size
	}
}

// Single returns a run of one of r's glyphs, at the origin that Placed gave.
func (r *Run) Single(g measure.Glyph, origin geom.Point) *Run {
	single := *r
	single.Glyphs, single.X, single.Width = []measure.Glyph{g}, origin.X-g.Offset.X*r.Size, g.Advance*r.Size
	return &single
}

// mostMissing is how many characters a warning quotes.
const mostMissing = 8

func (s *Scene) noteMissing(g measure.Glyph) {
	if len(s.missing) < mostMissing && !slices.Contains(s.missing, g.Rune) {
		s.missing = append(s.missing, g.Rune)
	}
}

// Outlines returns the contours of a run's glyphs, to be filled together by the non-zero rule.
func (s *Scene) Outlines(t *Text, run *Run) (paths []shape.Path) {
	for g, origin := range run.Placed {
		if run.inColour && g.Bitmap() != nil {
			continue
		}
		contours, found := g.Contours()
		if !found {
			s.noteMissing(g)
		}
		for _, c := range contours {
			for i, p := range c.Points {
				c.Points[i] = t.Place(origin.X+p.X*run.Size, origin.Y+p.Y*run.Size)
			}
		}
		paths = append(paths, contours...)
	}
	return paths
}

// Emoji returns the glyphs of a run that are pictures.
func (s *Scene) Emoji(t *Text, run *Run) (images []Image) {
	if !run.inColour {
		return nil
	}
	for g, origin := range run.Placed {
		bitmap := g.Bitmap()
		if bitmap == nil {
			continue
		}
		key := fileKey{&bitmap.PNG[0], len(bitmap.PNG)}
		if _, tried := s.pictures[key]; !tried {
			s.pictures[key], _ = picture.Open(bitmap.PNG)
		}
		if s.pictures[key] == nil {
			s.noteMissing(g)
			continue
		}
		at := t.At.Add(origin)
		images = append(images, Image{Picture: s.pictures[key], Name: g.Text,
			Box: geom.Rect{Min: at.Add(bitmap.Box.Min.Scale(run.Size)), Max: at.Add(bitmap.Box.Max.Scale(run.Size))}})
	}
	return images
}

// Where the rules of decorated text start above the baseline, and their thickness, in ems.
const (
	underlineHeight = -0.15
	strikeHeight    = 0.25
	overlineHeight  = 0.82
	ruleThickness   = 0.06
)

// Rules returns the bars that go under, through or over a run.
func (r *Run) Rules(t *Text) (bars []shape.Path) {
	add := func(wanted bool, height float64) {
		if wanted {
			y := r.Rise + height*r.Size
			bars = append(bars, shape.Rectangle(shape.Line(t.Place(r.X, y), t.Place(r.X+r.Width, y+ruleThickness*r.Size)).Bounds()))
		}
	}
	add(r.Underline, underlineHeight)
	add(r.Strike, strikeHeight)
	add(r.Overline, overlineHeight)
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
