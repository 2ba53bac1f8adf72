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

func (e *Element) addTable(table *measure.Table, box geom.Rect, pen diagram.Pen) {
	source := table.Source
	if !source.Record {
		pen = diagram.Pen{Color: cmp.Or(source.Stroke, pen.Color)}
		e.addFrame(box, source.Rounded, source.Fill, pen.Color, source.Border)
	}
	for cell, place := range table.Cells(box) {
		if source.Record {
			e.add(Mark{Path: shape.Rectangle(place), Fill: cell.Source.Fill})
		} else {
			e.addFrame(place, false, cell.Source.Fill, cmp.Or(cell.Source.Stroke, pen.Color), cell.Source.Border)
		}
		if link := safe(cell.Source.Link); link != nil {
			e.Areas = append(e.Areas, Area{Box: place, Link: link})
		}
		e.addBlock(&cell.Content, cell.Inner(place), pen)
	}
	if source.Record {
		e.addRules(table, box, pen)
	}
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
func (e *Element) addFrame(box geom.Rect, rounded bool, fill, stroke diagram.Color, border float64) {
	pen := diagram.Pen{Color: stroke, Width: min(measure.Length(border), box.Size().W/2, box.Size().H/2)}
	if pen.Width <= 0 {
		pen = diagram.Pen{}
	}
	frame := shape.Box(box.Grow(-pen.Width / 2))
	frame.Rounded = rounded
	e.addOutline(frame, fill, pen)
}

// addPlate puts a colour behind a label.
func (e *Element) addPlate(label *measure.Placed, colour diagram.Color) {
	if !label.Empty() {
		e.add(Mark{Role: Plate, Path: route.Plate(label).Outline(), Fill: colour})
	}
}
