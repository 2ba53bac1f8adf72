package pipeline

import (
	"cmp"
	"slices"

	"icconv/diagram"
	"icconv/internal/render/fit"
	"icconv/internal/route"
	"icconv/layout"
)

// The layouts.
const (
	// Readable sizes boxes to their labels and keeps them clear. It draws any graph, and an IC-planar one with
	// straight edges, no two crossings at a vertex, and crossings within 0.1° of square.
	Readable = "readable"
	// Flow puts nodes in rows along the diagram's direction. It honours ranks, order, ports and groups.
	Flow = "flow"
	// Straight uses an integer grid with sides of at most n + k.
	Straight = "straight"
	// RAC uses an integer grid, with crossings exactly square.
	RAC = "rac"
	// RACAxis is RAC with one edge of each crossing horizontal.
	RACAxis = "rac-axis"
	// Keep uses the input's own positions.
	Keep = "keep"

	// Auto is no layout, but asks for the one that suits the file: see [Options.Choose].
	Auto = "auto"
)

// An engine is one layout, and what the stages around it need to know.
type engine struct {
	name string
	// embeds says that the graph is first tested for IC-planarity, and onGrid that the answer must be yes.
	embeds, onGrid bool
	// keepsPlaces says that the input's own drawing stays.
	keepsPlaces bool
	honours     wishKind
	place       func(*job) (*placement, error)
}

// A placement is what an engine hands on, once nodes and groups have their boxes.
type placement struct {
	routing route.Options
	// construction and page, if set, are for overlays.
	construction *layout.Construction
	page         *fit.Map
	// conclude, if set, says what the finished drawing does not keep.
	conclude func() error
}

// engines returns the table. Programs know the released names by their index, so new ones go last.
func engines() []engine {
	grid := func(name string) engine {
		return engine{name: name, embeds: true, onGrid: true, place: func(j *job) (*placement, error) { return j.onGrid(name) }}
	}
	return []engine{
		{name: Readable, embeds: true, honours: readableWishes, place: (*job).readable},
		grid(Straight), grid(RAC), grid(RACAxis),
		{name: Keep, keepsPlaces: true, honours: everyWish, place: (*job).keep},
		{name: Flow, honours: rankWishes, place: (*job).flow},
	}
}

func engineNamed(name string) (engine, bool) {
	table := engines()
	if at := slices.IndexFunc(table, func(e engine) bool { return e.name == name }); at >= 0 {
		return table[at], true
	}
	return engine{}, false
}

// Layouts lists the layouts.
func Layouts() (names []string) {
	for _, e := range engines() {
		names = append(names, e.name)
	}
	return names
}

// GraphvizLayout returns the layout that stands in for one of Graphviz's engines, such as "dot" or "neato".
func GraphvizLayout(engine string) (name string, known bool) {
	switch engine {
	case "dot":
		return Flow, true
	case "neato", "fdp", "sfdp", "twopi", "circo", "osage", "patchwork":
		return Readable, true
	}
	return "", false
}

// Choose returns the layout that [Layout] tries on d. Under [Auto] the first of these decides: Strict, which asks for
// [Readable]'s promise; the engine that the file names; the one in Engine; a direction or rank in the file, which means
// [Flow]. Otherwise it is [Readable].
func (o Options) Choose(d *diagram.Diagram) string {
	if o.Layout != Auto {
		return cmp.Or(o.Layout, Readable)
	}
	if o.Strict {
		return Readable
	}
	for _, engine := range [...]string{d.Wishes.Engine, o.Engine} {
		if name, known := GraphvizLayout(engine); known {
			return name
		}
	}
	if d.Wishes.Layered {
		return Flow
	}
	return Readable
}
