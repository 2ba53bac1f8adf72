package ipe

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"icconv/geom"
)

// choosePlace puts a new drawing where the old one was, on the paper, and clear of what else is there. It reports whether
// any vertex has moved.
func (e *editor) choosePlace() (moved bool) {
	var before, after []geom.Point
	stayed := 0
	for v := range e.d.Nodes {
		after = append(after, e.d.Nodes[v].Pos)
	}
	for v, vertex := range e.read.vertices {
		before = append(before, vertex.pos)
		if v < len(after) && distance(vertex.pos, after[v]) < unmoved {
			stayed++
		}
	}
	if stayed == len(after) || len(before) == 0 {
		return false
	}
	paper := e.cascade.paper()
	// A layout that leaves most vertices in their places works in the page's coordinates.
	if 2*stayed <= len(after) {
		e.shift = e.clearShift(geom.Bounds(before...).Centre().Sub(geom.Bounds(after...).Centre()), paper)
	}
	if needed := paper.Union(e.onPage(e.scene.Box)); needed != paper {
		e.enlargePaper(needed)
	}
	return true
}

// clearShift returns the shift nearest to the wanted one that suits. It is in whole points, which keeps right angles exact.
func (e *editor) clearShift(wanted geom.Point, paper geom.Rect) geom.Point {
	const (
		step, steps = 16, 24 // Ipe's usual grid, over most of a page
		bias        = 0.01   // so that a second round does not tip a half the other way
	)
	least, most := paper.Min.Sub(e.scene.Box.Min), paper.Max.Sub(e.scene.Box.Max)
	onPaper := func(p geom.Point) geom.Point {
		return geom.Point{X: max(min(math.Round(p.X+bias), math.Floor(most.X)), math.Ceil(least.X)),
			Y: max(min(math.Round(p.Y+bias), math.Floor(most.Y)), math.Ceil(least.Y))}
	}
	wanted = onPaper(wanted)
	obstacles := e.obstacles()
	if len(obstacles) == 0 {
		return wanted
	}
	var shifts []geom.Point
	for x := -steps; x <= steps; x++ {
		for y := -steps; y <= steps; y++ {
			shifts = append(shifts, onPaper(wanted.Add(geom.Point{X: float64(x), Y: float64(y)}.Scale(step))))
		}
	}
	slices.SortStableFunc(shifts, func(p, q geom.Point) int { return cmp.Compare(distance(p, wanted), distance(q, wanted)) })
	drawing := e.newDrawing()
	for _, shift := range shifts {
		if !drawing.exhausted() && !slices.ContainsFunc(obstacles, func(o *object) bool {
			// Any nearer, and a text would be read as a label.
			return drawing.crowding(geom.Rect{Min: o.box.Min.Sub(shift), Max: o.box.Max.Sub(shift)}, labelReach+snap, nil) > 0
		}) {
			return shift
		}
	}
	e.warn("the new drawing runs into objects that are not part of the graph, and that stay where they were")
	return wanted
}

// obstacles are the objects outside the graph, less those that it lay on, such as a frame.
func (e *editor) obstacles() []*object {
	return slices.DeleteFunc(slices.Clone(e.read.loose), func(o *object) bool {
		for range e.read.finder.near(o.box) {
			return true
		}
		return false
	})
}

func (e *editor) onPage(box geom.Rect) geom.Rect {
	return geom.Rect{Min: box.Min.Add(e.shift), Max: box.Max.Add(e.shift)}
}

// enlargePaper keeps a drawing whole in Ipe's PDF files, which end at the paper's edge.
func (e *editor) enlargePaper(needed geom.Rect) {
	origin := geom.Point{X: math.Ceil(-needed.Min.X), Y: math.Ceil(-needed.Min.Y)}
	size := geom.Point{X: math.Ceil(needed.Max.X), Y: math.Ceil(needed.Max.Y)}.Add(origin)
	switch layout := e.cascade.layout; {
	case layout != nil && strings.HasPrefix(layout.Parent().SelectAttrValue("name", ""), sheetName):
		e.set(layout, "paper", e.spell(size))
		e.set(layout, "origin", e.spell(origin))
		e.set(layout, "frame", e.spell(size.Sub(origin)))
	case len(e.pages) > 1:
		e.warn(fmt.Sprintf("the drawing runs off the paper, which would have to be %.0f by %.0f points", size.X, size.Y))
	default:
		e.of(e.pages[0]).before += fmt.Sprintf("<ipestyle name=\"%s-paper\">\n<layout paper=\"%s\" origin=\"%s\" frame=\"%s\"/>\n</ipestyle>\n",
			sheetName, e.spell(size), e.spell(origin), e.spell(size.Sub(origin)))
		e.warn(fmt.Sprintf("the drawing needs more room than the paper has; an added stylesheet makes that %.0f by %.0f points", size.X, size.Y))
	}
}
