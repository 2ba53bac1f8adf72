package readable

// A style holds the weights that differ between a diagram and a network. A network is read by its distances, so those
// stay true. A diagram is read along its arrows, and its text should be large.
type style struct {
	shown float64 // of an edge between two boxes of ordinary height, in points

	// The rest count only once the drawing is turned to the page.
	far, near float64 // multiply the stress of all pairs, and of edges
	page      float64 // for each vertex, by the logarithm of the area
	axes      float64 // the pull of an edge towards level or upright
	bend      float64 // for each radian by which a chain bends
}

// The weights were fitted on the Rome and North graphs, and on real diagrams.
var (
	network = style{shown: 80, far: 1, near: 1, page: 0.03, axes: 0.05, bend: 0.06}
	diagram = style{shown: 44, far: 0.15, near: 6, page: 0.35, axes: 0.2, bend: 0.1}
)
