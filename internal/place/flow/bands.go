package flow

import (
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/flow/order"
)

// A band is a strip across the drawing: a row of nodes, or one of labels between two of those. All boxes lie in bands,
// so the gaps between bands hold only edges.
type band struct {
	index     int
	ofLabels  bool
	items     []*item // from left to right
	rims      [2][]*point
	y         [2]float64 // of the rims: the top, then the bottom
	centre    float64
	pieces    []*piece // in the gap below
	tangles   []tangle
	tracks    int
	leastFall float64 // the least height of the gap below
}

// An item is what stands in a band: a node, an edge that passes, or a side of a group.
type item struct {
	kind     order.Kind
	index    int
	band     *band
	variable int
	x        float64
	// left and right are its reach from x.
	left, right float64
	// labelSide is −1 or 1 where an edge passes with its label on that side.
	labelSide float64
	// joinsLeft says that an edge may run on top of its left neighbour.
	joinsLeft bool
	points    [2]point // where an edge passes the rims
}

// A box is a node in its band.
type box struct {
	item
	// reach is the footprint, and the room for edges that run round the node or along the row.
	reach geom.Rect
	ends  [2][]*end // at the top and at the bottom, from left to right
}

func (b *box) centre() geom.Point { return geom.Point{X: b.x, Y: b.band.centre} }

// A frame is a group's place.
type frame struct {
	first, last *band
	sides       [2]int // variables
	margins     geom.Rect
	box         geom.Rect
	title       geom.Point
	slot        *titleSlot
}

// A course is an edge between two rows, from its upper end down.
type course struct {
	*Edge
	index       int
	top, bottom *end
	passes      []*item
	pieces      []*piece
	label       *item
	// twin, if set, is the course that this one is drawn on top of.
	twin *course
}

// isLong reports whether a course passes a row of nodes.
func (c *course) isLong() bool {
	return len(c.passes) > 1 || len(c.passes) == 1 && !c.passes[0].band.ofLabels
}

// A piece is the part of a course in one gap.
type piece struct {
	*course
	items  [2]*item
	points [2]*point
	lean   float64 // the slant that is wanted, to centre a fan
	cut    float64 // how far along its track a turn reaches
	track  int     // counted from 1 at the top; 0 if it runs straight across the gap
}

func (d *drawing) buildBands(a *arrangement) {
	rows := make([]*band, slices.Max(a.row)+1)
	for r := range rows {
		rows[r] = &band{}
	}
	d.boxes, d.frames, d.courses = make([]box, len(d.Nodes)), make([]frame, len(d.Groups)), make([]*course, len(d.Edges))
	spans := d.groupSpans(a.row)
	for g, span := range spans {
		d.frames[g] = frame{first: rows[span[0]], last: rows[span[1]], sides: [2]int{d.variable(), d.variable()}, margins: d.Groups[g].Margins}
	}
	d.makeCourses(a.row)
	for _, b := range a.sequence {
		switch b.Kind {
		case order.VertexBlock:
			d.boxes[b.Index].item = item{kind: b.Kind, index: b.Index, variable: d.variable()}
			rows[a.row[b.Index]].add(&d.boxes[b.Index].item)
		case order.LineBlock:
			if c := d.courses[b.Index]; c.twin == nil {
				variable := d.variable()
				for _, row := range rows[a.row[c.top.Node]+1 : a.row[c.bottom.Node]] {
					c.passes = append(c.passes, row.add(&item{kind: b.Kind, index: b.Index, variable: variable}))
				}
			}
		default:
			for _, row := range rows[spans[b.Index][0] : spans[b.Index][1]+1] {
				row.add(&item{kind: b.Kind, index: b.Index, variable: d.frames[b.Index].sides[b.Kind-order.LeftSide]})
			}
		}
	}
	d.enterByEnds(rows, a.row, spans)
	d.addLabelBands(rows, a.row, spans)
	for _, c := range d.courses {
		if c != nil && c.twin == nil {
			d.cutIntoPieces(c)
		}
	}
	d.chooseLabelSides()
	d.concentrate()
}

func (b *band) add(it *item) *item {
	it.band, b.items = b, append(b.items, it)
	return it
}

// groupSpans returns each group's first and last row.
func (d *drawing) groupSpans(row []int) [][2]int {
	spans := make([][2]int, len(d.Groups))
	for g := range spans {
		spans[g] = [2]int{math.MaxInt, -1}
	}
	for v, node := range d.Nodes {
		for g := node.Group; g != NoGroup; g = d.Groups[g].Parent {
			spans[g] = [2]int{min(spans[g][0], row[v]), max(spans[g][1], row[v])}
		}
	}
	for g, group := range d.Groups {
		if group.Lane {
			spans[g] = spans[group.Parent]
		}
	}
	return spans
}

func (d *drawing) makeCourses(row []int) {
	bare := map[[2]int]*course{}
	for i := range d.Edges {
		e := &d.Edges[i]
		top, bottom := downwards(e, row)
		if row[top.Node] == row[bottom.Node] {
			continue
		}
		c := &course{Edge: e, index: i, top: &end{End: top, edge: i, way: 1}, bottom: &end{End: bottom, edge: i, way: -1}}
		d.courses[i] = c
		if key := [2]int{top.Node, bottom.Node}; d.Concentrate && c.isBare() {
			c.twin = bare[key]
			if c.twin == nil {
				bare[key] = c
			}
		}
	}
}

// isBare reports whether an edge shows nothing that would be lost if it shared its course.
func (e *Edge) isBare() bool {
	return !e.Hidden && !e.hasLabel() && e.From.Exits == nil && e.To.Exits == nil && e.From.Clip == NoGroup && e.To.Clip == NoGroup
}

func (d *drawing) cutIntoPieces(c *course) {
	upper, from := &d.boxes[c.top.Node].item, &c.top.gate
	pieces := make([]piece, len(c.passes)+1)
	for k := range pieces {
		lower, to := &d.boxes[c.bottom.Node].item, &c.bottom.gate
		if k < len(c.passes) {
			lower, to = c.passes[k], &c.passes[k].points[0]
		}
		pieces[k] = piece{course: c, items: [2]*item{upper, lower}, points: [2]*point{from, to}}
		c.pieces, upper.band.pieces = append(c.pieces, &pieces[k]), append(upper.band.pieces, &pieces[k])
		upper, from = lower, &lower.points[1]
	}
	c.top.toward, c.bottom.toward = pieces[0].items[1], pieces[len(pieces)-1].items[0]
	if !c.Hidden {
		top, bottom := &d.boxes[c.top.Node], &d.boxes[c.bottom.Node]
		top.ends[1], bottom.ends[0] = append(top.ends[1], c.top), append(bottom.ends[0], c.bottom)
	}
}

// places returns the index of each item in its band.
func places(bands ...*band) map[*item]int {
	at := map[*item]int{}
	for _, b := range bands {
		for i, it := range b.items {
			at[it] = i
		}
	}
	return at
}

// cheapest returns the first number from first to last with the least price.
func cheapest(first, last int, price func(int) float64) int {
	best, least := first, math.Inf(1)
	for i := first; i <= last; i++ {
		if p := price(i); p < least {
			best, least = i, p
		}
	}
	return best
}

// enterByEnds moves the lines that run along the outside of a group, and end in it, to the inside. The sequence cannot
// say that, as a line has one place in it for all rows.
func (d *drawing) enterByEnds(rows []*band, row []int, spans [][2]int) {
	for g, span := range spans {
		for side, variable := range d.frames[g].sides {
			outwards := 2*side - 1
			// outside returns the index of the item beside the side in a row, if that is an edge.
			outside := func(r int) (int, *course) {
				items := rows[r].items
				i := slices.IndexFunc(items, func(it *item) bool { return it.variable == variable }) + outwards
				if i < 0 || i == len(items) || items[i].kind != order.LineBlock {
					return 0, nil
				}
				return i, d.courses[items[i].index]
			}
			for moved := !d.Groups[g].Lane; moved; {
				moved = false
				for _, r := range span {
					_, c := outside(r)
					if c == nil || c.top.Clip != NoGroup || c.bottom.Clip != NoGroup || !d.holds(g, d.Nodes[c.top.Node].Group) && !d.holds(g, d.Nodes[c.bottom.Node].Group) {
						continue
					}
					first, last := max(span[0], row[c.top.Node]+1), min(span[1], row[c.bottom.Node]-1)
					beside := true
					for k := first; k <= last && beside; k++ {
						_, other := outside(k)
						beside = other == c
					}
					if !beside {
						continue
					}
					inner := d.variable()
					for k := first; k <= last; k++ {
						i, _ := outside(k)
						items := rows[k].items
						items[i].variable = inner
						items[i], items[i-outwards], moved = items[i-outwards], items[i], true
					}
				}
			}
		}
	}
}
