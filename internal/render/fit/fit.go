// Package fit scales a grid drawing onto a page, by one factor for both axes so that angles survive.
package fit

import (
	"math"
	"math/big"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
)

const (
	// mostBoxes bounds the quadratic search for a scale; no larger grid drawing has room for boxes.
	mostBoxes = 1000
	// largestPage is the longest side, in points, that viewers and LaTeX handle with ease.
	largestPage = 4000
	boxGap      = 24 // leaves an arrowhead and some line between two boxes
	edgeGap     = 4
	dotSize     = 6
	dotGap      = 36
)

// A Map takes grid coordinates to the page.
type Map struct {
	left, bottom, extent *big.Float
	side                 float64 // the page length of extent
}

// Point maps a position on the grid.
func (m *Map) Point(x, y *big.Float) geom.Point {
	return geom.Point{X: m.Length(new(big.Float).Sub(x, m.left)), Y: m.Length(new(big.Float).Sub(y, m.bottom))}
}

// Length maps a distance on the grid.
func (m *Map) Length(units *big.Float) float64 {
	share, _ := new(big.Float).SetPrec(64).Quo(units, m.extent).Float64()
	return share * m.side
}

// Page sets every node's Pos and Size from d.Grid. Nodes are boxes if those fit a page of sane
// size clear of each other and of the edges, and dots otherwise.
func Page(d *diagram.Diagram, edges [][2]int, fonts *measure.Fonts, leastSide float64) *Map {
	left, bottom := d.Grid.Min()
	width, height := d.Grid.Extent()
	extent := slices.MaxFunc([]*big.Int{width, height, big.NewInt(1)}, (*big.Int).Cmp)
	m := &Map{left: new(big.Float).SetInt(left), bottom: new(big.Float).SetInt(bottom), extent: new(big.Float).SetInt(extent)}
	shares := d.Grid.InUnitSquare()
	m.side = max(pageSide(d, shares, edges, fonts), leastSide)
	// A cell that is a short decimal keeps right angles exact in every output.
	cells, _ := m.extent.Float64()
	cell := m.side / cells
	if cell >= 8 {
		cell = math.Ceil(cell)
	} else if cell >= 0.5 {
		cell = math.Ceil(16*cell) / 16
	}
	for v, p := range shares {
		if cell >= 0.5 {
			m.side, p = cell*cells, geom.Point{X: math.Round(p.X*cells) * cell, Y: math.Round(p.Y*cells) * cell}
		} else {
			p = p.Scale(m.side)
		}
		d.Nodes[v].MoveTo(p)
	}
	if d.Dots {
		sizeDots(d, edges)
	}
	return m
}

// pageSide returns the factor by which points in the unit square are to be scaled, and decides d.Dots.
func pageSide(d *diagram.Diagram, at []geom.Point, edges [][2]int, fonts *measure.Fonts) (side float64) {
	if d.Dots = true; len(d.Nodes) <= mostBoxes {
		fonts.SizeNodes(d)
		sizes, area := make([]geom.Size, len(d.Nodes)), 0.0
		for v := range d.Nodes {
			sizes[v] = fonts.Room(&d.Nodes[v])
			area += sizes[v].W * sizes[v].H
		}
		sane := min(max(12*math.Sqrt(area), 800), max(largestPage, 4*math.Sqrt(area)))
		if side = leastScale(at, sizes, edges, boxGap, sane); side <= sane {
			d.Dots = false
			return min(max(side, scaleForLabels(d, at, fonts)), sane)
		}
	}
	return dotPageSide(at, edges)
}

// leastScale returns the factor at which the boxes are gap apart and clear of the edges.
// It stops early, with some larger value, once that passes most.
func leastScale(at []geom.Point, sizes []geom.Size, edges [][2]int, gap, most float64) float64 {
	scale := 1.0
	for v, p := range at {
		for u := range v {
			apart := at[u].Sub(p)
			scale = max(scale, min(
				((sizes[u].W+sizes[v].W)/2+gap)/math.Abs(apart.X),
				((sizes[u].H+sizes[v].H)/2+gap)/math.Abs(apart.Y)))
		}
		for _, e := range edges {
			if e[0] != v && e[1] != v {
				scale = max(scale, geom.ClearingScale(at[e[0]].Sub(p), at[e[1]].Sub(p), geom.Size{W: sizes[v].W/2 + edgeGap, H: sizes[v].H/2 + edgeGap}))
			}
		}
		if scale > most {
			break
		}
	}
	return scale
}

// scaleForLabels returns the factor at which each labelled edge is as long as its label and its ends.
func scaleForLabels(d *diagram.Diagram, at []geom.Point, fonts *measure.Fonts) float64 {
	scale := 0.0
	for i := range d.Edges {
		e := &d.Edges[i]
		if e.Label == nil || e.Source == e.Target || e.Source < 0 || e.Target < 0 {
			continue
		}
		from, to := &d.Nodes[e.Source], &d.Nodes[e.Target]
		label, apart := fonts.Label(e.Label), at[e.Target].Sub(at[e.Source])
		scale = max(scale, min(
			((from.Size.W+to.Size.W)/2+label.W+boxGap)/math.Abs(apart.X),
			((from.Size.H+to.Size.H)/2+label.H+boxGap)/math.Abs(apart.Y)))
	}
	return scale
}

func dotPageSide(at []geom.Point, edges [][2]int) float64 {
	sane := min(max(170*math.Sqrt(float64(len(at))), 800), largestPage)
	if len(at) > mostBoxes {
		return sane
	}
	return min(max(leastScale(at, make([]geom.Size, len(at)), edges, dotGap, sane), 400), sane)
}

// sizeDots shrinks the dots that have a close neighbour, so that the edge between them shows.
func sizeDots(d *diagram.Diagram, edges [][2]int) {
	const smallest = 1.5
	size := make([]float64, len(d.Nodes))
	for v := range size {
		size[v] = dotSize
	}
	for _, e := range edges {
		room := max(d.Nodes[e[0]].Pos.Sub(d.Nodes[e[1]].Pos).Len()/2, smallest)
		size[e[0]], size[e[1]] = min(size[e[0]], room), min(size[e[1]], room)
	}
	for v, side := range size {
		side = math.Round(side*2) / 2
		d.Nodes[v].Size = geom.Size{W: side, H: side}
	}
}

// FinestDetail returns the length of the shortest edge, in points.
func FinestDetail(d *diagram.Diagram) float64 {
	finest := math.Inf(1)
	for i := range d.Edges {
		if e := &d.Edges[i]; e.Source != e.Target {
			finest = min(finest, d.EndBox(e.Source).Centre().Sub(d.EndBox(e.Target).Centre()).Len())
		}
	}
	return finest
}

// Spread sizes the nodes of a drawing whose positions have no unit, and scales those up if the boxes would collide.
// Each node's Exact stays as it was read.
func Spread(d *diagram.Diagram, edges [][2]int, fonts *measure.Fonts) {
	if len(d.Nodes) == 0 {
		return
	}
	at := make([]geom.Point, len(d.Nodes))
	for v := range at {
		at[v] = d.Nodes[v].Pos
	}
	box := shape.Line(at...).Bounds()
	extent := max(box.Size().W, box.Size().H)
	if !(extent > 0) {
		fonts.SizeNodes(d)
		return
	}
	for v, p := range at {
		at[v] = p.Sub(box.Min).Scale(1 / extent)
	}
	side := pageSide(d, at, edges, fonts)
	if side > extent || extent > 10*largestPage {
		for v, p := range at {
			d.Nodes[v].Pos = p.Scale(side)
		}
		for i := range d.Edges {
			d.Edges[i].Route = nil
		}
	}
	if d.Dots {
		sizeDots(d, edges)
	}
}
