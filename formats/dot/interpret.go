package dot

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/naming"
	"icconv/geom"
	"icconv/internal/limits"
)

const inch = 72

// An interpreter turns attributes into the parts of a diagram.
type interpreter struct {
	d           *diagram.Diagram
	nodeStyles  naming.Shared[diagram.NodeStyle]
	edgeStyles  naming.Shared[diagram.EdgeStyle]
	paints      map[paintKey]paint
	warned      map[string]bool
	clusters    map[string]int // by name, if edges may stop at them
	textBytes   int            // after defaults are shared out
	pageMargin  attr           // the graph's own, which is in inches and not for its clusters
	fieldMargin geom.Size      // of records that state none; zero for the default
	numbers     coords.Reader
	err         error
}

func newInterpreter(d *diagram.Diagram) *interpreter {
	return &interpreter{d: d, nodeStyles: naming.Shared[diagram.NodeStyle]{},
		edgeStyles: naming.Shared[diagram.EdgeStyle]{}, paints: map[paintKey]paint{}, warned: map[string]bool{}}
}

func (doc *document) interpret() (*diagram.Diagram, error) {
	root := doc.subgraphs[0]
	firstRelease := fromFirstRelease(root.graphAttrs)
	doc.restoreAuthorship()
	d := &diagram.Diagram{Name: root.name, Directed: doc.directed, Line: doc.line, Format: "dot", Source: doc, Roomy: true,
		Nodes: make([]diagram.Node, len(doc.nodes)), Edges: make([]diagram.Edge, len(doc.edges))}
	in := newInterpreter(d)
	if firstRelease {
		in.fieldMargin = firstFieldMargin
	}
	in.graph(root.graphAttrs)
	var grid [][2]*big.Int
	for v, n := range doc.nodes {
		d.Nodes[v] = in.node(n)
		if x, y, found := strings.Cut(n.attrs.get(gridAttr), ","); found {
			grid = coords.AppendGridPoint(grid, x, y)
		}
	}
	in.numbers.Place(d)
	coords.AdoptGrid(d, grid, root.graphAttrs.get(layoutAttr))
	in.pageMargin = root.graphAttrs.find("margin")
	in.groups(doc)
	in.subgraphWishes(doc)
	for i, e := range doc.edges {
		d.Edges[i] = in.edge(e)
	}
	in.hideLayers(doc)
	in.noteIgnored(doc.defaults, doc.statements)
	if in.err != nil {
		return nil, in.err
	}
	return d, nil
}

// ignore warns, once for each attribute, of a value that makes no sense.
func (in *interpreter) ignore(a attr, why string) {
	if !in.warned[a.name] {
		in.warned[a.name] = true
		in.d.Warnf(int(a.line), "%s=%.40q is ignored: %s", a.name, a.value, why)
	}
}

// number returns a value that is 0 or more, times unit.
func (in *interpreter) number(a attr, unit float64) (value float64, given bool) {
	if a.value == "" {
		return 0, false
	}
	// Graphviz reads as far as the number goes.
	value, err := strconv.ParseFloat(strings.TrimRight(strings.TrimSpace(a.value), "ptxin!%, "), 64)
	if err != nil || !(value >= 0 && value*unit <= limits.Length) {
		in.ignore(a, "it is not a number from 0 to "+strconv.Itoa(int(limits.Length/unit)))
		return 0, false
	}
	return math.Round(value*unit*1000) / 1000, true
}

func (in *interpreter) pair(a attr, unit float64) (size geom.Size, given bool) {
	first, second, two := strings.Cut(a.value, ",")
	if !two {
		second = first
	}
	w, givenW := in.number(attr{a.name, first, false, a.line}, unit)
	h, givenH := in.number(attr{a.name, second, false, a.line}, unit)
	return geom.Size{W: w, H: h}, givenW && givenH
}

func truth(value string) bool {
	n, err := strconv.Atoi(value)
	return err == nil && n != 0 || strings.EqualFold(value, "true") || strings.EqualFold(value, "yes")
}

func floats(text string) (values []float64) {
	for field := range strings.SplitSeq(strings.TrimSuffix(text, "!"), ",") {
		value, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || !coords.Finite(value) {
			return nil
		}
		values = append(values, value)
	}
	return values
}

func point(text string) *geom.Point {
	if text != "" {
		if values := floats(text); len(values) >= 2 {
			return &geom.Point{X: values[0], Y: values[1]}
		}
	}
	return nil
}

func (in *interpreter) position(a attr) *geom.ExactPoint {
	if fields := strings.SplitN(strings.TrimSuffix(a.value, "!"), ",", 3); len(fields) >= 2 && in.spend(len(a.value), a.line) {
		x, errX := in.numbers.Number(fields[0], int(a.line), 0)
		y, errY := in.numbers.Number(fields[1], int(a.line), 0)
		err := cmp.Or(errX, errY)
		if err == nil {
			return &geom.ExactPoint{X: x, Y: y}
		}
		if err.(*diagram.Error).Kind == diagram.ErrLimit {
			in.err = err
		}
	}
	in.ignore(a, "it is not two finite numbers")
	return nil
}

func (in *interpreter) edge(source edge) diagram.Edge {
	e := diagram.Edge{Source: diagram.End(source.ends[0].node), Target: diagram.End(source.ends[1].node)}
	a := source.attrs
	if len(a) == 0 && source.ends[0].port == "" && source.ends[1].port == "" {
		return e
	}
	names := names{graph: in.d.Name, tail: in.d.EndID(e.Source), head: in.d.EndID(e.Target), joint: "--"}
	if in.d.Directed {
		names.joint = "->"
	}
	font := in.font(a, "font", diagram.Font{})
	e.Style, e.Label = in.edgeStyle(a), in.label(a, "label", font, names, a.get("lp"))
	if e.Label != nil {
		names.label = e.Label.Text
	}
	aside := in.label(a, "xlabel", font, names, a.get("xlp"))
	if e.Label == nil {
		e.Label, aside = aside, nil
	}
	if pos := a.find("pos"); pos.value != "" && in.spend(len(pos.value), pos.line) {
		if e.Route = spline(pos.value); e.Route == nil {
			in.ignore(pos, "it is not a spline of 3n+1 points")
		}
	}
	port := func(given, name string) string {
		port, _, _ := strings.Cut(cmp.Or(given, a.get(name)), ":")
		return port
	}
	clip := func(name string) diagram.End {
		if g, found := in.clusters[a.get(name)]; found {
			return diagram.GroupEnd(g)
		}
		return 0
	}
	font = in.font(a, "labelfont", font)
	extra := diagram.EdgeExtra{ID: a.get("id"), Anchor: in.expand(a.get("id"), names), Aside: aside,
		SourceLabel: in.label(a, "taillabel", font, names, a.get("tail_lp")),
		TargetLabel: in.label(a, "headlabel", font, names, a.get("head_lp")),
		SourcePort:  port(source.ends[0].port, "tailport"), TargetPort: port(source.ends[1].port, "headport"),
		SourceCompass: compass(cmp.Or(source.ends[0].port, a.get("tailport")), in.d.Nodes[e.Source].Label),
		TargetCompass: compass(cmp.Or(source.ends[1].port, a.get("headport")), in.d.Nodes[e.Target].Label),
		Wishes:        in.edgeWishes(a),
		SourceClip:    clip("ltail"), TargetClip: clip("lhead")}
	in.edgeLinks(&extra, a, names)
	if extra != (diagram.EdgeExtra{}) {
		e.Extra = new(extra)
	}
	return e
}

// spline reads an edge's pos, and carries it on to the tips of its arrows.
func spline(text string) *diagram.Route {
	text, _, _ = strings.Cut(text, ";")
	var points []geom.Point
	var start, end *geom.Point
	for field := range strings.FieldsSeq(text) {
		if rest, found := strings.CutPrefix(field, "s,"); found {
			start = point(rest)
		} else if rest, found := strings.CutPrefix(field, "e,"); found {
			end = point(rest)
		} else if p := point(field); p != nil {
			points = append(points, *p)
		} else {
			return nil
		}
	}
	if len(points) < 4 || len(points)%3 != 1 {
		return nil
	}
	if end != nil {
		points = append(points, points[len(points)-1], *end, *end)
	}
	if start != nil {
		points = slices.Insert(points, 0, *start, *start, points[0])
	}
	return &diagram.Route{Points: points, Curved: true}
}
