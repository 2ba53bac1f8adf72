package scene

import (
	"fmt"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/input/safeurl"
	"icconv/internal/render/shape"
	"icconv/internal/words"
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
	count := scripts(s.d.Link, s.d.Label)
	for i := range s.d.Nodes {
		count += scripts(s.d.Nodes[i].Link, s.d.Nodes[i].Label)
	}
	for i := range s.d.Groups {
		count += scripts(s.d.Groups[i].Link, s.d.Groups[i].Label)
	}
	for i := range s.d.Edges {
		count += scripts(valueOf(s.d.Edges[i].Extra).Link, s.d.Edges[i].Label)
	}
	if count > 0 && warn != nil {
		warn(fmt.Sprintf("links that could run a script are left out (%d)", count))
	}
}

func scripts(link *diagram.Link, label *diagram.Label) int {
	count := 0
	if link != nil && !safeurl.Allowed(link.URL) {
		count++
	}
	if label != nil && label.Table != nil {
		for _, row := range label.Table.Rows {
			for i := range row {
				count += scripts(row[i].Link, &row[i].Label)
			}
		}
	}
	return count
}

// Name returns the element's id and class as Graphviz gives them, such as clust1 and cluster.
func (e *Element) Name() (id, class string) {
	class = [...]string{Group: "cluster", Edge: "edge", Node: "node", Overlay: "overlay", Caption: "caption"}[e.Kind]
	if e.Kind == Group {
		return "clust" + strconv.Itoa(e.Index+1), class
	}
	return class + strconv.Itoa(e.Index+1), class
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

// EscapeXML is [words.EscapeXML].
func EscapeXML(text string) string { return words.EscapeXML(text) }
