package pdf

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/go-text/typesetting/font/opentype"

	"icconv/geom"
	"icconv/internal/render/shape"
)

const (
	fontUnits = 2048 // in an em
	// The extent of a line, in font units, by which viewers highlight selected text.
	fontAscent, fontDescent = 1854, -434
)

// A drawing is a glyph of an embedded font, in ems.
type drawing struct {
	contours []shape.Path
	advance  float64
}

// words is a font table under construction.
type words []byte

func (w words) add(values ...int) words {
	for _, v := range values {
		w = binary.BigEndian.AppendUint16(w, uint16(v))
	}
	return w
}

func (w words) zeros(count int) words { return append(w, make([]byte, 2*count)...) }

// padded fills up to a multiple of four bytes.
func (w words) padded() words { return append(w, make([]byte, -len(w)&3)...) }

func toUnits(ems float64) int {
	const farthest = math.MaxInt16 / 2 // so that differences fit too
	return int(math.Round(max(-farthest, min(ems*fontUnits, farthest))))
}

// trueType returns a font file with the given glyphs, by character. It has the tables that the OpenType specification
// requires of one in a PDF, and those that fpdf reads. fpdf aligns them as it copies them.
func trueType(glyphs map[rune]drawing) []byte {
	codes := slices.Sorted(maps.Keys(glyphs))
	var outlines, metrics words
	offsets := words{}.zeros(4) // glyph 0 is empty
	metrics = metrics.zeros(2)
	bounds := geom.Rect{Min: geom.Point{Y: float64(fontDescent) / fontUnits}, Max: geom.Point{X: 1, Y: float64(fontAscent) / fontUnits}}
	mostPoints, mostContours := 0, 0
	for _, code := range codes {
		g := glyphs[code]
		points, ends := quadratic(g.contours)
		var box geom.Rect
		if len(points) > 0 {
			box = boundsOf(points)
			outlines, bounds = appendOutline(outlines, points, ends, box), bounds.Union(box)
		}
		offsets = binary.BigEndian.AppendUint32(offsets, uint32(len(outlines)))
		metrics = metrics.add(toUnits(g.advance), toUnits(box.Min.X))
		mostPoints, mostContours = max(mostPoints, len(points)), max(mostContours, len(ends))
	}
	const magicHigh, magicLow, longOffsets, smallestSize, leftToRight, zones = 0x5f0f, 0x3cf5, 1, 8, 2, 1
	count := len(codes) + 1
	table := func(name string, content words) opentype.Table {
		return opentype.Table{Tag: opentype.MustNewTag(name), Content: content}
	}
	return opentype.WriteTTF([]opentype.Table{
		table("cmap", characterMap(codes)),
		table("glyf", outlines.zeros(2)), // fpdf takes an empty table for none
		table("head", words{}.add(1, 0, 1, 0, 0, 0, magicHigh, magicLow, 0, fontUnits).zeros(8).addBox(bounds).add(0, smallestSize, leftToRight, longOffsets, 0)),
		table("hhea", words{}.add(1, 0, fontAscent, fontDescent, 0, toUnits(bounds.Max.X), 0, 0, toUnits(bounds.Max.X), 1).zeros(7).add(count)),
		table("hmtx", metrics),
		table("loca", offsets),
		table("maxp", words{}.add(1, 0, count, mostPoints, mostContours, 0, 0, zones).zeros(8)),
		table("name", words{}.add(0, 0, 6)),
		table("post", words{}.add(3).zeros(15)),
	})
}

func (w words) addBox(box geom.Rect) words {
	return w.add(toUnits(box.Min.X), toUnits(box.Min.Y), toUnits(box.Max.X), toUnits(box.Max.Y))
}

// characterMap returns a cmap of format 4 that gives the sorted codes the glyphs from 1 on.
func characterMap(codes []rune) words {
	const windows, unicodeBMP, subtableOffset, format, lastCode = 3, 1, 12, 4, 0xffff
	var characters, deltas words
	for i, code := range codes {
		characters, deltas = characters.add(int(code)), deltas.add(i+1-int(code))
	}
	characters, deltas = characters.add(lastCode), deltas.add(1)
	segments := len(codes) + 1
	header := words{}.add(0, 1, windows, unicodeBMP, 0, subtableOffset, format, 16+8*segments, 0, 2*segments, 0, 0, 0)
	return slices.Concat(header, characters, words{}.zeros(1), characters, deltas).zeros(segments)
}

type outlinePoint struct {
	geom.Point
	onCurve bool
}

func boundsOf(points []outlinePoint) geom.Rect {
	box := geom.Rect{Min: points[0].Point, Max: points[0].Point}
	for _, p := range points {
		box = box.Union(geom.Rect{Min: p.Point, Max: p.Point})
	}
	return box
}

func appendOutline(w words, points []outlinePoint, ends []int, box geom.Rect) words {
	const onCurveFlag = 1
	w = w.add(len(ends)).addBox(box).add(ends...).zeros(1) // no instructions
	var xs, ys words
	var last geom.Point
	for _, p := range points {
		flags := byte(0)
		if p.onCurve {
			flags = onCurveFlag
		}
		w = append(w, flags)
		xs, ys, last = xs.add(toUnits(p.X)-toUnits(last.X)), ys.add(toUnits(p.Y)-toUnits(last.Y)), p.Point
	}
	return append(append(w, xs...), ys...).padded()
}

// quadratic returns contours as TrueType has them, with the index of each one's last point.
func quadratic(contours []shape.Path) (points []outlinePoint, ends []int) {
	for _, contour := range contours {
		points = append(points, outlinePoint{contour.Points[0], true})
		for c := contour.Points; len(c) >= 4; c = c[3:] {
			if c[1] == c[0] && c[2] == c[3] {
				points = append(points, outlinePoint{c[3], true})
			} else {
				points = appendQuadratics(points, [4]geom.Point(c))
			}
		}
		if n := len(contour.Points); n > 1 && contour.Points[n-1] == contour.Points[0] {
			points = points[:len(points)-1] // a contour closes by itself
		}
		ends = append(ends, len(points)-1)
	}
	return points, ends
}

// appendQuadratics halves a cubic curve until one quadratic is within a font unit of each piece. The error of the
// midpoint approximation is √3/36 of the cubic's third difference.
func appendQuadratics(points []outlinePoint, c [4]geom.Point) []outlinePoint {
	thirdDifference := c[3].Sub(c[0]).Add(c[1].Sub(c[2]).Scale(3))
	if !(math.Sqrt(3)/36*thirdDifference.Len() > 1.0/fontUnits) {
		control := c[1].Add(c[2]).Scale(0.75).Sub(c[0].Add(c[3]).Scale(0.25))
		return append(points, outlinePoint{control, false}, outlinePoint{c[3], true})
	}
	p, q, r := c[0].Lerp(c[1], 0.5), c[1].Lerp(c[2], 0.5), c[2].Lerp(c[3], 0.5)
	before, after := p.Lerp(q, 0.5), q.Lerp(r, 0.5)
	middle := before.Lerp(after, 0.5)
	return appendQuadratics(appendQuadratics(points, [4]geom.Point{c[0], p, before, middle}), [4]geom.Point{middle, after, r, c[3]})
}
