// Package raster fills and strokes polygons in pixels, with anti-aliasing.
package raster

import (
	"image"
	"math"

	"golang.org/x/image/vector"

	"icconv/geom"
)

// A Canvas collects the sides of polygons, in pixels, and fills them by the non-zero rule.
type Canvas struct {
	Image      *image.RGBA
	sides      [][2]geom.Point
	clipped    [][2]geom.Point
	rasterizer vector.Rasterizer
}

// AddPolygon adds a closed outline.
func (c *Canvas) AddPolygon(points ...geom.Point) {
	for i, p := range points {
		if q := points[(i+1)%len(points)]; p.Y != q.Y {
			c.sides = append(c.sides, [2]geom.Point{p, q})
		}
	}
}

// Fill paints what has been added, and forgets it. It works in bands, so that a long slanted edge costs its length and not the area of its box.
func (c *Canvas) Fill(paint image.Image) {
	const band = 24
	top, bottom := float64(c.Image.Rect.Dy()), 0.0
	for _, s := range c.sides {
		top, bottom = min(top, s[0].Y, s[1].Y), max(bottom, s[0].Y, s[1].Y)
	}
	bottom = min(math.Ceil(bottom), float64(c.Image.Rect.Dy()))
	for y := math.Floor(max(top, 0)); y < bottom; y += band {
		c.fillBand(paint, y, min(y+band, bottom))
	}
	c.sides = c.sides[:0]
}

func (c *Canvas) fillBand(paint image.Image, top, bottom float64) {
	width := float64(c.Image.Rect.Dx())
	left, right := width, 0.0
	c.clipped = c.clipped[:0]
	for _, s := range c.sides {
		if max(s[0].Y, s[1].Y) <= top || min(s[0].Y, s[1].Y) >= bottom {
			continue
		}
		var part [2]geom.Point
		for i, p := range s {
			y := min(max(p.Y, top), bottom)
			x := min(max(s[0].Lerp(s[1], (y-s[0].Y)/(s[1].Y-s[0].Y)).X, 0), width)
			part[i], left, right = geom.Point{X: x, Y: y - top}, min(left, x), max(right, x)
		}
		c.clipped = append(c.clipped, part)
	}
	if left, right = math.Floor(left), min(math.Floor(right)+1, width); !(left < right) {
		return
	}
	area := image.Rect(int(left), int(top), int(right), int(bottom))
	c.rasterizer.Reset(area.Dx(), area.Dy())
	for _, s := range c.clipped {
		c.rasterizer.MoveTo(float32(s[0].X-left), float32(s[0].Y))
		c.rasterizer.LineTo(float32(s[1].X-left), float32(s[1].Y))
	}
	c.rasterizer.Draw(c.Image, area, paint, area.Min)
}

// AddStroke adds the outline of a line with butt ends and round joins.
func (c *Canvas) AddStroke(line []geom.Point, closed bool, width float64, dashes []float64) {
	if closed {
		line = append(line, line[0])
	}
	if len(dashes) == 0 || dashes[0] < 0.5 {
		c.addSolid(line, closed, width/2)
		return
	}
	dash, left := 0, dashes[0]
	piece := []geom.Point{line[0]}
	for _, to := range line[1:] {
		for from := piece[len(piece)-1]; to.Sub(from).Len() > left; from = piece[0] {
			cut := from.Add(to.Sub(from).Unit().Scale(left))
			if dash%2 == 0 {
				c.addSolid(append(piece, cut), false, width/2)
			}
			dash++
			piece, left = append(piece[:0], cut), dashes[dash%len(dashes)]
		}
		piece, left = append(piece, to), left-to.Sub(piece[len(piece)-1]).Len()
	}
	if dash%2 == 0 {
		c.addSolid(piece, false, width/2)
	}
}

func (c *Canvas) addSolid(line []geom.Point, closed bool, radius float64) {
	var first, last geom.Point
	for i, to := range line[1:] {
		from := line[i]
		out := to.Sub(from).Unit().Left().Scale(radius)
		if out == (geom.Point{}) {
			continue
		}
		c.AddPolygon(from.Sub(out), to.Sub(out), to.Add(out), from.Add(out))
		if last == (geom.Point{}) {
			first = out
		} else {
			c.addJoin(from, last, out)
		}
		last = out
	}
	if closed && last != (geom.Point{}) {
		c.addJoin(line[0], last, first)
	}
}

// addJoin fills the wedge that opens on the outside of a turn between two normals.
func (c *Canvas) addJoin(at, from, to geom.Point) {
	if from.Cross(to) > 0 {
		from, to = from.Scale(-1), to.Scale(-1)
	} else {
		from, to = to, from
	}
	angle := math.Atan2(math.Abs(from.Cross(to)), from.Dot(to))
	steps := math.Ceil(angle / 0.4)
	fan := append(make([]geom.Point, 0, 10), at, at.Add(from))
	for i := 1.0; i <= steps; i++ {
		sin, cos := math.Sincos(angle * i / steps)
		fan = append(fan, at.Add(from.Scale(cos)).Add(from.Left().Scale(sin)))
	}
	c.AddPolygon(fan...)
}

// AddMitres sharpens the round joins of a line, but for those so acute that the point would be over four widths long.
func (c *Canvas) AddMitres(line []geom.Point, closed bool, width float64) {
	const sharpest = 2.0 / (4 * 4) // one plus the cosine of the turn
	for i, at := range line {
		if !closed && (i == 0 || i == len(line)-1) {
			continue
		}
		from := at.Sub(line[(i+len(line)-1)%len(line)]).Unit().Left()
		to := line[(i+1)%len(line)].Sub(at).Unit().Left()
		if from.Cross(to) > 0 {
			from, to = from.Scale(-1), to.Scale(-1)
		} else {
			from, to = to, from
		}
		if closeness := 1 + from.Dot(to); closeness >= sharpest {
			c.AddPolygon(at, at.Add(from.Scale(width/2)), at.Add(from.Add(to).Scale(width/2/closeness)), at.Add(to.Scale(width/2)))
		}
	}
}
