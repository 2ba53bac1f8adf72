// Package fit scales a grid drawing onto a page, by one factor for both axes so that angles survive.
package fit

import (
	"math"
	"math/big"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/measure"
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
func Page(d *diagram.Diagram, edges [][2]int, fonts *measure.Fonts) *Map {
	m := toUnitSquare(d)
	d.Dots = true
	if len(d.Nodes) <= mostBoxes {
		fonts.SizeNodes(d)
		sizes, area := make([]geom.Size, len(d.Nodes)), 0.0
		for v := range d.Nodes {
			sizes[v] = fonts.Room(&d.Nodes[v])
			area += sizes[v].W * sizes[v].H
		}
		sane := min(max(12*math.Sqrt(area), 800), largestPage)
		m.side = leastScale(d.Nodes, sizes, edges, boxGap, sane)
		if d.Dots = m.side > sane; !d.Dots {
			m.side = min(max(m.side, scaleForLabels(d, fonts)), sane)
		}
	}
	if d.Dots {
		m.side = dotPageSide(d, edges)
	}
	for v := range d.Nodes {
		d.Nodes[v].Pos, d.Nodes[v].Placed = d.Nodes[v].Pos.Scale(m.side), true
	}
	if d.Dots {
		sizeDots(d, edges)
	}
	return m
}

// toUnitSquare sets each Pos to its grid point's place within the unit square.
func toUnitSquare(d *diagram.Diagram) *Map {
	width, height := d.Grid.Extent()
	extent := big.NewInt(1)
	for _, side := range [2]*big.Int{width, height} {
		if side.Cmp(extent) > 0 {
			extent = side
		}
	}
	m := &Map{left: new(big.Float), bottom: new(big.Float), extent: new(big.Float).SetInt(extent), side: 1}
	if d.Grid.Len() == 0 {
		return m
	}
	if points, ok := d.Grid.Int64s(); ok && extent.IsInt64() {
		left, bottom := points[0][0], points[0][1]
		for _, p := range points {
			left, bottom = min(left, p[0]), min(bottom, p[1])
		}
		m.left.SetInt64(left)
		m.bottom.SetInt64(bottom)
		side := float64(extent.Int64())
		for v, p := range points {
			d.Nodes[v].Pos = geom.Point{X: float64(p[0]-left) / side, Y: float64(p[1]-bottom) / side}
		}
		return m
	}
	left, bottom := d.Grid.At(0)
	for v := range d.Nodes {
		x, y := d.Grid.At(v)
		if x.Cmp(left) < 0 {
			left = x
		}
		if y.Cmp(bottom) < 0 {
			bottom = y
		}
	}
	m.left, m.bottom = new(big.Float).SetInt(left), new(big.Float).SetInt(bottom)
	for v := range d.Nodes {
		x, y := d.Grid.At(v)
		d.Nodes[v].Pos = m.Point(new(big.Float).SetInt(x), new(big.Float).SetInt(y))
	}
	return m
}

// leastScale returns the factor at which the boxes are gap apart and clear of the edges.
// It stops early, with some larger value, once that passes most.
func leastScale(nodes []diagram.Node, sizes []geom.Size, edges [][2]int, gap, most float64) float64 {
	scale := 1.0
	for v := range nodes {
		p := nodes[v].Pos
		for u := range v {
			apart := nodes[u].Pos.Sub(p)
			scale = max(scale, min(
				((sizes[u].W+sizes[v].W)/2+gap)/math.Abs(apart.X),
				((sizes[u].H+sizes[v].H)/2+gap)/math.Abs(apart.Y)))
		}
		for _, e := range edges {
			if e[0] != v && e[1] != v {
				scale = max(scale, clearingScale(nodes[e[0]].Pos.Sub(p), nodes[e[1]].Pos.Sub(p), sizes[v]))
			}
		}
		if scale > most {
			break
		}
	}
	return scale
}

// clearingScale returns the factor at which the segment ab clears a box around the origin:
// the least at which one of the three axes that can separate them does.
func clearingScale(a, b geom.Point, size geom.Size) float64 {
	w, h := size.W/2+edgeGap, size.H/2+edgeGap
	normal := b.Sub(a).Left()
	scale := math.Inf(1)
	if distance := math.Abs(normal.Dot(a)); distance > 0 {
		scale = (math.Abs(normal.X)*w + math.Abs(normal.Y)*h) / distance
	}
	if a.X*b.X > 0 {
		scale = min(scale, w/min(math.Abs(a.X), math.Abs(b.X)))
	}
	if a.Y*b.Y > 0 {
		scale = min(scale, h/min(math.Abs(a.Y), math.Abs(b.Y)))
	}
	return scale
}

// scaleForLabels returns the factor at which each labelled edge is as long as its label and its ends.
func scaleForLabels(d *diagram.Diagram, fonts *measure.Fonts) float64 {
	scale := 0.0
	for i := range d.Edges {
		e := &d.Edges[i]
		if e.Label == nil || e.Source == e.Target || e.Source < 0 || e.Target < 0 {
			continue
		}
		from, to := &d.Nodes[e.Source], &d.Nodes[e.Target]
		label, apart := fonts.Label(e.Label), to.Pos.Sub(from.Pos)
		scale = max(scale, min(
			((from.Size.W+to.Size.W)/2+label.W+boxGap)/math.Abs(apart.X),
			((from.Size.H+to.Size.H)/2+label.H+boxGap)/math.Abs(apart.Y)))
	}
	return scale
}

func dotPageSide(d *diagram.Diagram, edges [][2]int) float64 {
	sane := min(max(170*math.Sqrt(float64(len(d.Nodes))), 800), largestPage)
	if len(d.Nodes) > mostBoxes {
		return sane
	}
	return min(max(leastScale(d.Nodes, make([]geom.Size, len(d.Nodes)), edges, dotGap, sane), 400), sane)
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
