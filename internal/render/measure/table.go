package measure

import (
	"cmp"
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
			cell.Margin = cell.margin(source, scale)
			if image := ImageSize(row[i].Image); image.W > 0 {
				cell.Content = Block{Size: geom.Size{W: image.W * scale, H: image.H * scale}}
			}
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

func (c *Cell) margin(table *diagram.Table, scale float64) geom.Size {
	padding := Length(c.Source.Padding) * scale
	switch {
	case !table.Record:
		border := Length(c.Source.Border) * scale
		if c.Content.Lines != nil && border > 0 { // text that touches a border is hard to read
			return geom.Size{W: max(padding, scale) + border, H: padding + border}
		}
		padding += border
	case c.Content.Table != nil && c.Content.Table.Source.Record:
		return geom.Size{}
	case padding == 0:
		return geom.Size{W: cmp.Or(Length(table.FieldMargin.W), boxMargin.W) * scale, H: cmp.Or(Length(table.FieldMargin.H), boxMargin.H) * scale}
	}
	return geom.Size{W: padding, H: padding}
}

// atLeast returns the size of a table or a cell whose content needs the given room.
func atLeast(need, least geom.Size, frame diagram.Frame, scale float64) geom.Size {
	least = geom.Size{W: Length(least.W) * scale, H: Length(least.H) * scale}
	if frame.FixedSize && least.W > 0 && least.H > 0 {
		return least
	}
	return geom.Size{W: max(need.W, least.W), H: max(need.H, least.H)}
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
			need = atLeast(geom.Size{W: need.W + 2*c.Margin.W, H: need.H + 2*c.Margin.H}, c.Source.MinSize, c.Source.Frame, scale)
			if (c.column.count > 1) == spanning {
				t.widen(t.columns, c.column, need.W)
			}
			if (c.row.count > 1) == spanning {
				t.widen(t.rows, c.row, need.H)
			}
		}
	}
	need := geom.Size{W: t.total(t.columns) + 2*t.frame, H: t.total(t.rows) + 2*t.frame}
	t.size = atLeast(need, t.Source.MinSize, t.Source.Frame, scale)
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
			if fixed := c.Source.MinSize; c.Source.Frame.FixedSize && fixed.W > 0 && fixed.H > 0 {
				room := place.Size()
				place = Aligned(geom.Size{W: min(fixed.W, room.W), H: min(fixed.H, room.H)}, place, c.Source.Align, c.Source.VAlign)
			}
			if !yield(c, place) {
				return
			}
		}
	}
}

// Within returns a cell's box without its border and padding.
func (c *Cell) Within(box geom.Rect) geom.Rect {
	size := box.Size()
	return geom.RectAround(box.Centre(), geom.Size{W: max(0, size.W-2*c.Margin.W), H: max(0, size.H-2*c.Margin.H)})
}

// Inner returns the box of the cell's content, given the cell's own. A table fills it; text is
// centred in its height, and its lines are aligned within its width.
func (c *Cell) Inner(box geom.Rect) geom.Rect {
	box, size := c.Within(box), c.Content.Size
	switch table := c.Content.Table; {
	case table != nil && table.Source.Frame.FixedSize:
		return Aligned(size, box, table.Source.Align, table.Source.VAlign)
	case table != nil:
		return box
	case c.Source.Align == diagram.AlignCentre && (c.Source.SpreadLines || !c.Content.tight):
		size.W = box.Size().W
	}
	return Aligned(size, box, c.Source.Align, c.Source.VAlign)
}

// Rules returns the lines that part a cell from its right and lower neighbours, when the table fills box.
// They run in the middle of the spacing, and so meet each other and the table's border.
func (t *Table) Rules(box geom.Rect) (rules [][2]geom.Point) {
	xs, ys := t.starts(t.columns, box.Size().W), t.starts(t.rows, box.Size().H)
	// between returns how far into the table the line before the given column or row runs.
	between := func(starts []float64, i int) float64 {
		switch i {
		case 0:
			return starts[i] - t.gap
		case len(starts) - 1:
			return starts[i]
		}
		return starts[i] - t.gap/2
	}
	corner := func(column, row int) geom.Point {
		return geom.Point{X: box.Min.X + between(xs, column), Y: box.Max.Y - between(ys, row)}
	}
	for i := range t.cells {
		c := &t.cells[i]
		right, below := c.column.first+c.column.count, c.row.first+c.row.count
		if c.Source.RuleRight && right < len(t.columns) {
			rules = append(rules, [2]geom.Point{corner(right, c.row.first), corner(right, below)})
		}
		if c.Source.RuleBelow && below < len(t.rows) {
			rules = append(rules, [2]geom.Point{corner(c.column.first, below), corner(right, below)})
		}
	}
	return rules
}

// Ports returns the box of each cell that has a port, nested ones too, when the table fills box.
func (t *Table) Ports(box geom.Rect) map[string]geom.Rect {
	ports := map[string]geom.Rect{}
	t.addPorts(ports, box)
	return ports
}

func (t *Table) addPorts(ports map[string]geom.Rect, box geom.Rect) {
	if _, taken := ports[t.Source.Port]; !taken && t.Source.Port != "" {
		ports[t.Source.Port] = box
	}
	for cell, place := range t.Cells(box) {
		if _, taken := ports[cell.Source.Port]; !taken && cell.Source.Port != "" {
			ports[cell.Source.Port] = place
		}
		if cell.Content.Table != nil {
			cell.Content.Table.addPorts(ports, cell.Inner(place))
		}
	}
}
