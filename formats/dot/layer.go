package dot

import (
	"cmp"
	"strconv"
	"strings"

	"icconv/diagram"
)

// layers are a graph's layers, numbered from 1, and those of them that are selected.
type layers struct {
	numbers             map[string]int
	count               int
	separators, listing string
	selectedUpTo        []int // how many, by layer
	verdicts            map[string]bool
}

// ranges calls visit with each run of layers that a value such as "a:c,e" names.
func (l *layers) ranges(value string, visit func(first, last int)) {
	number := func(name string, all int) int {
		if n, err := strconv.Atoi(name); err == nil {
			return n
		} else if name == "all" {
			return all
		}
		return l.numbers[name]
	}
	for _, item := range splitAtAny(value, l.listing) {
		if ends := splitAtAny(item, l.separators); len(ends) > 0 {
			from, to := number(ends[0], 1), number(ends[len(ends)-1], l.count)
			if first, last := min(from, to), min(max(from, to), l.count); first >= 1 && first <= last {
				visit(first, last)
			}
		}
	}
}

func splitAtAny(text, separators string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
}

// selects reports whether a value names a layer that is selected.
func (l *layers) selects(value string) bool {
	selected, known := l.verdicts[value]
	if !known {
		l.ranges(value, func(first, last int) { selected = selected || l.selectedUpTo[last] > l.selectedUpTo[first-1] })
		l.verdicts[value] = selected
	}
	return selected
}

// layers returns nil if everything is shown.
func (in *interpreter) layers(a attrs) *layers {
	selection := a.find("layerselect")
	if a.get("layers") == "" || selection.value == "" {
		return nil
	}
	l := &layers{numbers: map[string]int{}, verdicts: map[string]bool{},
		separators: cmp.Or(a.get("layersep"), ":\t "), listing: cmp.Or(a.get("layerlistsep"), ",")}
	for _, name := range splitAtAny(a.get("layers"), l.separators) {
		l.count++
		l.numbers[name] = l.count
	}
	opening := make([]int, l.count+2) // how many more runs hold each layer than the one before
	l.ranges(selection.value, func(first, last int) {
		opening[first]++
		opening[last+1]--
	})
	l.selectedUpTo = make([]int, l.count+1)
	for layer, open := 1, 0; layer <= l.count; layer++ {
		open += opening[layer]
		l.selectedUpTo[layer] = l.selectedUpTo[layer-1] + min(open, 1)
	}
	if l.selectedUpTo[l.count] == 0 {
		in.ignore(selection, "it names none of the layers")
		return nil
	}
	return l
}

// hideLayers makes invisible what is in no selected layer. As in Graphviz, a node with no layer goes with its edges,
// an edge with its ends, and a cluster with its members.
func (in *interpreter) hideLayers(doc *document) {
	l, d := in.layers(doc.subgraphs[0].graphAttrs), in.d
	if l == nil {
		return
	}
	open := func(a attrs) bool { return a.get("layer") == "" || l.selects(a.get("layer")) }
	hasEdge, hasOpenEdge := make([]bool, len(d.Nodes)), make([]bool, len(d.Nodes))
	for i, e := range doc.edges {
		for _, end := range e.ends {
			hasEdge[end.node], hasOpenEdge[end.node] = true, hasOpenEdge[end.node] || open(e.attrs)
		}
		if !open(e.attrs) || e.attrs.get("layer") == "" && !open(doc.nodes[e.ends[0].node].attrs) && !open(doc.nodes[e.ends[1].node].attrs) {
			style := valueOf(d.Edges[i].Style)
			style.Invisible = true
			d.Edges[i].Style = in.edgeStyles.Of(style)
		}
	}
	hide := func(shared **diagram.NodeStyle) {
		style := valueOf(*shared)
		style.Invisible = true
		*shared = in.nodeStyles.Of(style)
	}
	nodeGroups, outerGroups := d.Parents()
	holdsShown := make([]bool, len(d.Groups))
	for v, n := range doc.nodes {
		if !open(n.attrs) || n.attrs.get("layer") == "" && hasEdge[v] && !hasOpenEdge[v] {
			hide(&d.Nodes[v].Style)
			continue
		}
		for g := nodeGroups[v]; g >= 0 && !holdsShown[g]; g = outerGroups[g] {
			holdsShown[g] = true
		}
	}
	for _, s := range doc.subgraphs {
		if s.group > 0 && (!open(s.graphAttrs) || s.graphAttrs.get("layer") == "" && !holdsShown[s.group-1]) {
			hide(&d.Groups[s.group-1].Style)
		}
	}
}

func valueOf[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}
