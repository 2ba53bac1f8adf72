package graphml

// This file reads and resizes the rows and columns of yEd's swimlane tables.

import (
	"math"
	"slices"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/geom"
)

// A tableLane is a lane with the Row or Column that it stands for.
type tableLane struct {
	diagram.Lane
	element *etree.Element
}

// extent names the attributes of the lane's thickness and of the least that yEd lets it have.
func (l *tableLane) extent() (name, least string) {
	if l.Row {
		return "height", "minimumHeight"
	}
	return "width", "minimumWidth"
}

func thickness(l diagram.Lane) float64 {
	if l.Row {
		return l.Box.Size().H
	}
	return l.Box.Size().W
}

// laneOf returns the id of the row or column that a label heads, or "".
func laneOf(label *etree.Element) string { return get(child(label, "ModelParameter", ""), "id") }

// lanesOf returns the columns and then the rows of a table of the given size, each before those within it.
func lanesOf(table *etree.Element, size geom.Size) []tableLane {
	columns, rows := tableBody(table, size), tableBody(table, size)
	columns.Min.X += number(child(table, "Rows", "Row", "Insets"), "left")
	rows.Max.Y -= number(child(table, "Columns", "Column", "Insets"), "top")
	return slices.Concat(divide(child(table, "Columns"), columns, false), divide(child(table, "Rows"), rows, true))
}

func tableBody(table *etree.Element, size geom.Size) geom.Rect {
	insets := child(table, "Insets")
	return geom.Rect{Min: geom.Point{X: number(insets, "left"), Y: number(insets, "bottom")},
		Max: geom.Point{X: size.W - number(insets, "right"), Y: size.H - number(insets, "top")}}
}

// divide cuts box into the columns or rows in parent, and those within them.
func divide(parent *etree.Element, box geom.Rect, rows bool) (all []tableLane) {
	tag := "Column"
	if rows {
		tag = "Row"
	}
	for e := range children(parent, tag) {
		own := box
		if rows {
			own.Min.Y = max(box.Min.Y, box.Max.Y-number(e, "height"))
			box.Max.Y = own.Min.Y
		} else {
			own.Max.X = min(box.Max.X, box.Min.X+number(e, "width"))
			box.Min.X = own.Max.X
		}
		all = append(all, tableLane{diagram.Lane{Box: own, Row: rows}, e})
		own.Min.X += number(child(e, "Insets"), "left")
		own.Max.Y -= number(child(e, "Insets"), "top")
		all = append(all, divide(e, own, rows)...)
	}
	return all
}

// resizeLanes gives a table's rows and columns the sizes of the group's lanes, and reports whether any size has changed.
// If the layout has dropped the lanes, they share the new box as they shared the old one.
func (w *writer) resizeLanes(realizer *etree.Element, g int, old geom.Size, box geom.Rect) (changed bool) {
	const least = 0.01 // a smaller change is rounding
	table, size, wanted := child(realizer, "Table"), box.Size(), w.d.Groups[g].Lanes
	before := lanesOf(table, old)
	changed = math.Abs(size.W-old.W)+math.Abs(size.H-old.H) > least
	if !slices.EqualFunc(before, wanted, func(a tableLane, b diagram.Lane) bool { return a.Row == b.Row }) {
		wanted = stretched(before, old, size)
	}
	for i := range before {
		name, minimum := before[i].extent()
		if e, want := before[i].element, thickness(wanted[i]); math.Abs(want-thickness(before[i].Lane)) > least {
			changed = true
			set(e, name, spell(want))
			if number(e, minimum) > want {
				set(e, minimum, spell(want))
			}
		}
	}
	if changed {
		moveHeadings(realizer, before, lanesOf(table, size), old, size)
		w.padTable(realizer, g, box)
	}
	return changed
}

// stretched returns the lanes of a table that goes from one size to another, while its headers keep theirs.
func stretched(lanes []tableLane, old, size geom.Size) (result []diagram.Lane) {
	var columns, rows []geom.Point
	for _, l := range lanes {
		if l.Row {
			rows = append(rows, l.Box.Min, l.Box.Max)
		} else {
			columns = append(columns, l.Box.Min, l.Box.Max)
		}
	}
	factor := func(length, growth float64) float64 { return max(1, length+growth) / max(1, length) }
	across, down := factor(geom.Bounds(columns...).Size().W, size.W-old.W), factor(geom.Bounds(rows...).Size().H, size.H-old.H)
	for _, l := range lanes {
		l.Box = geom.Rect{Max: geom.Point{X: l.Box.Size().W * across, Y: l.Box.Size().H * down}}
		result = append(result, l.Lane)
	}
	return result
}

// moveHeadings keeps each lane's label in the middle of its header.
func moveHeadings(realizer *etree.Element, before, after []tableLane, old, size geom.Size) {
	for label := range children(realizer, "NodeLabel") {
		i := slices.IndexFunc(before, func(l tableLane) bool { return get(l.element, "id") == laneOf(label) })
		switch {
		case i < 0 || laneOf(label) == "" || get(label, "x") == "":
		case before[i].Row:
			set(label, "y", spell(number(label, "y")+(size.H-after[i].Box.Centre().Y)-(old.H-before[i].Box.Centre().Y)))
		default:
			set(label, "x", spell(number(label, "x")+after[i].Box.Centre().X-before[i].Box.Centre().X))
		}
	}
}

// padTable records the room between a table's members and its headers, from which yEd arrives at the table's box.
func (w *writer) padTable(realizer *etree.Element, g int, box geom.Rect) {
	table := child(realizer, "Table")
	body := tableBody(table, box.Size())
	body.Min.X += number(child(table, "Rows", "Row", "Insets"), "left")
	body.Max.Y -= number(child(table, "Columns", "Column", "Insets"), "top")
	w.pad(realizer, g, geom.Rect{Min: box.Min.Add(body.Min), Max: box.Min.Add(body.Max)})
}
