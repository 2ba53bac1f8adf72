package ipe

import (
	"math/big"
	"slices"

	"icconv/diagram"
	"icconv/formats/internal/naming"
	"icconv/geom"
	"icconv/internal/input"
)

// reach is how far, in points, a path's end may fall short of a vertex.
const reach = 5

// A reading says which objects of a page stand for which parts of its diagram. It is the diagram's Source.
type reading struct {
	*figure
	vertices []*vertex
	edges    []*edge
	groups   []*group
	strokes  []*stroke
	// loose are the objects that belong to nothing in the graph.
	loose   []*object
	finder  *finder // of the vertices
	caption label
	grid    *geom.Grid // as it was read
	// latex maps the lines that the figure shows to what its author wrote.
	latex map[string]string
}

// A label is the texts of one label, and the shapes behind them.
type label struct {
	texts, backings []*object
	rules           []*object // of one of our own tables
	text            string    // as it was read
}

type vertex struct {
	*object
	label
	pos geom.Point
	// beside says that the label has a place of its own.
	beside bool
	// riders move with the vertex: rings around it, stubs, and further texts.
	riders []*object
	style  diagram.NodeStyle
}

type edge struct {
	label
	source, target diagram.End
	further        [len(labelRoles)]label
	line           []geom.Point
	riders         []*object // texts that later views add
	style          diagram.EdgeStyle
	route          []geom.Point // nil if it was read as straight
}

// labelRoles name an edge's further labels in our tags.
var labelRoles = [...]string{"source", "target", "aside"}

// furtherLabels returns where an edge keeps the labels of those roles.
func furtherLabels(e *diagram.Edge) []**diagram.Label {
	if e.Extra == nil {
		return nil
	}
	return []**diagram.Label{&e.Extra.SourceLabel, &e.Extra.TargetLabel, &e.Extra.Aside}
}

type group struct {
	*object
	label
}

// A remark is a kind of warning. It is given once, with a count.
type remark string

const (
	guessedCycle    remark = "guessed that closed shapes through several vertices are cycles"
	guessedLoop     remark = "guessed that closed curves on one vertex are loops"
	guessedThrough  remark = "guessed that lines through vertices are edges between them, in turn"
	guessedShading  remark = "guessed that filled areas with no outline are shading, and their sides no edges"
	guessedOverdraw remark = "guessed that lines on top of each other are one edge"
	guessedFrame    remark = "guessed that framed texts on edges are labels, and no vertices"
	guessedOwner    remark = "guessed the owner of texts that stand about as near to two things"
	loosePaths      remark = "not part of the graph: paths that do not join two vertices"
	looseTexts      remark = "not part of the graph: texts that belong to no vertex or edge"
	looseShapes     remark = "not part of the graph: shapes that are not vertices"
)

// A recovery is a reading under way.
type recovery struct {
	*reading
	work      *int
	byID      map[string]diagram.End
	edgeByTag map[string]int
	edgesAt   map[[2]diagram.End][]int
	// rings are the closed shapes that run through vertices, each with a point of such a vertex.
	rings map[*object]geom.Point
	// backings are the shapes behind each text.
	backings   map[*object][]*object
	gridPoints [][2]*big.Int
	remarks    []remark
	remarked   map[remark][]*object
	nodeStyles naming.Shared[diagram.NodeStyle]
	edgeStyles naming.Shared[diagram.EdgeStyle]
}

func recoverGraph(f *figure) *reading {
	r := recovery{reading: &reading{figure: f, latex: map[string]string{}}, work: new(int), byID: map[string]diagram.End{},
		edgeByTag: map[string]int{}, edgesAt: map[[2]diagram.End][]int{}, rings: map[*object]geom.Point{},
		backings: map[*object][]*object{}, remarked: map[remark][]*object{},
		nodeStyles: naming.Shared[diagram.NodeStyle]{}, edgeStyles: naming.Shared[diagram.EdgeStyle]{}}
	r.findVertices()
	r.findGroups()
	r.findEdges()
	r.attachTexts()
	r.attachLaterViews()
	r.nameVertices()
	for i, e := range r.edges {
		if route := f.d.Edges[i].Route; route != nil {
			e.route = slices.Clone(route.Points)
		}
	}
	if r.finder.exhausted() && f.err == nil {
		f.err = input.Exceeded(f.d.Line, 0, "objects on top of each other", mostComparisons)
	}
	for _, what := range r.remarks {
		objects := r.remarked[what]
		line, _ := f.tree.Position(objects[0].element)
		centre := objects[0].box.Centre()
		f.d.Warnf(line, "%s (%d); the first is near (%.0f, %.0f)", what, len(objects), centre.X, centre.Y)
	}
	return r.reading
}

func (r *recovery) remark(what remark, o *object) {
	objects := r.remarked[what]
	if objects == nil {
		r.remarks = append(r.remarks, what)
	} else if objects[len(objects)-1] == o {
		return
	}
	r.remarked[what] = append(objects, o)
}

func (r *recovery) pen(o *object) diagram.Pen {
	pen := diagram.Pen{Color: r.cascade.colour(o.get("stroke")), Width: r.cascade.length("pen", o.get("pen"), normalPen)}
	pen.Dash, _ = namedDashes.Lookup(o.get("dash"))
	if pen.Color == diagram.RGB(0, 0, 0) {
		pen.Color = diagram.Color{}
	}
	if pen.Width >= normalPen && pen.Width <= 1 { // Ipe's thin pens stand for the default one
		pen.Width = 0
	}
	return pen
}

// attachLaterViews has what later views draw on the graph, such as a highlighted path, follow it without being part of it.
func (r *recovery) attachLaterViews() {
	if len(r.later) == 0 {
		return
	}
	segments := r.edgeSegments()
	for _, o := range r.later {
		if o.kind == textObject {
			if claims := r.claimsOn(o, segments); len(claims) > 0 {
				r.addRider(slices.MinFunc(claims, compareClaims))
			}
		} else if v, found := r.host(o); found {
			v.riders = append(v.riders, o)
		} else if s := r.trace(o); s != nil && len(s.legs) > 0 {
			r.follow(s)
		}
	}
}
