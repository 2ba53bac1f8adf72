// Package layout draws IC-plane graphs with straight edges on the integer grid.
//
// Every drawing has exactly the embedding's crossings, and is checked in exact arithmetic before it is returned.
// Components are drawn one by one and set side by side. The same input and options give the same points.
package layout

import (
	"errors"
	"math/big"
	"time"

	"icconv/geom"
	"icconv/icplanar"
)

// ErrNoAxisDrawing means that [RACAxis] found no drawing within its budget. [RAC] always finds one.
var ErrNoAxisDrawing = errors.New("found no drawing with only horizontal and vertical crossing edges")

// MaxSketch is the most vertices for which [Options.Sketch] is used.
const MaxSketch = 1000

// Options adjust a layout. The zero value is the default.
type Options struct {
	// Sketch, if set, has a point for each vertex: a straight-line drawing with the embedding's crossings, which for
	// RAC and RACAxis are nearly square. The result looks like it, if a grid drawing close to it can be found.
	// Its rotation and outer face need not be the embedding's.
	Sketch []geom.Point
	// Construction asks for the drawing as the construction leaves it, with the record of how it was built.
	// Sketch is then ignored.
	Construction bool
	// Seed varies the searches.
	Seed uint64
	// Effort multiplies their step budgets; 0 means 1.
	Effort float64
	// Deadline, if set, is when RAC stops compacting and returns the valid drawing that it has.
	Deadline time.Time
}

// A Drawing is a layout's result.
type Drawing struct {
	// Points has a point for each vertex.
	Points *geom.Grid
	// RotationChanged is set if some vertex's neighbours are not in the embedding's order.
	RotationChanged bool
	// Rerouted lists the edges that were moved to lie beside a crossing whose ends they join.
	// Unless a sketch was followed, all other edges keep their order.
	Rerouted []icplanar.Edge
	// OuterChanged is set if the embedding asks for an outer face and the drawing has another.
	OuterChanged bool
	// Construction is nil unless Options.Construction is set.
	Construction *Construction
}

// A Construction records how a drawing was built. With n vertices in the graph, helper i is vertex n + i.
type Construction struct {
	// Kites lists the four ends of each crossing, counter-clockwise.
	Kites [][4]int
	// Helpers places the vertices that were added.
	Helpers *geom.Grid
	// Added lists the edges that were added, kite sides included.
	Added []icplanar.Edge
	// Order lists vertices in the order they were placed. It leaves out components that were placed all at once.
	Order []int
	// Radii has, for a circle pattern, the radius in grid units of the circle around each vertex and helper.
	// It is nil for other constructions, and holds nil for vertices without a circle.
	Radii []*big.Float
}
