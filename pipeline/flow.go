package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/place/flow"
	"icconv/internal/route"
	"icconv/internal/words"
)

// A heading turns the page's frame into the flow's and back.
type heading struct{ across, along geom.Point }

func headingOf(f diagram.Flow) heading {
	return [...]heading{
		diagram.Down:  {geom.Point{X: 1}, geom.Point{Y: -1}},
		diagram.Up:    {geom.Point{X: 1}, geom.Point{Y: 1}},
		diagram.Right: {geom.Point{Y: -1}, geom.Point{X: 1}},
		diagram.Left:  {geom.Point{Y: -1}, geom.Point{X: -1}},
	}[f]
}

func (h heading) in(p geom.Point) geom.Point {
	return geom.Point{X: p.Dot(h.across), Y: p.Dot(h.along)}
}

func (h heading) out(p geom.Point) geom.Point { return h.across.Scale(p.X).Add(h.along.Scale(p.Y)) }

func (h heading) rectIn(r geom.Rect) geom.Rect { return geom.Bounds(h.in(r.Min), h.in(r.Max)) }

func (h heading) rectOut(r geom.Rect) geom.Rect { return geom.Bounds(h.out(r.Min), h.out(r.Max)) }

func (h heading) isSideways() bool { return h.along.Y == 0 }

func (h heading) size(s geom.Size) geom.Size {
	if h.isSideways() {
		return geom.Size{W: s.H, H: s.W}
	}
	return s
}

// flow is the layered layout.
func (j *job) flow() (*placement, error) {
	j.fonts.SizeNodes(j.d)
	l := j.newLayering()
	result := flow.Layout(j.searching, &l.Problem)
	if result == nil {
		return j.readableInstead()
	}
	l.apply(result)
	j.d.Layout = Flow
	if j.d.Rotation != nil {
		j.d.Rotation = nil
		j.warnf("the rotation is given up: the flow layout orders edges by its rows")
	}
	for _, c := range result.Conflicts {
		j.warnf("%s", l.explain(c))
	}
	return &placement{routing: l.routing}, nil
}

func (j *job) readableInstead() (*placement, error) {
	if err := j.fallBack("the readable layout is used, as edges would pass rows more than %d times in all", flow.MostPasses); err != nil {
		return nil, err
	}
	j.Layout = Readable
	j.engine, _ = engineNamed(Readable)
	noteUnhonoured(j.d, j.engine.honours)
	if err := j.embed(); err != nil {
		return nil, err
	}
	return j.readable()
}

// hitsFellow reports whether an edge to a member of a solid group runs through another member.
func (l *layering) hitsFellow(e *diagram.Edge) bool {
	for _, end := range [2]diagram.End{e.Source, e.Target} {
		solid := l.shownAs(end)
		if g, _ := solid.Group(); solid == end || l.d.Groups[g].Closed {
			continue
		}
		line := e.Route.Polyline()
		for v := range l.d.Nodes {
			box := l.d.Nodes[v].Box()
			for k := 1; k < len(line) && !box.Overlaps(l.d.EndBox(end)) && l.holds(solid, diagram.End(v)); k++ {
				if _, _, hit := box.Clip(line[k-1], line[k]); hit {
					return true
				}
			}
		}
	}
	return false
}

func (l *layering) apply(r *flow.Result) {
	d := l.d
	for i, end := range l.nodes {
		centre := l.out(r.Centres[i])
		switch g, isGroup := end.Group(); {
		case end == filler:
		case !isGroup:
			d.Nodes[end].MoveTo(centre)
		case l.isSolid(g):
			d.MoveGroup(g, centre.Sub(d.Groups[g].Box.Centre()))
		default:
			d.Groups[g].Box, d.Groups[g].Placed = geom.RectAround(centre, l.size(l.Nodes[i].Size)), true
		}
	}
	for g, i := range l.frameOf {
		if i == flow.NoGroup {
			continue
		}
		group, frame := &d.Groups[g], l.rectOut(r.Frames[i])
		if table := l.tables[g]; table != nil {
			table.resize(l, r, group, frame)
		} else if title := l.out(r.Titles[i]); l.Groups[i].Title.Size.W > 0 &&
			title.Sub(route.TitleBox(group, frame, l.fonts.Label(group.Label)).Centre()).Len() > 0.01 {
			group.Label.At = &title
		}
		group.Box, group.Placed = frame, true
	}
	for i, shown := range l.edges {
		e, course := &d.Edges[shown.index], r.Routes[i]
		for k, p := range course.Points {
			course.Points[k] = l.out(p)
		}
		if shown.turned {
			slices.Reverse(course.Points)
		}
		e.Route = &diagram.Route{Points: course.Points, Curved: course.Curved, Rounded: l.Shape == flow.Ortho}
		if l.hitsFellow(e) {
			e.Route = nil // the routing stage finds a way round
		} else if at := l.out(course.Label); e.Label != nil && l.Shape != flow.Straight {
			e.Label.At = &at
		}
	}
}

func (l *layering) explain(c flow.Conflict) string {
	name := func(node int) string { return fmt.Sprintf("%.40q", l.d.EndID(l.nodes[node])) }
	var sets []string
	for _, i := range c.Ranks {
		set := l.ranks[i]
		text := "rank=" + [...]string{diagram.RankSame: "same", diagram.RankMin: "min", diagram.RankMax: "max", diagram.RankSource: "source", diagram.RankSink: "sink"}[set.Kind]
		if set.Line > 0 {
			text += fmt.Sprintf(" on line %d", set.Line)
		}
		sets = append(sets, text)
	}
	switch c.Kind {
	case flow.FirstAndLast:
		return fmt.Sprintf("%s contradict each other: %s cannot be in both the first row and the last, and stays in the first", strings.Join(sets, " and "), name(c.Node))
	case flow.AgainstRanks:
		e, more := l.Edges[c.Edge], ""
		if c.More > 0 {
			more = ", as for " + words.Counted(c.More, "more edge")
		}
		return fmt.Sprintf("the edge from %s to %s contradicts %s: it points back%s", name(e.From.Node), name(e.To.Node), firstFew(sets), more)
	case flow.PointsLeft:
		e := l.Edges[c.Edge]
		return fmt.Sprintf("the edge from %s to %s, within a row, contradicts a group or an ordering: it points back", name(e.From.Node), name(e.To.Node))
	default:
		return fmt.Sprintf("the ordering of the edges of %s contradicts a group, an edge within a row or another ordering, and is not kept", name(c.Node))
	}
}

// flowShape returns how the flow layout draws edges. People who work in yEd expect right angles.
func (j *job) flowShape() diagram.EdgeShape {
	usual := diagram.EdgesCurved
	if fromYEd(j.d) {
		usual = diagram.EdgesOrtho
	}
	return cmp.Or(j.edgeShape(), usual)
}
