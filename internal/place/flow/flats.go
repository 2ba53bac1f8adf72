package flow

import (
	"cmp"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/place/flow/order"
)

const (
	leastFlatLength = 28 // an arrowhead and some line
	flatPitch       = 10
	arcClear        = 16 // from the nodes to the lowest arc over them
)

// A flat is an edge within a row. It runs straight to a neighbour, and in an arc to any other node.
type flat struct {
	*Edge
	index   int
	ends    [2]*end // from left to right
	between []*item
	// way is −1 for an arc over the row and 1 for one under it, and else 0.
	way float64
	// y is where it runs, from the row's centre. Its label is above it if labelWay is −1.
	y, labelWay float64
	// labelX is the label's centre from the left node's, if things stand between the ends.
	labelX float64
	slide  float64 // of its ends along their ports, to miss another edge there
}

func (d *drawing) findFlats() {
	var at map[*item]int
	for i := range d.Edges {
		if d.courses[i] != nil {
			continue
		}
		if at == nil {
			at = places(slices.DeleteFunc(slices.Clone(d.bands), func(b *band) bool { return b.ofLabels })...)
		}
		e := &d.Edges[i]
		f := &flat{Edge: e, index: i, ends: [2]*end{{End: &e.From, edge: i}, {End: &e.To, edge: i}}}
		left, right := &d.boxes[e.From.Node], &d.boxes[e.To.Node]
		if at[&left.item] > at[&right.item] {
			left, right, f.ends[0], f.ends[1] = right, left, f.ends[1], f.ends[0]
		}
		f.between = left.band.items[at[&left.item]+1 : at[&right.item]]
		d.flats = append(d.flats, f)
		if e.Hidden || !slices.ContainsFunc(f.between, isNode) && d.isOpen(left.index, 1) && d.isOpen(right.index, -1) && faces(f.ends[0].Exits, 1) && faces(f.ends[1].Exits, -1) {
			f.ends[0].exit, f.ends[1].exit = sideExit(f.ends[0].Exits, 1), sideExit(f.ends[1].Exits, -1)
			continue
		}
		f.way = d.arcWay(f)
		side := max(0, int(f.way))
		for k, b := range [2]*box{left, right} {
			f.ends[k].way, f.ends[k].isArc, f.ends[k].toward = f.way, true, &d.boxes[f.ends[1-k].Node].item
			b.ends[side] = append(b.ends[side], f.ends[k])
		}
	}
	slices.SortStableFunc(d.flats, func(f, g *flat) int { return len(f.between) - len(g.between) })
}

// isOpen reports whether no loop or label stands on one side of a node.
func (d *drawing) isOpen(v int, side float64) bool {
	const slack = 6
	n := &d.Nodes[v]
	return max(side*n.Footprint.Min.X, side*n.Footprint.Max.X) <= n.Size.W/2+slack
}

func isNode(it *item) bool { return it.kind == order.VertexBlock }

// sideExit returns an exit that leads left (−1) or right (1), or nil.
func sideExit(exits []Exit, side float64) *Exit {
	if i := slices.IndexFunc(exits, func(x Exit) bool { return x.Out.X*side > 0.5 }); i >= 0 {
		return &exits[i]
	}
	return nil
}

func faces(exits []Exit, side float64) bool { return len(exits) == 0 || sideExit(exits, side) != nil }

// arcWay picks the side of the row that an arc's ports face, and else the one where it crosses fewer edges.
func (d *drawing) arcWay(f *flat) float64 {
	const wrongPortPrice, underPrice = 100, 0.5
	side := cheapest(0, 1, func(side int) float64 {
		way, price := float64(2*side-1), underPrice*float64(side)
		for _, e := range f.ends {
			if x := bestExit(e.Exits, way, 0); x != nil {
				price -= wrongPortPrice * x.Out.Y * way
			}
		}
		for _, it := range f.between {
			if !isNode(it) {
				continue
			}
			for _, e := range d.boxes[it.index].ends[side] {
				if !e.isArc || e.toward.variable < d.boxes[f.ends[0].Node].variable || e.toward.variable > d.boxes[f.ends[1].Node].variable {
					price++
				}
			}
		}
		return price
	})
	return float64(2*side - 1)
}

// reserveForFlats gives each flat edge its height, and widens the nodes' reach for it and its label.
func (d *drawing) reserveForFlats() {
	bundles := map[[2]int][]*flat{}
	for _, f := range d.flats {
		if key := [2]int{f.ends[0].Node, f.ends[1].Node}; f.way == 0 && !f.Hidden {
			bundles[key] = append(bundles[key], f)
		}
	}
	for _, f := range d.flats {
		if bundle := bundles[[2]int{f.ends[0].Node, f.ends[1].Node}]; bundle != nil && bundle[0] == f {
			d.stack(bundle)
		}
	}
	for _, f := range d.flats {
		if f.way != 0 {
			d.raise(f)
		}
	}
}

// stack spreads the edges between two neighbours about their row's centre, with the labels outwards.
func (d *drawing) stack(bundle []*flat) {
	left, right := &d.boxes[bundle[0].ends[0].Node], &d.boxes[bundle[0].ends[1].Node]
	slices.SortStableFunc(bundle[1:], func(f, g *flat) int { return cmp.Compare(f.portY(), g.portY()) })
	upper := (len(bundle) + 1) / 2
	var reached [2]float64
	widest := 0.0
	place := func(f *flat, side int) {
		f.labelWay = float64(2*side - 1)
		f.y = f.labelWay * reached[side]
		if f.ends[0].exit != nil || f.ends[1].exit != nil {
			f.slideClearOf(bundle[:slices.Index(bundle, f)])
			f.y = f.portY() + f.slide
		}
		outer := f.y
		reached[side] += flatPitch
		if f.hasLabel() {
			outer += f.labelWay * (labelPad + f.Label.H)
			reached[side] += f.Label.H + labelPad
			widest = max(widest, f.Label.W+2*labelPad)
		}
		for _, b := range [2]*box{left, right} {
			b.reach = b.reach.Union(geom.Bounds(geom.Point{Y: outer}))
		}
	}
	if len(bundle)%2 == 0 {
		reached = [2]float64{flatPitch / 2, flatPitch / 2}
	} else {
		reached[1] = flatPitch + labelPad
	}
	for i := upper - 1; i >= 0; i-- {
		place(bundle[i], 0)
	}
	for _, f := range bundle[upper:] {
		place(f, 1)
	}
	if widest > 0 || len(bundle) > 1 {
		for _, f := range bundle {
			f.labelX = left.reach.Max.X + labelPad + widest/2
		}
		// A reach beyond the box also keeps the node's own edges from slanting out through these.
		left.reach.Max.X += max(2, widest)
		right.reach.Min.X -= 2
	}
}

// slideClearOf moves a flat's ends along their cells, to either side in turn, if others run at the height of its ports.
func (f *flat) slideClearOf(others []*flat) {
	sharing := 0
	for _, other := range others {
		if math.Abs(other.portY()-f.portY()) < clash {
			sharing++
		}
	}
	distance := float64((sharing+1)/2) * detourPitch
	for _, e := range f.ends {
		if e.exit != nil {
			distance = min(distance, e.exit.Play)
		}
	}
	f.slide = distance * float64(2*(sharing%2)-1)
}

// portY returns the height of a straight flat's ports.
func (f *flat) portY() (y float64) {
	count := 0.0
	for _, e := range f.ends {
		if e.exit != nil {
			count++
			y += (e.exit.At.Y - y) / count
		}
	}
	return y
}

// raise puts an arc clear of all that it spans, shorter arcs included.
func (d *drawing) raise(f *flat) {
	spanned := []*box{&d.boxes[f.ends[0].Node], &d.boxes[f.ends[1].Node]}
	for _, it := range f.between {
		if isNode(it) {
			spanned = append(spanned, &d.boxes[it.index])
		}
	}
	height := 0.0
	for k, b := range spanned {
		height = max(height, d.Nodes[b.index].Size.H/2+arcClear)
		// Arcs that only meet at a node can have one height.
		if k >= 2 || len(spanned) == 2 || d.hasArcOver(f, b) {
			height = max(height, max(f.way*b.reach.Min.Y, f.way*b.reach.Max.Y)+detourPitch)
		}
	}
	for _, it := range f.between {
		if it.labelSide != 0 {
			height = max(height, d.courses[it.index].Label.H/2+detourPitch)
		}
	}
	f.y, f.labelWay = f.way*height, f.way
	if left := spanned[0]; f.hasLabel() {
		height += labelPad + f.Label.H
		f.labelX = d.Nodes[left.index].Size.W/2 + labelPad + f.Label.W/2
		left.reach.Max.X = max(left.reach.Max.X, f.labelX+f.Label.W/2-d.NodeSep/2)
	}
	for _, b := range spanned {
		b.reach = b.reach.Union(geom.Bounds(geom.Point{Y: f.way * height}))
	}
}

// hasArcOver reports whether a node reaches further, on an arc's side, than arcs that lead away from it explain.
func (d *drawing) hasArcOver(f *flat, b *box) bool {
	footprint := d.Nodes[b.index].Footprint
	if math.Max(f.way*footprint.Min.Y, f.way*footprint.Max.Y) > d.Nodes[b.index].Size.H/2+1 {
		return true
	}
	return slices.ContainsFunc(b.ends[max(0, int(f.way))], func(e *end) bool {
		return e.lead != nil || e.isArc && e.edge != f.index && (e.toward.variable > b.variable) == (b.index == f.ends[0].Node)
	}) || slices.ContainsFunc(b.ends[1-max(0, int(f.way))], func(e *end) bool { return len(e.lead) > 1 })
}

// flatRoute returns the course of a flat edge from left to right, and its label's centre.
func (d *drawing) flatRoute(f *flat) (corners []corner, label geom.Point) {
	left, right := &d.boxes[f.ends[0].Node], &d.boxes[f.ends[1].Node]
	y := left.band.centre + f.y
	sides := [2]float64{left.x + d.Nodes[left.index].Size.W/2, right.x - d.Nodes[right.index].Size.W/2}
	label = geom.Point{X: left.x + f.labelX, Y: y + f.labelWay*(labelPad/2+f.Label.H/2)}
	if len(f.between) == 0 {
		label.X = max(label.X, (sides[0]+sides[1])/2)
	}
	var halves [2][]corner
	for k, b := range [2]*box{left, right} {
		e, node, inwards := f.ends[k], &d.Nodes[b.index], float64(1-2*k)
		switch {
		case f.way != 0:
			halves[k] = append(d.leave(e), corner{at: geom.Point{X: b.x + e.anchor.X, Y: y}, cut: node.Size.W/2 + d.NodeSep/2})
		case e.exit != nil:
			port := b.centre().Add(e.exit.At).Add(geom.Point{Y: f.slide})
			halves[k] = []corner{{at: port}}
			if middle := (sides[0] + sides[1]) / 2; math.Abs(port.Y-y) > 1e-9 {
				halves[k] = append(halves[k], corner{at: geom.Point{X: middle, Y: port.Y}, cut: wideCut})
			}
		case math.Abs(f.y) <= node.Core.Y || math.Abs(f.y) <= 0.8*node.Size.H/2 && node.Core.X > 0:
			halves[k] = []corner{{at: geom.Point{X: b.x, Y: y}}}
		case d.Shape == Ortho:
			x := b.x + inwards*node.Core.X*node.Size.H/2/max(node.Size.H/2, math.Abs(f.y))
			halves[k] = []corner{{at: geom.Point{X: x, Y: b.band.centre}}, {at: geom.Point{X: x, Y: y}}}
		default:
			halves[k] = []corner{{at: b.centre()}, {at: geom.Point{X: sides[k], Y: y}, cut: wideCut}}
		}
	}
	slices.Reverse(halves[1])
	return append(halves[0], halves[1]...), label
}
