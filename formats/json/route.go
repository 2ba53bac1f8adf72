package json

import (
	"math"
	"math/big"
	"strings"

	"icconv/diagram"
	"icconv/geom"
)

// route writes a polyline that any program can follow and, for a curve, its control points too.
func (e *encoder) route(edge *diagram.Edge) {
	r := edge.Route
	if len(r.Points) < 2 || len(r.Points) == 2 && r.Points[0] == e.centre(edge.Source) && r.Points[1] == e.centre(edge.Target) {
		return
	}
	line := r.Polyline()
	curved := len(line) != len(r.Points)
	for i := 1; curved && i < len(line)-1; i++ {
		line[i] = geom.Point{X: math.Round(line[i].X*100) / 100, Y: math.Round(line[i].Y*100) / 100}
	}
	e.points("points", line, edge)
	e.flag("rounded", r.Rounded)
	if curved {
		e.points("bezier", r.Points, edge)
	}
}

func (e *encoder) centre(end diagram.End) geom.Point {
	if v, ok := end.Node(); ok {
		return e.d.Nodes[v].Pos
	}
	return e.d.EndBox(end).Centre()
}

func (e *encoder) points(key string, points []geom.Point, edge *diagram.Edge) {
	e.key(key)
	e.list(len(points), func(i int) {
		e.raw("[")
		if e.onGrid && len(e.d.Nodes) > 0 {
			anchor := edge.Source
			if i == len(points)-1 {
				anchor = edge.Target
			}
			e.gridPoint(points[i], max(int(anchor), 0))
		} else {
			e.float(points[i].X)
			e.raw(", ")
			e.float(points[i].Y)
		}
		e.raw("]")
	})
}

// gridPoint writes a point of the page in grid units, measured from a node so that the node's own place stays exact.
func (e *encoder) gridPoint(p geom.Point, node int) {
	if e.perPoint == nil {
		e.perPoint = unitsPerPoint(e.d)
	}
	offset := p.Sub(e.d.Nodes[node].Pos)
	e.finite(offset.X + offset.Y)
	if e.err != nil {
		return
	}
	write := func(origin *big.Int, offset float64) {
		const decimals = 5
		at := new(big.Rat).SetFloat64(offset)
		at.Mul(at, e.perPoint).Add(at, new(big.Rat).SetInt(origin))
		e.raw(strings.TrimSuffix(strings.TrimRight(at.FloatString(decimals), "0"), "."))
	}
	x, y := e.d.Grid.At(node)
	write(x, offset.X)
	e.raw(", ")
	write(y, offset.Y)
}

// unitsPerPoint compares the grid's extent with the page's.
func unitsPerPoint(d *diagram.Diagram) *big.Rat {
	page := geom.Rect{Min: d.Nodes[0].Pos, Max: d.Nodes[0].Pos}
	for i := range d.Nodes {
		page = page.Union(geom.Rect{Min: d.Nodes[i].Pos, Max: d.Nodes[i].Pos})
	}
	points := new(big.Rat).SetFloat64(page.Size().W + page.Size().H)
	if points == nil || points.Sign() == 0 {
		return big.NewRat(1, 1)
	}
	width, height := d.Grid.Extent()
	return points.Quo(new(big.Rat).SetInt(width.Add(width, height)), points)
}
