package scene

import (
	"fmt"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/input/safeurl"
	"icconv/internal/render/shape"
)

// safe returns link without a URL that would run a script, or nil if nothing is left of it.
func safe(link *diagram.Link) *diagram.Link {
	if link != nil && !safeurl.Allowed(link.URL) {
		link = &diagram.Link{Tooltip: link.Tooltip}
	}
	if link == nil || link.URL == "" && link.Tooltip == "" {
		return nil
	}
	return link
}

// WarnOfScripts tells warn, which may be nil, if links are left out because they would run a script.
func (s *Scene) WarnOfScripts(warn func(string)) {
	count := 0
	check := func(links ...*diagram.Link) {
		for _, link := range links {
			if link != nil && !safeurl.Allowed(link.URL) {
				count++
			}
		}
	}
	check(s.d.Link)
	for i := range s.d.Nodes {
		check(s.d.Nodes[i].Link)
	}
	for i := range s.d.Groups {
		check(s.d.Groups[i].Link)
	}
	for i := range s.d.Edges {
		if extra := s.d.Edges[i].Extra; extra != nil {
			check(extra.Link, extra.LabelLink, extra.SourceLink, extra.TargetLink)
		}
	}
	for label := range s.d.Labels() {
		check(valueOf(label.Table).Link)
		for cell := range label.Cells() {
			check(cell.Link)
			if inner := cell.Label.Table; inner != nil {
				check(inner.Link)
			}
		}
	}
	if count > 0 && warn != nil {
		warn(fmt.Sprintf("links that could run a script are left out (%d)", count))
	}
}

// Name returns the element's id and class as Graphviz gives them, such as clust1 and cluster.
func (e *Element) Name() (id, class string) {
	class = [...]string{Group: "cluster", Edge: "edge", Node: "node", Overlay: "overlay", Caption: "caption"}[e.Kind]
	if e.Anchor != "" {
		return e.Anchor, class
	}
	id = class
	if e.Kind == Group {
		id = "clust"
	}
	// The picture's own id keeps those of several pictures on one web page apart.
	if e.scene != nil && e.scene.d.Page.Anchor != "" {
		id = e.scene.d.Page.Anchor + "_" + id
	}
	return id + strconv.Itoa(e.Index+1), class
}

// Tooltip returns what a linked element shows when it has no tooltip of its own: its text.
func (e *Element) Tooltip() string {
	if e.Link == nil {
		return ""
	}
	var text strings.Builder
	for i := range e.Texts {
		if i > 0 {
			text.WriteByte(' ')
		}
		for _, span := range e.Texts[i].Spans {
			text.WriteString(span.Text)
		}
	}
	if text.Len() == 0 {
		return e.Title
	}
	return text.String()
}

// Hotspots returns the polygons within which a pointer is on the element.
func (e *Element) Hotspots() [][]geom.Point {
	const halfWidth = 3 // of the band along an edge
	var spots [][]geom.Point
	if e.Kind == Edge {
		line := e.Course.Flatten(1)
		for i := 1; i < len(line); i++ {
			a, b := line[i-1], line[i]
			if out := b.Sub(a).Unit().Left().Scale(halfWidth); a != b {
				spots = append(spots, []geom.Point{a.Add(out), a.Sub(out), b.Sub(out), b.Add(out)})
			}
		}
	} else {
		spots = append(spots, e.Figure.Outline().Flatten(0.5))
	}
	for i := range e.Texts {
		if box := e.Texts[i].Box(); e.Kind == Edge || !e.Figure.Box.Contains(box.Centre()) {
			spots = append(spots, shape.Rectangle(box).Points)
		}
	}
	return spots
}
