package simple

import (
	"fmt"
	"strings"

	"icconv/diagram"
)

// Losses lists what d holds beyond the simple undirected graph around and its nodes' plain text.
func Losses(d *diagram.Diagram, around [][]int) []string {
	var loops, onGroups, edgeLabels, ends int
	var styles, links bool
	for _, list := range around {
		ends += len(list)
	}
	for i := range d.Edges {
		e := &d.Edges[i]
		switch {
		case e.Source < 0 || e.Target < 0:
			onGroups++
		case e.Source == e.Target:
			loops++
		}
		if e.Label != nil && e.Label.Text != "" || e.Extra != nil && (e.Extra.SourceLabel != nil || e.Extra.TargetLabel != nil) {
			edgeLabels++
		}
		styles = styles || e.Style != nil && *e.Style != diagram.EdgeStyle{}
		links = links || e.Extra != nil && e.Extra.Link != nil
	}
	for i := range d.Nodes {
		n := &d.Nodes[i]
		styles = styles || n.Style != nil && *n.Style != diagram.NodeStyle{} || n.Aside != nil ||
			n.Label != nil && (n.Label.Font != diagram.Font{} || n.Label.Lines != nil || n.Label.Table != nil)
		links = links || n.Link != nil
	}

	var lost []string
	note := func(present bool, what string) {
		if present {
			lost = append(lost, what)
		}
	}
	count := func(n int, what string) {
		note(n == 1, "1 "+what)
		note(n > 1, fmt.Sprintf("%d %ss", n, what))
	}
	note(d.Directed && len(d.Edges) > 0, "edge directions")
	count(loops, "loop")
	count(len(d.Edges)-loops-onGroups-ends/2, "parallel edge")
	count(len(d.Groups), "group")
	count(onGroups, "group edge")
	count(edgeLabels, "edge label")
	note(d.Label != nil && d.Label.Text != "", "the caption")
	note(styles, "styles")
	note(links, "links")
	return lost
}

// Report gives warn, which may be nil, one message for everything that format left out.
func Report(warn func(string), format string, lost []string) {
	if warn != nil && len(lost) > 0 {
		warn(fmt.Sprintf("%s cannot hold everything; left out: %s", format, strings.Join(lost, ", ")))
	}
}
