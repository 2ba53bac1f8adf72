package flow

import (
	"cmp"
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
			if c.twin = bare[key]; c.twin == nil {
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

// addLabelBands gives each label a place on its edge, and makes the list of bands.
func (d *drawing) addLabelBands(rows []*band, row []int, spans [][2]int) {
	// Level 2r is row r, and level 2r+1 the gap below it.
	thickness, levelOf := make([]float64, 2*len(rows)), map[*course]int{}
	for v, node := range d.Nodes {
		thickness[2*row[v]] = max(thickness[2*row[v]], node.Size.H)
	}
	labelled := slices.DeleteFunc(slices.Clone(d.courses), func(c *course) bool { return c == nil || !c.hasLabel() || c.Hidden })
	slices.SortStableFunc(labelled, func(a, b *course) int { return len(a.passes) - len(b.passes) })
	for _, c := range labelled {
		first, last := 2*row[c.top.Node]+1, 2*row[c.bottom.Node]-1
		if g := c.top.Clip; g != NoGroup {
			first = min(last, 2*spans[g][1]+1)
		}
		if g := c.bottom.Clip; g != NoGroup {
			last = max(first, 2*spans[g][0]-1)
		}
		levelOf[c] = cheapest(first, last, func(level int) float64 {
			const offCentrePrice = 4 // in points of added height, for each level
			return max(0, c.Label.H-thickness[level]) + offCentrePrice*math.Abs(float64(level)-float64(first+last)/2)
		})
		thickness[levelOf[c]] = max(thickness[levelOf[c]], c.Label.H)
	}
	crossing := make([][]*course, len(rows))
	for _, c := range d.courses {
		if c == nil || c.twin != nil {
			continue
		}
		for r := row[c.top.Node]; r < row[c.bottom.Node]; r++ {
			if thickness[2*r+1] > 0 {
				crossing[r] = append(crossing[r], c)
			}
		}
	}
	added := map[*course][]*item{}
	for r, b := range rows {
		d.bands = append(d.bands, b)
		if thickness[2*r+1] > 0 {
			labels := d.labelBand(b, rows[r+1], crossing[r], func(c *course) int { return r - row[c.top.Node] })
			d.bands = append(d.bands, labels)
			for _, it := range labels.items {
				if it.kind == order.LineBlock {
					added[d.courses[it.index]] = append(added[d.courses[it.index]], it)
				}
			}
		}
	}
	var atLevel []*band
	for i, b := range d.bands {
		if b.index = i; !b.ofLabels && len(atLevel)%2 == 1 {
			atLevel = append(atLevel, nil)
		}
		atLevel = append(atLevel, b)
	}
	for c, passes := range added {
		c.passes = append(c.passes, passes...)
		slices.SortFunc(c.passes, func(a, b *item) int { return a.band.index - b.band.index })
	}
	for _, c := range labelled {
		c.label = c.passes[atLevel[levelOf[c]].index-c.passes[0].band.index]
	}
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

// labelBand returns a band between two rows, in the order that their edges have half way. That adds no crossing.
func (d *drawing) labelBand(upper, lower *band, courses []*course, passed func(*course) int) *band {
	type strand struct {
		*item
		at, port [2]int
		halfway  int
	}
	at := places(upper, lower)
	var strands []*strand
	for _, c := range courses {
		k := passed(c)
		s := &strand{item: &item{kind: order.LineBlock, index: c.index}}
		if k == 0 {
			s.at[0], s.port[0] = at[&d.boxes[c.top.Node].item], d.portKey(c.index, c.top.End, 1)
		} else {
			s.at[0] = at[c.passes[k-1]]
		}
		if k == len(c.passes) {
			s.at[1], s.port[1] = at[&d.boxes[c.bottom.Node].item], d.portKey(c.index, c.bottom.End, -1)
		} else {
			s.at[1] = at[c.passes[k]]
		}
		if 0 < k && k < len(c.passes) {
			s.variable = c.passes[k].variable
		} else {
			s.variable = d.variable()
		}
		strands = append(strands, s)
	}
	sideBelow := map[int]int{}
	for i, it := range lower.items {
		sideBelow[it.variable] = i
	}
	for i, it := range upper.items {
		if below, goesOn := sideBelow[it.variable]; goesOn && it.kind >= order.LeftSide {
			strands = append(strands, &strand{item: &item{kind: it.kind, index: it.index, variable: it.variable}, at: [2]int{i, below}})
		}
	}
	for _, side := range [2]int{1, 0} {
		slices.SortStableFunc(strands, func(a, b *strand) int {
			return cmp.Or(a.at[side]-b.at[side], a.port[side]-b.port[side], a.at[1-side]-b.at[1-side], a.port[1-side]-b.port[1-side], a.index-b.index)
		})
		for i, s := range strands {
			s.halfway += i
		}
	}
	slices.SortStableFunc(strands, func(a, b *strand) int { return a.halfway - b.halfway })
	labels := &band{ofLabels: true}
	for _, s := range strands {
		labels.add(s.item)
	}
	return labels
}

// chooseLabelSides puts labels on the right, unless that would part an edge from closer kin than it has on its left.
func (d *drawing) chooseLabelSides() {
	for _, b := range d.bands {
		for i, it := range b.items {
			if it.kind != order.LineBlock || d.courses[it.index].label != it {
				continue
			}
			c := d.courses[it.index]
			// kinship counts the ends that it shares with a neighbour.
			kinship := func(k int) (shared int) {
				if k < 0 || k == len(b.items) || b.items[k].kind != order.LineBlock {
					return 0
				}
				other := d.courses[b.items[k].index]
				if other.top.Node == c.top.Node {
					shared++
				}
				if other.bottom.Node == c.bottom.Node {
					shared++
				}
				return shared
			}
			// Two labels that face each other are easily swapped.
			facing := i > 0 && b.items[i-1].labelSide > 0
			if kinship(i+1) > kinship(i-1) && (!facing || kinship(i+1) == 2) {
				it.labelSide, it.left = -1, labelPad+c.Label.W+labelGuard
			} else {
				it.labelSide, it.right = 1, labelPad+c.Label.W+labelGuard
			}
		}
	}
}

// A label stands labelPad from its edge, and labelGuard further from the next one than edges do, so that it is plainly
// nearer its own.
const labelPad, labelGuard = 4, 3
