package route

import (
	"context"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/shape"
	"icconv/internal/route/spatial"
)

// mostTrackedEdges bounds the edges that labels and curves try to avoid. Past it a picture is
// too crowded for that to help, and long edges would make the index quadratic.
const mostTrackedEdges = 30_000

// searchSteps bounds the obstacles looked at in one picture. When they are spent, all room counts as free.
const searchSteps = 60_000_000

const noEdge = -1

type obstacleKind uint8

const (
	nodeBox   obstacleKind = iota
	textBox                // a node's or a group's own label, which stays where it is
	labelBox               // a label that routing looks after
	arrowhead              // the box around one
	segment                // of an edge
	border                 // a side of a group's frame
)

type obstacle struct {
	box  geom.Rect // for a segment or a border, Min and Max are its ends
	kind obstacleKind
	// owner is the index of a labelBox's label or of an arrowhead's or a segment's edge, and else a diagram.End.
	owner int
}

func (o *obstacle) isLine() bool { return o.kind >= segment }

// space is what the picture already holds.
type space struct {
	*spatial.Index[obstacle]
	ctx     context.Context
	filed   [][]spatial.ID // by edge; nil if edges are not tracked
	queries int
	// watched, if set, holds the only areas in which edges matter.
	watched *spatial.Index[geom.Rect]
}

func newSpace(ctx context.Context, bounds geom.Rect, nodes, edges int) *space {
	s := &space{Index: spatial.New[obstacle](bounds, nodes), ctx: ctx}
	if edges <= mostTrackedEdges {
		s.filed = make([][]spatial.ID, edges)
	}
	return s
}

func (s *space) addBox(box geom.Rect, kind obstacleKind, owner int) spatial.ID {
	return s.AddBox(box, obstacle{box, kind, owner})
}

func (s *space) addSegment(a, b geom.Point, kind obstacleKind, owner int) spatial.ID {
	return s.AddSegment(a, b, obstacle{geom.Rect{Min: a, Max: b}, kind, owner})
}

// setEdge replaces what an edge occupies.
func (s *space) setEdge(edge int, line []geom.Point, arrowheads []geom.Rect) {
	for _, id := range s.filed[edge] {
		s.Remove(id)
	}
	filed := s.filed[edge][:0]
	for i := 1; i < len(line); i++ {
		if s.matters(line[i-1], line[i]) {
			filed = append(filed, s.addSegment(line[i-1], line[i], segment, edge))
		}
	}
	for _, box := range arrowheads {
		filed = append(filed, s.addBox(box, arrowhead, edge))
	}
	s.filed[edge] = filed
}

func (s *space) matters(a, b geom.Point) (matters bool) {
	if s.watched == nil {
		return true
	}
	s.watched.NearSegment(a, b, func(area *geom.Rect) { matters = matters || area.Overlaps(geom.Bounds(a, b)) })
	return matters
}

func (s *space) spent() bool {
	const queriesPerLook = 1024
	s.queries++
	if s.queries%queriesPerLook == 1 && s.ctx.Err() != nil {
		s.Steps = searchSteps
	}
	return s.Steps >= searchSteps
}

func (s *space) nearBox(box geom.Rect, visit func(*obstacle)) {
	if !s.spent() {
		s.NearBox(box, visit)
	}
}

func (s *space) nearSegment(a, b geom.Point, visit func(*obstacle)) {
	if !s.spent() {
		s.NearSegment(a, b, visit)
	}
}

// lineCost weighs what a line between the two given ends runs into, in crossings.
func (s *space) lineCost(line []geom.Point, from, to diagram.End) float64 {
	const throughNode, throughText, throughArrowhead, margin = 10, 2, 0.7, 2
	cost := 0.0
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		s.nearSegment(a, b, func(o *obstacle) {
			if o.isLine() {
				if segmentsCross(a, b, o.box.Min, o.box.Max) {
					cost++
				}
				return
			}
			switch _, _, hit := o.box.Grow(margin).Clip(a, b); {
			case !hit:
			case o.kind == textBox || o.kind == labelBox:
				cost += throughText
			case o.kind == arrowhead:
				cost += throughArrowhead
			case o.kind == nodeBox && o.owner != int(from) && o.owner != int(to):
				cost += throughNode
			}
		})
	}
	return cost
}

func segmentsCross(a, b, c, d geom.Point) bool {
	ab, cd := b.Sub(a), d.Sub(c)
	return ab.Cross(c.Sub(a))*ab.Cross(d.Sub(a)) < 0 && cd.Cross(a.Sub(c))*cd.Cross(b.Sub(c)) < 0
}

// A fixture is a part of the picture that routing cannot move.
type fixture struct {
	box   geom.Rect
	kind  obstacleKind // nodeBox, textBox, or border for a whole frame or lane
	owner diagram.End
}

// fixtures yields what shows of the nodes and groups.
func (p *Picture) fixtures(yield func(fixture)) {
	for v := range p.d.Nodes {
		end, node := diagram.End(v), &p.d.Nodes[v]
		if p.Shown(end) != end || node.Style != nil && node.Style.Invisible {
			continue
		}
		b := p.body(end)
		yield(fixture{b.outline.Box, nodeBox, end})
		if b.label != nil {
			yield(fixture{b.label.Box, textBox, end})
		}
		if node.Aside != nil && node.Aside.At != nil {
			yield(fixture{p.fonts.Aside(node).Box, textBox, end})
		}
	}
	for g := range p.d.Groups {
		group, end, frame := &p.d.Groups[g], diagram.GroupEnd(g), p.Frames[g]
		switch {
		case p.Shown(end) != end || frame == geom.Rect{} || valueOf(group.Style).Invisible:
		case group.Closed:
			yield(fixture{frame, nodeBox, end})
		default:
			yield(fixture{frame, border, end})
			title := p.fonts.At(group.Label, func(size geom.Size) geom.Point { return TitleBox(group, frame, size).Centre() })
			if !title.Empty() {
				yield(fixture{title.Box, textBox, end})
			}
			for k := range group.Lanes {
				box, label := p.Lane(g, k)
				yield(fixture{box, border, end})
				if label.Size().H > 0 {
					yield(fixture{label, textBox, end})
				}
			}
		}
	}
}

func (s *space) addFixture(f fixture) {
	if f.kind != border {
		s.addBox(f.box, f.kind, int(f.owner))
		return
	}
	corners := f.box.Corners()
	for i, corner := range corners {
		s.addSegment(corner, corners[(i+1)%len(corners)], border, int(f.owner))
	}
}

// flatness is how closely, in points, lines follow the curves that they stand for.
const flatness = 0.3

// line returns the edge i as it shows. The result is shared.
func (r *router) line(i int) []geom.Point {
	if i < len(r.lines) && r.lines[i] != nil {
		return r.lines[i]
	}
	return r.Course(i).Flatten(flatness)
}

// track tells the space of an edge's present course.
func (r *router) track(i int) {
	e := &r.d.Edges[i]
	if r.space.filed == nil || r.Hidden(e) {
		return
	}
	line := r.Course(i).Flatten(flatness)
	r.lines[i] = line
	var heads []geom.Rect
	if len(r.labels) > 0 && !r.d.Dots {
		heads = r.arrowheads(e, line)
	}
	r.space.setEdge(i, line, heads)
}

// arrowheads returns a square around the wide part of each of an edge's arrowheads.
func (r *router) arrowheads(e *diagram.Edge, line []geom.Point) (boxes []geom.Rect) {
	const wideAt, halfWidth = 0.7, 3 // a share of the head's length, and points
	source, target := r.d.Arrows(e)
	for k, arrow := range [2]diagram.Arrow{source, target} {
		if arrow == diagram.ArrowNone {
			continue
		}
		distance := wideAt * shape.Arrow(arrow).Length
		if k == 1 {
			distance = geom.Length(line) - distance
		}
		at, _ := geom.Along(line, distance)
		boxes = append(boxes, geom.Bounds(at).Grow(halfWidth))
	}
	return boxes
}
