package measure

import (
	"slices"
	"unicode"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"icconv/geom"
	"icconv/internal/render/shape"
)

// A Glyph is one mark of a shaped line.
type Glyph struct {
	Face *Face // nil if no font has the character
	// Text is the characters that it stands for. It is empty for an accent whose letter stands for both.
	Text    string
	Rune    rune       // the first of the characters from which it comes
	Advance float64    // in ems, with kerning
	Offset  geom.Point // from the pen, in ems

	index    font.GID
	imitated int // the bits of the variant that its font lacks
}

// A Form identifies the look of a glyph within its font.
type Form struct {
	index    font.GID
	imitated int
}

// Form is the same for the glyphs of one font that have the same contours.
func (g Glyph) Form() Form { return Form{g.index, g.imitated} }

// Unkerned returns the glyph's own advance, in ems.
func (g Glyph) Unkerned() float64 {
	advance := g.Advance
	if g.Face != nil {
		g.Face.use(func(layout *font.Face) { advance = float64(layout.HorizontalAdvance(g.index)) / float64(layout.Upem()) })
	}
	return advance
}

// How bold and italic are imitated, in ems. Both are about FreeType's.
const (
	overstrike = 0.035
	slant      = 0.2
)

// Contours returns the glyph's outline in ems, y up, to be filled by the non-zero rule. A character that no font has is
// an empty frame. It reports false for those, and for glyphs that have only a bitmap.
func (g Glyph) Contours() (contours []shape.Path, ok bool) {
	var outline []shape.Path
	if g.Face != nil {
		g.Face.use(func(*font.Face) { outline, ok = g.Face.outline(g.index) })
	}
	if !ok {
		return g.frame(), false
	}
	shifts := []float64{0}
	if g.imitated&boldVariant != 0 {
		shifts = []float64{-overstrike / 2, overstrike / 2}
	}
	for _, shift := range shifts {
		for _, contour := range outline {
			contour.Points = slices.Clone(contour.Points)
			for i, p := range contour.Points {
				contour.Points[i].X += shift
				if g.imitated&italicVariant != 0 {
					contour.Points[i].X += slant * p.Y
				}
			}
			contours = append(contours, contour)
		}
	}
	return contours, true
}

// outline needs the face to be in use.
func (f *Face) outline(index font.GID) (contours []shape.Path, ok bool) {
	if contours, known := f.outlines[index]; known {
		return contours, true
	}
	var pen contourPen
	if f.whole {
		outline, ok := f.layout.GlyphDataOutline(index)
		if !ok {
			return nil, false
		}
		em := float64(f.layout.Upem())
		for _, s := range outline.Segments {
			pen.add(s.Op, func(i int) geom.Point { return geom.Point{X: float64(s.Args[i].X) / em, Y: float64(s.Args[i].Y) / em} })
		}
	} else {
		segments, err := f.sfnt.LoadGlyph(nil, sfnt.GlyphIndex(index), fixed.Int26_6(unitsPerEm), nil)
		if err != nil {
			return nil, false
		}
		for _, s := range segments {
			pen.add(segmentOps[s.Op], func(i int) geom.Point {
				return geom.Point{X: float64(s.Args[i].X) / unitsPerEm, Y: -float64(s.Args[i].Y) / unitsPerEm}
			})
		}
	}
	f.outlines[index] = pen.contours
	return pen.contours, true
}

var segmentOps = [...]opentype.SegmentOp{sfnt.SegmentOpMoveTo: opentype.SegmentOpMoveTo, sfnt.SegmentOpLineTo: opentype.SegmentOpLineTo,
	sfnt.SegmentOpQuadTo: opentype.SegmentOpQuadTo, sfnt.SegmentOpCubeTo: opentype.SegmentOpCubeTo}

// A contourPen turns every segment into a cubic curve.
type contourPen struct{ contours []shape.Path }

func (pen *contourPen) add(op opentype.SegmentOp, arg func(int) geom.Point) {
	if op == opentype.SegmentOpMoveTo || len(pen.contours) == 0 {
		pen.contours = append(pen.contours, shape.Path{Points: []geom.Point{arg(0)}, Curved: true, Closed: true})
		return
	}
	contour := &pen.contours[len(pen.contours)-1]
	switch at := contour.Points[len(contour.Points)-1]; op {
	case opentype.SegmentOpLineTo:
		contour.Points = append(contour.Points, at, arg(0), arg(0))
	case opentype.SegmentOpQuadTo:
		contour.Points = append(contour.Points, at.Lerp(arg(0), 2.0/3), arg(1).Lerp(arg(0), 2.0/3), arg(1))
	default:
		contour.Points = append(contour.Points, arg(0), arg(1), arg(2))
	}
}

func (g Glyph) frame() []shape.Path {
	const bearing, height, stroke = 0.12, 0.72, 0.05
	if g.Advance == 0 || unicode.IsSpace(g.Rune) {
		return nil
	}
	box := geom.Rect{Min: geom.Point{X: bearing}, Max: geom.Point{X: g.Advance - bearing, Y: height}}
	hole := shape.Rectangle(box.Grow(-stroke))
	slices.Reverse(hole.Points)
	return []shape.Path{shape.Rectangle(box), hole}
}

// A Bitmap is a glyph that is a picture.
type Bitmap struct {
	PNG []byte
	Box geom.Rect
}

// Bitmap returns the glyph's picture with its box in ems, or nil if it has none.
func (g Glyph) Bitmap() (bitmap *Bitmap) {
	if g.Face == nil {
		return nil
	}
	g.Face.use(func(layout *font.Face) {
		data, ok := layout.GlyphDataBitmap(g.index)
		if !ok || data.Format != font.PNG || len(data.Data) == 0 {
			return
		}
		if extents, ok := layout.GlyphExtents(g.index); ok {
			corner := geom.Point{X: float64(extents.XBearing), Y: float64(extents.YBearing)}
			opposite := corner.Add(geom.Point{X: float64(extents.Width), Y: float64(extents.Height)})
			em := float64(layout.Upem())
			bitmap = &Bitmap{data.Data, shape.Line(corner.Scale(1/em), opposite.Scale(1/em)).Bounds()}
		}
	})
	return bitmap
}
