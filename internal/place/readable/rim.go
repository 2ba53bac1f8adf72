package readable

import (
	"math"

	"icconv/geom"
)

// A rim holds the vertices of one face. Those of a long face are sorted into the cells of a grid, row by row.
type rim struct {
	vertices []rimVertex
	within   float64 // the farthest that any of them reaches

	columns, rows int // 0 for a short face
	origin        geom.Point
	perLength     float64 // cells
	start         []int32 // into vertices, by cell
	unsorted      []rimVertex
	runs          [][]rimVertex
}

type rimVertex struct {
	at   geom.Point
	half geom.Size
	far  float64 // beyond this distance an edge leaves it alone
	v    int32
}

// indexedFrom is the length of face from which a grid is quicker than trying every pair.
const indexedFrom = 48

func (r *rim) index(within float64) {
	r.within, r.columns = within, 0
	if len(r.vertices) < indexedFrom {
		return
	}
	box := geom.Rect{Min: r.vertices[0].at, Max: r.vertices[0].at}
	for _, v := range r.vertices {
		box = box.Union(geom.Rect{Min: v.at, Max: v.at})
	}
	size, cells := box.Size(), 4*float64(len(r.vertices))
	side := max(within/2, math.Sqrt(size.W*size.H/cells), (size.W+size.H)/cells)
	if !(side < math.MaxFloat64) {
		return
	}
	r.origin, r.perLength = box.Min, 1/side
	r.columns, r.rows = int(size.W/side)+1, int(size.H/side)+1
	r.start = filled(r.start, r.columns*r.rows+2, 0)
	r.unsorted = append(r.unsorted[:0], r.vertices...)
	for _, v := range r.unsorted {
		r.start[r.cell(v.at)+2]++
	}
	for i := 2; i < len(r.start); i++ {
		r.start[i] += r.start[i-1]
	}
	for _, v := range r.unsorted {
		next := &r.start[r.cell(v.at)+1]
		r.vertices[*next] = v
		*next++
	}
}

func (r *rim) column(x float64) int  { return min(max(int((x-r.origin.X)*r.perLength), 0), r.columns-1) }
func (r *rim) row(y float64) int     { return min(max(int((y-r.origin.Y)*r.perLength), 0), r.rows-1) }
func (r *rim) cell(p geom.Point) int { return r.row(p.Y)*r.columns + r.column(p.X) }

// near returns runs that hold all vertices within the given distance of the segment ab. They last until the next call.
func (r *rim) near(a, b geom.Point, distance float64) [][]rimVertex {
	r.runs = r.runs[:0]
	if r.columns == 0 {
		r.runs = append(r.runs, r.vertices)
		return r.runs
	}
	if a.Y > b.Y {
		a, b = b, a
	}
	first, last := r.row(a.Y-distance), r.row(b.Y+distance)
	for row := first; row <= last; row++ {
		left, right := a.X, b.X
		if b.Y-a.Y > 4*distance { // only part of a long segment is near this row
			low := r.origin.Y + float64(row)/r.perLength
			left = a.Lerp(b, max(0, (low-distance-a.Y)/(b.Y-a.Y))).X
			right = a.Lerp(b, min(1, (low+1/r.perLength+distance-a.Y)/(b.Y-a.Y))).X
		}
		if left > right {
			left, right = right, left
		}
		cells := r.start[row*r.columns:]
		r.runs = append(r.runs, r.vertices[cells[r.column(left-distance)]:cells[r.column(right+distance)+1]])
	}
	return r.runs
}

// after is near for the vertex at index i, without that vertex and those before it.
func (r *rim) after(i int, distance float64) [][]rimVertex {
	r.runs = r.runs[:0]
	if r.columns == 0 {
		r.runs = append(r.runs, r.vertices[i+1:])
		return r.runs
	}
	p := r.vertices[i].at
	left, right := r.column(p.X-distance), r.column(p.X+distance)
	for row, last := r.row(p.Y), r.row(p.Y+distance); row <= last; row++ {
		cells := r.start[row*r.columns:]
		r.runs = append(r.runs, r.vertices[max(cells[left], int32(i+1)):cells[right+1]])
	}
	return r.runs
}
