package route

import (
	"context"
	"math"

	"icconv/diagram"
	"icconv/geom"
)

// mostTrackedEdges bounds the edges that labels and curves try to avoid. Past it a picture is
// too crowded for that to help, and long edges would make the index quadratic.
const mostTrackedEdges = 30_000

// searchSteps bounds the obstacles looked at in one picture. When they are spent, all room counts as free.
const searchSteps = 60_000_000

const noEdge = -1

type obstacleKind uint8

const (
	nodeBox obstacleKind = iota
	textBox
	segment
	removed
)

type obstacle struct {
	box   geom.Rect // for a segment, Min and Max are its ends
	kind  obstacleKind
	owner int // a box's diagram.End, or a segment's edge
	seen  int
}

// space is a uniform grid of what the picture already holds.
type space struct {
	ctx        context.Context
	origin     geom.Point
	cell       float64
	cols, rows int
	cells      [][]int32
	obstacles  []obstacle
	query      int
	steps      int
}

func newSpace(ctx context.Context, bounds geom.Rect, nodes int) *space {
	size := bounds.Size()
	across := min(2*math.Sqrt(float64(nodes))+4, 512)
	cell := max(size.W/across, size.H/across, 16)
	s := &space{ctx: ctx, origin: bounds.Min, cell: cell, cols: int(size.W/cell) + 1, rows: int(size.H/cell) + 1}
	s.cells = make([][]int32, s.cols*s.rows)
	return s
}

func (s *space) col(x float64) int { return int(max(0, min((x-s.origin.X)/s.cell, float64(s.cols-1)))) }
func (s *space) row(y float64) int { return int(max(0, min((y-s.origin.Y)/s.cell, float64(s.rows-1)))) }

func (s *space) cellsOfBox(box geom.Rect, visit func(cell int)) {
	for row, top := s.row(box.Min.Y), s.row(box.Max.Y); row <= top; row++ {
		for col, right := s.col(box.Min.X), s.col(box.Max.X); col <= right; col++ {
			visit(row*s.cols + col)
		}
	}
}

// cellsOfSegment covers a segment by the boxes of pieces no longer than a cell.
func (s *space) cellsOfSegment(a, b geom.Point, visit func(cell int)) {
	pieces := min(int(b.Sub(a).Len()/s.cell), s.cols+s.rows) + 1
	from := a
	for i := 1; i <= pieces; i++ {
		to := a.Lerp(b, float64(i)/float64(pieces))
		s.cellsOfBox(geom.Rect{Min: from, Max: from}.Union(geom.Rect{Min: to, Max: to}), visit)
		from = to
	}
}

func (s *space) fileNewest(cell int) {
	id := int32(len(s.obstacles) - 1)
	if list := s.cells[cell]; len(list) == 0 || list[len(list)-1] != id {
		s.cells[cell] = append(list, id)
	}
}

// addBox returns the obstacle's index.
func (s *space) addBox(box geom.Rect, kind obstacleKind, owner diagram.End) int {
	s.obstacles = append(s.obstacles, obstacle{box: box, kind: kind, owner: int(owner)})
	s.cellsOfBox(box, s.fileNewest)
	return len(s.obstacles) - 1
}

func (s *space) addLine(line []geom.Point, edge int) {
	if edge > mostTrackedEdges {
		return
	}
	for i := 1; i < len(line); i++ {
		s.obstacles = append(s.obstacles, obstacle{box: geom.Rect{Min: line[i-1], Max: line[i]}, kind: segment, owner: edge})
		s.cellsOfSegment(line[i-1], line[i], s.fileNewest)
	}
}

func (s *space) spent() bool {
	if s.query%1024 == 0 && s.ctx.Err() != nil {
		s.steps = searchSteps
	}
	return s.steps >= searchSteps
}

// once starts a query and returns a cell visitor that shows each obstacle to visit one time.
func (s *space) once(visit func(*obstacle)) func(cell int) {
	s.query++
	return func(cell int) {
		s.steps += len(s.cells[cell]) + 1
		for _, id := range s.cells[cell] {
			if o := &s.obstacles[id]; o.seen != s.query && o.kind != removed {
				o.seen = s.query
				visit(o)
			}
		}
	}
}

func (s *space) nearBox(box geom.Rect, visit func(*obstacle)) {
	if !s.spent() {
		s.cellsOfBox(box, s.once(visit))
	}
}

func (s *space) nearSegment(a, b geom.Point, visit func(*obstacle)) {
	if !s.spent() {
		s.cellsOfSegment(a, b, s.once(visit))
	}
}

// lineCost weighs what a line between the two given ends runs into, in crossings.
func (s *space) lineCost(line []geom.Point, from, to diagram.End) float64 {
	const throughNode, throughText, margin = 10, 2, 2
	cost := 0.0
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		s.nearSegment(a, b, func(o *obstacle) {
			if o.kind == segment {
				if segmentsCross(a, b, o.box.Min, o.box.Max) {
					cost++
				}
			} else if _, _, hit := o.box.Grow(margin).Clip(a, b); hit {
				if o.kind == textBox {
					cost += throughText
				} else if o.owner != int(from) && o.owner != int(to) {
					cost += throughNode
				}
			}
		})
	}
	return cost
}

func segmentsCross(a, b, c, d geom.Point) bool {
	ab, cd := b.Sub(a), d.Sub(c)
	return ab.Cross(c.Sub(a))*ab.Cross(d.Sub(a)) < 0 && cd.Cross(a.Sub(c))*cd.Cross(b.Sub(c)) < 0
}
