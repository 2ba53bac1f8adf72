package ipe

import (
	"math"

	"icconv/diagram"
	"icconv/geom"
)

// labelGap separates a text from the vertex or edge that it labels.
//
// A layout proposes a side for each label. Its place is settled here, where the size that LaTeX gave the text is known.
const labelGap = 2.5

func (e *editor) moveLabel(l *label, by geom.Point) {
	e.move(by, l.texts...)
	e.move(by, l.backings...)
	e.move(by, l.rules...)
}

// A drawing is the graph as it will stand on the page.
type drawing struct {
	// finder holds the edges' segments and the vertices. The order of each is its edge's or its vertex's index.
	*finder
	lines [][]geom.Point // by edge
}

func (e *editor) newDrawing() *drawing {
	var objects []*object
	lines := make([][]geom.Point, len(e.d.Edges))
	for i := range lines {
		line := e.course(i).Flatten(flatness)
		for j := 1; j < len(line); j++ {
			objects = append(objects, &object{kind: openObject, order: i, line: line[j-1 : j+1], box: geom.Bounds(line[j-1], line[j])})
		}
		lines[i] = line
	}
	for v := range e.d.Nodes {
		objects = append(objects, &object{kind: markObject, order: v, box: e.onPage(e.d.Nodes[v].Box())})
	}
	return &drawing{newFinder(append(objects, e.edgeLabels...), new(int)), lines}
}

// doubt says by how much a text in the drawing looks more like the label of something else than of its owner, for
// which it has the given cost.
func (e *editor) doubt(in *drawing, owner claim, text geom.Rect, backed bool) (most float64) {
	for i := range in.near(text.Grow(labelReach)) {
		rival := math.Inf(1)
		switch o := in.objects[i]; {
		case o.kind == markObject && (owner.isEdge || o.order != owner.index):
			back := e.travel(diagram.End(o.order)).Scale(-1)
			rival = e.read.vertices[o.order].costOf(geom.RectAround(text.Centre().Add(back), text.Size()))
		case o.kind == openObject && (!owner.isEdge || o.order != owner.index):
			rival = e.read.edges[o.order].costOf(text, in.lines[o.order], backed)
		}
		most = max(most, owner.cost+tie-rival)
	}
	return most
}

// doubtWeight makes a label's meaning count for more than its looks.
const doubtWeight = 10

// crowding sums how far the objects reach into the margin around a box. That of one vertex may be left out.
func (f *finder) crowding(box geom.Rect, margin float64, own *int) (sum float64) {
	for i := range f.near(box.Grow(margin)) {
		switch o := f.objects[i]; {
		case o.kind == openObject:
			sum += max(0, margin-box.DistanceToSegment(o.line[0], o.line[1]))
			if _, _, hit := box.Clip(o.line[0], o.line[1]); hit {
				sum += 2 * margin
			}
		case o.kind == textObject || own == nil || o.order != *own:
			sum += overlapCost(box, o.box, margin)
		}
	}
	return sum
}

func overlapCost(box, other geom.Rect, margin float64) float64 {
	const weight = 4 // a line through a text does less harm
	apart := geom.Point{X: max(0, other.Min.X-box.Max.X, box.Min.X-other.Max.X), Y: max(0, other.Min.Y-box.Max.Y, box.Min.Y-other.Max.Y)}
	return weight * max(0, margin-apart.Len())
}

// moveSideLabels puts each label that stands beside its vertex on a free side, unless the layout left it where it was.
func (e *editor) moveSideLabels() {
	var drawing *drawing
	var neighbours *finder
	placed := make([]*geom.Rect, len(e.read.vertices))
	for v, vertex := range e.read.vertices {
		n := &e.d.Nodes[v]
		if !vertex.beside {
			continue
		}
		old := bounds(vertex.texts)
		side := old.Centre().Sub(vertex.pos)
		if n.Label.At == nil || distance(n.Label.At.Sub(n.Pos), side) < unmoved {
			e.moveLabel(&vertex.label, e.travel(diagram.End(v)))
			continue
		}
		if drawing == nil {
			drawing, neighbours = e.newDrawing(), e.labelReaches()
		}
		box := freeSide(e.onPage(n.Box()), old.Size(), n.Label.At.Sub(n.Pos), func(box geom.Rect) float64 {
			const margin = 4
			own := claim{index: v, cost: vertex.costOf(geom.RectAround(box.Centre().Sub(e.travel(diagram.End(v))), box.Size()))}
			cost := drawing.crowding(box, margin, &v) + doubtWeight*e.doubt(drawing, own, box, false)
			for u := range neighbours.near(box) {
				if placed[u] != nil {
					cost += overlapCost(box, *placed[u], margin)
				}
			}
			return cost
		})
		placed[v] = &box
		e.moveLabel(&vertex.label, box.Centre().Sub(old.Centre()))
	}
}

// labelReaches returns a finder of the area around each vertex in which its label may come to lie.
func (e *editor) labelReaches() *finder {
	reaches := make([]*object, len(e.read.vertices))
	for v, vertex := range e.read.vertices {
		text := bounds(vertex.texts).Size()
		reaches[v] = &object{box: e.onPage(e.d.Nodes[v].Box()).Grow(max(text.W, text.H) + labelReach)}
	}
	return newFinder(reaches, new(int))
}

// freeSide returns the cheapest box for a text beside a vertex. Of equally free ones it takes that on the wanted side.
func freeSide(vertex geom.Rect, text geom.Size, wanted geom.Point, crowding func(geom.Rect) float64) (best geom.Rect) {
	const directions = 24
	least := math.Inf(1)
	for ring, apart := range [...]float64{labelGap, 2 * labelGap} {
		for k := range directions {
			sin, cos := math.Sincos(2 * math.Pi * float64(k) / directions)
			// The text's nearest corner or side is on a circle around the vertex.
			lean := func(x float64) float64 { return min(max(2*x, -1), 1) }
			centre := vertex.Centre().Add(geom.Point{X: cos*(vertex.Size().W/2+apart) + lean(cos)*text.W/2, Y: sin*(vertex.Size().H/2+apart) + lean(sin)*text.H/2})
			box := geom.RectAround(centre, text)
			// Rounding keeps noise from deciding between mirror images.
			cost := math.Round(100 * (crowding(box) + float64(ring) + (1-wanted.Unit().Dot(geom.Point{X: cos, Y: sin}))/2))
			if cost < least {
				best, least = box, cost
			}
		}
	}
	return best
}

// moveEdgeLabel puts an edge's label on or beside its new line, as it was. Further texts keep their share of the way.
func (e *editor) moveEdgeLabel(i int, in *drawing, stays bool) {
	edge, line := e.read.edges[i], in.lines[i]
	if !stays {
		for _, o := range edge.riders {
			e.move(sameShare(edge.line, line, o.box), o)
		}
	}
	if len(edge.texts) == 0 {
		return
	}
	if len(edge.rules) == 0 && !isStack(edge.texts) { // a figure without roles in its tags has the ends' labels among them
		shown := e.scene.Edge(i).Course.Flatten(flatness)
		for k := range shown {
			shown[k] = shown[k].Add(e.shift)
		}
		for k := 0; k < len(edge.texts) && !stays; k++ {
			e.move(sameShare(edge.line, shown, edge.texts[k].box), edge.texts[k])
		}
		return
	}
	old := bounds(edge.texts)
	wanted, _ := geom.Along(line, geom.Length(line)/2)
	if at := e.d.Edges[i].Label.At; at != nil {
		wanted = at.Add(e.shift)
	}
	if stays && distance(wanted, old.Centre()) < unmoved {
		return
	}
	centre := e.edgeLabelPlace(i, in, wanted, old.Size())
	e.edgeLabels = append(e.edgeLabels, &object{kind: textObject, box: geom.RectAround(centre, old.Size())})
	e.moveLabel(&edge.label, centre.Sub(old.Centre()))
}

// isStack reports whether texts are the lines of one label.
func isStack(texts []*object) bool {
	for k, above := 1, texts[0].box; k < len(texts); k++ {
		if !above.Grow(labelReach).Overlaps(texts[k].box) {
			return false
		}
		above = above.Union(texts[k].box)
	}
	return true
}

// edgeLabelPlace returns the centre nearest to the wanted one at which a text plainly belongs to an edge.
func (e *editor) edgeLabelPlace(i int, in *drawing, wanted geom.Point, text geom.Size) geom.Point {
	edge, line := e.read.edges[i], in.lines[i]
	backed := len(edge.backings) > 0
	beside := func(p, normal geom.Point) geom.Point {
		if backed {
			return p
		}
		return clearOf(p, normal, text)
	}
	closest, _ := nearest(line, wanted)
	places := []geom.Point{beside(closest, wanted.Sub(closest).Unit())}
	for _, share := range [...]float64{0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8} {
		p, ahead := geom.Along(line, share*geom.Length(line))
		places = append(places, beside(p, ahead.Left()), beside(p, ahead.Left().Scale(-1)))
	}
	best, least := places[0], math.Inf(1)
	for _, place := range places {
		box := geom.RectAround(place, text)
		doubt := e.doubt(in, claim{isEdge: true, index: i, cost: edge.costOf(box, line, backed)}, box, backed)
		// Rounding keeps noise from deciding between mirror images.
		cost := math.Round(10 * (doubtWeight*doubt + distance(place, places[0])/labelReach))
		if cost < least {
			best, least = place, cost
		}
		if least == 0 {
			break
		}
	}
	return best
}

// clearOf returns the centre of a text that stands beside a point of a line, in the direction of the line's normal.
func clearOf(p, normal geom.Point, text geom.Size) geom.Point {
	return p.Add(normal.Scale(labelGap + (math.Abs(normal.X)*text.W+math.Abs(normal.Y)*text.H)/2))
}

// sameShare returns the move that keeps a box at the same share of a line's length, and on the same side.
func sameShare(old, now []geom.Point, box geom.Rect) geom.Point {
	closest, at := nearest(old, box.Centre())
	way := geom.Length(old[:at+1]) + distance(old[at], closest)
	_, before := geom.Along(old, way)
	centre, ahead := geom.Along(now, geom.Length(now)*way/max(geom.Length(old), snap))
	if box.Contains(closest) {
		return centre.Sub(box.Centre())
	}
	side := math.Copysign(1, before.Cross(box.Centre().Sub(closest)))
	return clearOf(centre, ahead.Left().Scale(side), box.Size()).Sub(box.Centre())
}
