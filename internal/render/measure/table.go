package measure

import (
	"iter"

	"icconv/diagram"
	"icconv/geom"
)

// A Table is a measured table.
type Table struct {
	Source *diagram.Table

	cells         []Cell
	columns, rows []float64 // least widths and heights
	frame, gap    float64   // around and between the cells
	size          geom.Size
}

// A Cell is a measured cell.
type Cell struct {
	Source  *diagram.Cell
	Content Block
	Margin  geom.Size // on each side of the content

	column, row extent
}

// An extent is a run of columns or rows.
type extent struct{ first, count int }

// spanColumns is the last column that a span may reach. It keeps a table's cost linear in its cells.
const spanColumns = 256

func (f *Fonts) table(source *diagram.Table, font diagram.Font, scale float64, depth int) *Table {
	t := &Table{Source: source, rows: make([]float64, len(source.Rows))}
	if !source.Record {
		t.gap = Length(source.Spacing) * scale
		t.frame = Length(source.Border)*scale + t.gap
	}
	var freeFrom []int // for each column, the first row that no cell above reaches into
	for r, row := range source.Rows {
		column := 0
		for i := range row {
			for column < min(len(freeFrom), spanColumns) && freeFrom[column] > r {
				column++
			}
			cell := Cell{Source: &row[i], Content: f.block(&row[i].Label, font, scale, depth+1)}
			cell.Margin = cell.margin(source.Record, scale)
			cell.column = extent{column, max(1, min(row[i].ColSpan, spanColumns-column))}
			cell.row = extent{r, max(1, min(row[i].RowSpan, len(source.Rows)-r, spanColumns))}
			for range cell.column.count {
				if column == len(freeFrom) {
					freeFrom = append(freeFrom, 0)
				}
				freeFrom[column] = r + cell.row.count
				column++
			}
			t.cells = append(t.cells, cell)
		}
	}
	t.columns = make([]float64, len(freeFrom))
	t.fit(f.style(font, scale).Size*lineHeight, scale)
	return t
}

func (c *Cell) margin(record bool, scale float64) geom.Size {
	padding := Length(c.Source.Padding) * scale
	switch {
	case !record:
		padding += Length(c.Source.Border) * scale
		if c.Content.Lines != nil { // text that touches a border is hard to read
			return geom.Size{W: padding + scale, H: padding}
		}
	case c.Content.Table != nil && c.Content.Table.Source.Record:
		return geom.Size{}
	case padding == 0:
		return geom.Size{W: 7 * scale, H: 3.5 * scale}
	}
	return geom.Size{W: padding, H: padding}
}

// fit widens the columns and rows until every cell has its room: first for the cells that span one, then for the rest.
func (t *Table) fit(emptyLine, scale float64) {
	for _, spanning := range [2]bool{false, true} {
		for i := range t.cells {
			c := &t.cells[i]
			need := c.Content.Size
			if t.Source.Record && need.H == 0 {
				need.H = emptyLine
			}
			if (c.column.count > 1) == spanning {
				t.widen(t.columns, c.column, max(need.W+2*c.Margin.W, Length(c.Source.MinSize.W)*scale))
			}
			if (c.row.count > 1) == spanning {
				t.widen(t.rows, c.row, max(need.H+2*c.Margin.H, Length(c.Source.MinSize.H)*scale))
			}
		}
	}
	t.size = geom.Size{
		W: max(t.total(t.columns)+2*t.frame, Length(t.Source.MinSize.W)*scale),
		H: max(t.total(t.rows)+2*t.frame, Length(t.Source.MinSize.H)*scale),
	}
}

func (t *Table) total(lengths []float64) float64 {
	sum := 0.0
	for _, length := range lengths {
		sum += length + t.gap
	}
	return max(0, sum-t.gap)
}

func (t *Table) widen(lengths []float64, run extent, need float64) {
	lengths = lengths[run.first : run.first+run.count]
	if lack := need - t.total(lengths); lack > 0 {
		for i := range lengths {
			lengths[i] += lack / float64(run.count)
		}
	}
}

// starts returns where each column or row starts, and one more, when they share out the given room.
func (t *Table) starts(lengths []float64, room float64) []float64 {
	total := t.total(lengths)
	spare, shrink := room-2*t.frame-total, 1.0
	if spare < 0 && total > 0 {
		spare, shrink = 0, max(0, 1+spare/total)
	}
	starts := append(make([]float64, 0, len(lengths)+1), t.frame)
	for i, length := range lengths {
		starts = append(starts, starts[i]+(length+t.gap)*shrink+spare/float64(len(lengths)))
	}
	return starts
}

// Cells yields each cell with its box, when the table fills box.
func (t *Table) Cells(box geom.Rect) iter.Seq2[*Cell, geom.Rect] {
	return func(yield func(*Cell, geom.Rect) bool) {
		xs, ys := t.starts(t.columns, box.Size().W), t.starts(t.rows, box.Size().H)
		for i := range t.cells {
			c := &t.cells[i]
			place := geom.Rect{
				Min: geom.Point{X: box.Min.X + xs[c.column.first], Y: box.Max.Y - ys[c.row.first+c.row.count] + t.gap},
				Max: geom.Point{X: box.Min.X + xs[c.column.first+c.column.count] - t.gap, Y: box.Max.Y - ys[c.row.first]},
			}
			if !yield(c, place) {
				return
			}
		}
	}
}

// Inner returns the box of the cell's content, given the cell's own. A table fills it; text is
// centred in its height, and its lines are aligned within its width.
func (c *Cell) Inner(box geom.Rect) geom.Rect {
	margin := geom.Point{X: c.Margin.W, Y: c.Margin.H}
	box = geom.Rect{Min: box.Min.Add(margin), Max: box.Max.Sub(margin)}
	switch {
	case c.Content.Table != nil:
	case c.Source.Align == diagram.AlignLeft:
		box.Max.X = box.Min.X + c.Content.Size.W
	case c.Source.Align == diagram.AlignRight:
		box.Min.X = box.Max.X - c.Content.Size.W
	}
	return box
}

// Ports returns the box of each cell that has a port, nested ones too, when the table fills box.
func (t *Table) Ports(box geom.Rect) map[string]geom.Rect {
	ports := map[string]geom.Rect{}
	t.addPorts(ports, box)
	return ports
}

func (t *Table) addPorts(ports map[string]geom.Rect, box geom.Rect) {
	for cell, place := range t.Cells(box) {
		if _, taken := ports[cell.Source.Port]; !taken && cell.Source.Port != "" {
			ports[cell.Source.Port] = place
		}
		if cell.Content.Table != nil {
			cell.Content.Table.addPorts(ports, cell.Inner(place))
		}
	}
}
