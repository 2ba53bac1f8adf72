package pipeline

import (
	"math"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/place/flow"
)

const (
	lanePadding = 15 // from a lane's sides to its members
	tierPadding = 9  // from a tier's last members to its end: nearer than any edge turns
	laneHeader  = 24 // the thickness of a lane's heading, where the file shows no other
)

// A laneTable is a swimlane table in the flow's frame. Its lanes along the flow become groups that keep their order,
// and those across it tiers of rows.
type laneTable struct {
	frame int   // the table's group in the problem
	lanes []int // the groups of the lanes along the flow
	// xs and ys are where the innermost lanes meet, with both outer sides.
	xs, ys []float64
}

func (l *layering) addTable(g int) *laneTable {
	group := &l.d.Groups[g]
	t, box := &laneTable{frame: l.frameOf[g]}, l.rectIn(group.Box)
	body, headers := box, geom.Size{}
	var headings []float64
	for i, lane := range group.Lanes {
		laneBox := l.rectIn(geom.Rect{Min: lane.Box.Min.Add(group.Box.Min), Max: lane.Box.Max.Add(group.Box.Min)})
		if i+1 < len(group.Lanes) && group.Lanes[i+1].Row == lane.Row && lane.Box.Grow(-0.1).Contains(group.Lanes[i+1].Box.Centre()) {
			continue // it has lanes within
		}
		if lane.Row == l.isSideways() {
			t.xs, headings = append(t.xs, laneBox.Min.X, laneBox.Max.X), append(headings, l.fonts.Label(lane.Label).W)
		} else {
			t.ys = append(t.ys, laneBox.Min.Y, laneBox.Max.Y)
		}
		if lane.Row {
			headers.W = laneHeader
		} else {
			headers.H = laneHeader
		}
	}
	t.xs, t.ys = boundaries(t.xs), boundaries(t.ys)
	if t.xs != nil {
		body.Min.X, body.Max.X = t.xs[0], t.xs[len(t.xs)-1]
	}
	if t.ys != nil {
		body.Min.Y, body.Max.Y = t.ys[0], t.ys[len(t.ys)-1]
	}
	margins := geom.Rect{Min: box.Min.Sub(body.Min), Max: box.Max.Sub(body.Max)}
	least := geom.Rect{Min: geom.Point{X: -headers.W}, Max: geom.Point{Y: headers.H + l.fonts.Label(group.Label).H}}
	l.Groups[t.frame].Margins = margins.Union(l.rectIn(least))
	padding := geom.Rect{}.Grow(lanePadding)
	for i := range max(1, len(t.xs)-1) {
		lane := flow.Group{Parent: t.frame, Margins: padding, Lane: true}
		if i < len(headings) {
			lane.Least.W = slices.Max(headings) + lanePadding
		}
		t.lanes, l.Groups = append(t.lanes, len(l.Groups)), append(l.Groups, lane)
	}
	return t
}

func boundaries(sides []float64) []float64 {
	slices.Sort(sides)
	return slices.CompactFunc(sides, func(a, b float64) bool { return math.Abs(a-b) < 0.01 })
}

// between returns which of the stretches between some boundaries a place is in, or nearest to.
func between(boundaries []float64, place float64) int {
	i, _ := slices.BinarySearch(boundaries, place)
	return max(0, min(i, len(boundaries)-1)-1)
}

func (t *laneTable) laneAt(x float64) int { return t.lanes[between(t.xs, x)] }

func (t *laneTable) tierAt(y float64) int {
	if len(t.ys) <= 2 {
		return 0
	}
	return 1 + between(t.ys, y)
}

// fill puts a blank box in each lane and tier that has nothing else.
func (t *laneTable) fill(l *layering) {
	const side = 30
	add := func(lane, tier int) {
		size := geom.Size{W: side, H: side}
		l.nodes = append(l.nodes, filler)
		l.Nodes = append(l.Nodes, flow.Node{Size: size, Footprint: geom.RectAround(geom.Point{}, size), Group: lane, Table: t.frame, Tier: tier})
	}
	for _, lane := range t.lanes {
		if !slices.ContainsFunc(l.Nodes, func(n flow.Node) bool { return n.Group == lane }) && !slices.ContainsFunc(l.Groups, func(g flow.Group) bool { return g.Parent == lane }) {
			add(lane, t.tierAt(math.Inf(-1)))
		}
	}
	for tier := 1; tier < len(t.ys) && len(t.ys) > 2; tier++ {
		if !slices.ContainsFunc(l.Nodes, func(n flow.Node) bool { return n.Table == t.frame && n.Tier == tier }) {
			add(t.lanes[0], tier)
		}
	}
}

// resize moves the lanes' sides and headings to where the drawing has them. Headers keep their thickness.
func (t *laneTable) resize(l *layering, r *flow.Result, group *diagram.Group, frame geom.Rect) {
	old, box, margins := l.rectIn(group.Box), r.Frames[t.frame], l.Groups[t.frame].Margins
	var xs, ys []float64
	if t.xs != nil {
		for _, lane := range t.lanes {
			xs = append(xs, r.Frames[lane].Min.X)
		}
		xs[0] = box.Min.X + t.xs[0] - old.Min.X
		xs = append(xs, box.Max.X-(old.Max.X-t.xs[len(t.xs)-1]))
	}
	if t.ys != nil {
		ys = append(ys, box.Min.Y+t.ys[0]-old.Min.Y)
		for tier := 1; tier < len(t.ys)-1; tier++ {
			above, below := box.Min.Y-margins.Min.Y, box.Max.Y-margins.Max.Y
			for i, n := range l.Nodes {
				if n.Table == t.frame && n.Tier == tier {
					above = max(above, r.Centres[i].Y+n.Footprint.Max.Y)
				} else if n.Table == t.frame && n.Tier > tier {
					below = min(below, r.Centres[i].Y+n.Footprint.Min.Y)
				}
			}
			ys = append(ys, max(ys[tier-1], min(above+tierPadding, (above+below)/2)))
		}
		ys = append(ys, box.Max.Y-(old.Max.Y-t.ys[len(t.ys)-1]))
	}
	moved := func(p geom.Point) geom.Point {
		p = l.in(p)
		return l.out(geom.Point{X: stretchTo(p.X, t.xs, xs, [2]float64{old.Min.X, old.Max.X}, [2]float64{box.Min.X, box.Max.X}),
			Y: stretchTo(p.Y, t.ys, ys, [2]float64{old.Min.Y, old.Max.Y}, [2]float64{box.Min.Y, box.Max.Y})})
	}
	within := func(p geom.Point) geom.Point { return moved(p.Add(group.Box.Min)).Sub(frame.Min) }
	for i := range group.Lanes {
		lane := &group.Lanes[i]
		lane.Box = geom.Bounds(within(lane.Box.Min), within(lane.Box.Max))
		if lane.Label != nil && lane.Label.At != nil {
			lane.Label.At = new(within(*lane.Label.At))
		}
	}
	if group.Label != nil && group.Label.At != nil {
		at := moved(*group.Label.At)
		if math.Abs(group.Label.At.X-group.Box.Centre().X) < 1 {
			at.X = frame.Centre().X
		}
		group.Label.At = &at
	}
}

// stretchTo maps a place between one set of boundaries to the other. Outside them, or where there are none, it keeps its
// distance from the nearer of the table's sides.
func stretchTo(place float64, from, to []float64, oldSides, newSides [2]float64) float64 {
	if from != nil && from[0] <= place && place <= from[len(from)-1] && len(from) > 1 {
		i := between(from, place)
		return to[i] + (place-from[i])/(from[i+1]-from[i])*(to[i+1]-to[i])
	}
	if from != nil && place < from[0] || from == nil && place-oldSides[0] < oldSides[1]-place {
		return newSides[0] + place - oldSides[0]
	}
	return newSides[1] + place - oldSides[1]
}
