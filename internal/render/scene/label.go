package scene

import (
	"cmp"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/shape"
	"icconv/internal/route"
)

// addLabel paints a label. A table's lines take pen's colour unless they have their own.
func (e *Element) addLabel(label *measure.Placed, pen diagram.Pen) {
	marks, texts := len(e.Marks), len(e.Texts)
	e.addBlock(&label.Block, label.Box, pen)
	e.Labels = append(e.Labels, LabelPlace{label.Box, [2]int{marks, len(e.Marks)}, [2]int{texts, len(e.Texts)}})
}

func (e *Element) addBlock(block *measure.Block, box geom.Rect, pen diagram.Pen) {
	if block.Table != nil {
		e.addTable(block.Table, box, pen)
		return
	}
	top := box.Centre().Y + block.Size.H/2
	for _, line := range block.Lines {
		if !slices.ContainsFunc(line.Spans, func(s measure.Span) bool { return strings.TrimSpace(s.Text) != "" }) {
			continue
		}
		at := geom.Point{X: box.Centre().X, Y: top - line.Drop}
		switch line.Align {
		case diagram.AlignLeft:
			at.X = box.Min.X
		case diagram.AlignRight:
			at.X = box.Max.X
		}
		e.Texts = append(e.Texts, Text{At: at, Align: line.Align, Spans: line.Spans, width: line.Width})
	}
}

// addLinked records the area, if it has a link, of what paint adds.
func (e *Element) addLinked(area Area, paint func()) {
	area.Link = safe(area.Link)
	if area.Link == nil {
		paint()
		return
	}
	i, first := len(e.Areas), len(e.Texts)
	e.Areas = append(e.Areas, area)
	paint()
	e.Areas[i].Texts = [2]int{first, len(e.Texts)}
}

func (e *Element) addTable(table *measure.Table, box geom.Rect, pen diagram.Pen) {
	source := table.Source
	if source.Frame.Invisible {
		return
	}
	e.addLinked(Area{Box: box, Link: source.Link, Anchor: source.Frame.Anchor}, func() {
		if !source.Record {
			pen = diagram.Pen{Color: cmp.Or(source.Stroke, opaque(pen.Color), black()), Width: 1}
			e.addFrame(box, source.Frame, source.Rounded, source.Fill, diagram.Pen{Color: pen.Color, Width: source.Border})
		}
		for cell, place := range table.Cells(box) {
			if c := cell.Source; !c.Frame.Invisible {
				e.addLinked(Area{Box: place, Link: c.Link, Anchor: c.Frame.Anchor}, func() { e.addCell(cell, place, source.Record, pen) })
			}
		}
		if source.Record {
			e.addRules(table, box, pen)
			return
		}
		for _, rule := range table.Rules(box) {
			e.add(Mark{Path: shape.Line(rule[0], rule[1]), Pen: pen})
		}
	})
}

func (e *Element) addCell(cell *measure.Cell, box geom.Rect, inRecord bool, pen diagram.Pen) {
	c := cell.Source
	if inRecord {
		e.add(Mark{Path: shape.Rectangle(box), Fill: c.Fill})
	} else {
		e.addFrame(box, c.Frame, c.Rounded, c.Fill, diagram.Pen{Color: cmp.Or(c.Stroke, pen.Color), Width: c.Border})
	}
	e.addImage(c.Image, cell.Within(box))
	e.addBlock(&cell.Content, cell.Inner(box), pen)
}

// addRules draws the lines between a record's cells: each cell's left and upper side, unless that is the record's own.
func (e *Element) addRules(table *measure.Table, box geom.Rect, pen diagram.Pen) {
	for _, place := range table.Cells(box) {
		corner := geom.Point{X: place.Min.X, Y: place.Max.Y}
		if place.Min.X > box.Min.X {
			e.add(Mark{Path: shape.Line(corner, place.Min), Pen: pen})
		}
		if place.Max.Y < box.Max.Y {
			e.add(Mark{Path: shape.Line(corner, place.Max), Pen: pen})
		}
	}
}

// addFrame paints the background of a table or a cell, and a border that stays within box.
func (e *Element) addFrame(box geom.Rect, frame diagram.Frame, rounded bool, fill diagram.Color, pen diagram.Pen) {
	pen.Width, pen.Dash = min(measure.Length(pen.Width), box.Size().W/2, box.Size().H/2), frame.Dash
	if pen.Width <= 0 {
		pen = diagram.Pen{}
	}
	outline := shape.Box(box.Grow(-pen.Width / 2))
	outline.Rounded = rounded
	if frame.Open == 0 || rounded {
		e.addBlended(outline, fill, frame.Blend, pen)
		return
	}
	e.addBlended(shape.Box(box), fill, frame.Blend, diagram.Pen{})
	corners := shape.Rectangle(outline.Box).Points
	for i, side := range [4]diagram.Sides{diagram.BottomSide, diagram.RightSide, diagram.TopSide, diagram.LeftSide} {
		if frame.Open&side == 0 {
			from, to := corners[i], corners[(i+1)%4]
			overhang := to.Sub(from).Unit().Scale(pen.Width / 2)
			e.add(Mark{Path: shape.Line(from.Sub(overhang), to.Add(overhang)), Pen: pen})
		}
	}
}

// addPlate puts a colour behind a label.
func (e *Element) addPlate(label *measure.Placed, colour diagram.Color) {
	if !label.Empty() {
		e.add(Mark{Role: Plate, Path: route.Plate(label).Outline(), Fill: colour})
	}
}
