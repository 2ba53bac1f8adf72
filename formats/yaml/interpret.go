package yaml

import (
	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/formats/internal/simple"
	"icconv/geom"
	"icconv/internal/input"
	"icconv/internal/limits"
)

// An interpreter builds the diagram that a document describes.
type interpreter struct {
	d     *diagram.Diagram
	index map[string]int // of each vertex name

	warnedOfEscape bool
}

func interpret(root *value) (*diagram.Diagram, error) {
	if root.kind != mapping {
		return nil, root.malformed("expected a mapping such as `rotation: {a: [b], b: [a]}`")
	}
	in := interpreter{d: &diagram.Diagram{Line: int(root.line), Rotation: &diagram.Rotation{}}}
	read := in.rotation
	for i := 0; i < len(root.items); i += 2 {
		if root.items[i].text == "rotation" && root.items[i+1].kind == mapping {
			read = in.sections
		}
	}
	if err := read(root); err != nil {
		return nil, err
	}
	return in.d, nil
}

func duplicate(key *value, firstLine int) error {
	return key.malformed("duplicate key %.60q, first on line %d", key.text, firstLine)
}

func (in *interpreter) sections(root *value) error {
	keyIndex := map[string]int{}
	for i := 0; i < len(root.items); i += 2 {
		key := &root.items[i]
		if first, seen := keyIndex[key.text]; seen {
			return duplicate(key, int(root.items[first].line))
		}
		keyIndex[key.text] = i
	}
	// Each section may depend on those before it.
	for _, section := range []struct {
		key  string
		kind kind
		hint string
		read func(*value) error
	}{
		{"name", scalar, "text", func(v *value) error { in.d.Name = v.text; return nil }},
		{"rotation", mapping, "a mapping", in.rotation},
		{"matching", sequence, "a list of edges, such as [[u, v]]", in.matching},
		{"crossings", sequence, "a list of pairs of edges, such as [[[a, c], [b, d]]]", in.crossings},
		{"outer", sequence, "a list of vertices", in.outer},
		{"labels", mapping, "a mapping from vertices to text", in.labels},
		{"positions", mapping, "a mapping from vertices to [x, y]", in.positions},
	} {
		i, present := keyIndex[section.key]
		if !present {
			continue
		}
		delete(keyIndex, section.key)
		if v := &root.items[i+1]; v.kind == section.kind {
			if err := section.read(v); err != nil {
				return err
			}
		} else if !v.null {
			return v.malformed("%s must be %s", section.key, section.hint)
		}
	}
	in.warnUnknown(root, keyIndex)
	return nil
}

func (in *interpreter) warnUnknown(root *value, unknown map[string]int) {
	const most = 10
	for i := 0; i < len(root.items) && len(in.d.Warnings) < most; i += 2 {
		key := &root.items[i]
		if _, found := unknown[key.text]; found {
			in.d.Warnf(int(key.line), "unknown key %.60q ignored; the keys are name, rotation, crossings, matching, outer, labels and positions", key.text)
		}
	}
}

func (in *interpreter) rotation(entries *value) error {
	degrees, err := in.declareVertices(entries)
	if err != nil {
		return err
	}
	order := simple.Lists(degrees)
	for u := range order {
		list := entries.items[2*u+1].items
		for i := range list {
			v, err := in.vertex(&list[i])
			if err != nil {
				return err
			}
			order[u] = append(order[u], v)
		}
	}
	if f := simple.RotationFault(in.d.Nodes, order); f != nil {
		return entries.items[2*f.List+1].items[f.Index].malformed("%s", f.Message)
	}
	in.d.Rotation.Order = order
	for u, around := range order {
		for _, v := range around {
			if u < v {
				in.addEdge(u, v)
			}
		}
	}
	return nil
}

func (in *interpreter) addEdge(u, v int) {
	in.d.Edges = append(in.d.Edges, diagram.Edge{Source: diagram.End(u), Target: diagram.End(v)})
}

// declareVertices makes a node for each key and returns the lengths of their lists.
func (in *interpreter) declareVertices(entries *value) ([]int, error) {
	n := len(entries.items) / 2
	if n > limits.Vertices {
		return nil, input.Exceeded(int(entries.line), 0, "vertices", limits.Vertices)
	}
	in.index, in.d.Nodes = make(map[string]int, n), make([]diagram.Node, n)
	degrees, lines, ends := make([]int, n), make([]int, n), 0
	for v := range n {
		key, list := &entries.items[2*v], &entries.items[2*v+1]
		if key.kind != scalar {
			return nil, key.malformed("expected a vertex name, not a list or mapping")
		}
		if first, seen := in.index[key.text]; seen {
			return nil, duplicate(key, lines[first])
		}
		if list.kind != sequence && !list.null {
			hint := ""
			if v == 0 || key.text == "rotation" {
				hint = " (without a `rotation:` mapping, every key is a vertex)"
			}
			return nil, list.malformed("the neighbours of %.60q must be a list, such as [a, b]%s", key.text, hint)
		}
		ends += len(list.items)
		if ends > 2*limits.Edges {
			return nil, input.Exceeded(int(key.line), 0, "edges", limits.Edges)
		}
		in.checkText(key)
		in.index[key.text], in.d.Nodes[v].ID = v, key.text
		degrees[v], lines[v] = len(list.items), int(key.line)
	}
	in.d.Rotation.OrderLines, in.d.Edges = lines, make([]diagram.Edge, 0, ends/2)
	return degrees, nil
}

func (in *interpreter) vertex(name *value) (int, error) {
	if name.kind != scalar {
		return 0, name.malformed("expected a vertex name, not a list or mapping")
	}
	v, known := in.index[name.text]
	if !known {
		return 0, name.malformed("unknown vertex %.60q: it has no entry of its own in the rotation", name.text)
	}
	return v, nil
}

func (v *value) isPair() bool { return v.kind == sequence && len(v.items) == 2 }

func (in *interpreter) edge(pair *value) (e [2]int, err error) {
	if !pair.isPair() {
		return e, pair.malformed("an edge must be a list of two vertices, such as [u, v]")
	}
	if e[0], err = in.vertex(&pair.items[0]); err == nil {
		e[1], err = in.vertex(&pair.items[1])
	}
	return e, err
}

func (in *interpreter) matching(list *value) (err error) {
	r := in.d.Rotation
	r.Matching = make([][2]int, len(list.items))
	for i := range list.items {
		if r.Matching[i], err = in.edge(&list.items[i]); err != nil {
			return err
		}
		r.MatchingLines = append(r.MatchingLines, int(list.items[i].line))
		in.addEdge(r.Matching[i][0], r.Matching[i][1])
	}
	if f := simple.MatchingFault(in.d.Nodes, r.Order, r.Matching); f != nil {
		return list.items[f.List].items[f.Index].malformed("%s", f.Message)
	}
	return nil
}

func (in *interpreter) crossings(list *value) (err error) {
	r := in.d.Rotation
	in.d.Crossings = make([]diagram.Crossing, len(list.items))
	for i := range list.items {
		pair := &list.items[i]
		if !pair.isPair() || pair.items[0].kind == scalar {
			return pair.malformed("a crossing must be a list of two edges, such as [[a, c], [b, d]]")
		}
		for j := range pair.items {
			if in.d.Crossings[i][j], err = in.edge(&pair.items[j]); err != nil {
				return err
			}
		}
		r.CrossingLines = append(r.CrossingLines, int(pair.line))
	}
	if f := simple.CrossingFault(in.d.Nodes, r.Order, r.Matching, in.d.Crossings); f != nil {
		return list.items[f.List].items[f.Index/2].items[f.Index%2].malformed("%s", f.Message)
	}
	return nil
}

func (in *interpreter) outer(list *value) error {
	r := in.d.Rotation
	r.OuterLine = int(list.line)
	for i := range list.items {
		v, err := in.vertex(&list.items[i])
		if err != nil {
			return err
		}
		r.Outer = append(r.Outer, v)
	}
	return nil
}

// eachVertex calls read for every entry of a mapping whose keys are vertices.
func (in *interpreter) eachVertex(entries *value, read func(*diagram.Node, *value) error) error {
	lines := make([]int32, len(in.d.Nodes))
	for i := 0; i < len(entries.items); i += 2 {
		key := &entries.items[i]
		v, err := in.vertex(key)
		if err != nil {
			return err
		}
		if lines[v] != 0 {
			return duplicate(key, int(lines[v]))
		}
		lines[v] = key.line
		if err := read(&in.d.Nodes[v], &entries.items[i+1]); err != nil {
			return err
		}
	}
	return nil
}

func (in *interpreter) labels(entries *value) error {
	return in.eachVertex(entries, func(n *diagram.Node, label *value) error {
		if label.kind != scalar {
			return label.malformed("the label of %.60q must be text; put it in quotes", n.ID)
		}
		in.checkText(label)
		n.Label = &diagram.Label{Text: label.text}
		return nil
	})
}

func (in *interpreter) positions(entries *value) error {
	var reader coords.Reader
	err := in.eachVertex(entries, func(n *diagram.Node, pair *value) (err error) {
		if !pair.isPair() || pair.items[0].kind != scalar || pair.items[1].kind != scalar {
			return pair.malformed("the position of %.60q must be two numbers, such as [0, 1.5]", n.ID)
		}
		n.Exact = new(geom.ExactPoint)
		x, y := &pair.items[0], &pair.items[1]
		if n.Exact.X, err = reader.Number(x.text, int(x.line), int(x.col)); err == nil {
			n.Exact.Y, err = reader.Number(y.text, int(y.line), int(y.col))
		}
		return err
	})
	if err == nil {
		reader.Place(in.d)
		in.d.Grid = reader.Grid(in.d)
	}
	return err
}
