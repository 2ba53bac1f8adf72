package dot

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strconv"

	"icconv/diagram"
)

// A JSONContent says how much Graphviz's JSON holds.
type JSONContent uint8

// The contents, with Graphviz's names for them.
const (
	JSONInput        JSONContent = iota // dot_json: the graph as it was read
	JSONInputDrawing                    // xdot_json: the same, with its drawing operations taken apart
	JSONLayout                          // json0: the graph with its layout
	JSONDrawing                         // json: the same, with operations that paint it
)

// EncodeJSON writes d in the shape of https://graphviz.org/docs/outputs/json/.
func EncodeJSON(w io.Writer, d *diagram.Diagram, content JSONContent, opts Options) (err error) {
	j := jsonWriter{laidOut: content >= JSONLayout, withDrawings: content == JSONInputDrawing || content == JSONDrawing}
	switch content {
	case JSONLayout:
		_, j.document, err = evaluatePlaced(d, opts, reporting)
	case JSONDrawing:
		_, j.document, err = evaluatePlaced(d, opts, painting)
	default:
		j.document, err = (&geometry{Options: opts, d: d}).evaluate()
	}
	if err != nil {
		return err
	}
	encoder := newJSONEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(j.graph())
}

func newJSONEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder
}

// An object keeps its members in order.
type object []member

type member struct {
	name  string
	value any
}

func (o object) MarshalJSON() ([]byte, error) {
	text := bytes.NewBufferString("{")
	encoder := newJSONEncoder(text)
	for i, m := range o {
		if i > 0 {
			text.WriteByte(',')
		}
		if err := encoder.Encode(m.name); err != nil {
			return nil, err
		}
		text.WriteByte(':')
		if err := encoder.Encode(m.value); err != nil {
			return nil, err
		}
	}
	text.WriteByte('}')
	return text.Bytes(), nil
}

// withList adds a list, unless it is empty.
func withList[T any](o object, name string, items []T) object {
	if len(items) == 0 {
		return o
	}
	return append(o, member{name, items})
}

type jsonWriter struct {
	*document
	laidOut, withDrawings bool
}

// structural are the members that an attribute of the same name must not replace.
var structural = setOf("name directed strict _gvid _subgraph_cnt objects subgraphs nodes edges tail head")

func (j *jsonWriter) withAttrs(o object, a attrs) object {
	for _, at := range byName(a) {
		switch {
		case at.value == "" && at.name != "label", structural[at.name]:
		case j.withDrawings && slices.Contains(drawingAttrs, at.name):
			o = append(o, member{at.name, operations(at.value)})
		default:
			o = append(o, member{at.name, at.value})
		}
	}
	return o
}

// jsonName gives a nameless graph a name of Graphviz's kind.
func jsonName(s *subgraph) string {
	if s.name == "" {
		return "%" + strconv.Itoa(2*s.index+1)
	}
	return s.name
}

func (j *jsonWriter) graph() object {
	root := j.subgraphs[0]
	o := j.withAttrs(object{{"name", jsonName(root)}, {"directed", j.directed}, {"strict", j.strict}}, root.graphAttrs)
	objects := j.subgraphObjects()
	firstNode := len(objects)
	for v, n := range j.nodes {
		objects = append(objects, j.withAttrs(object{{"_gvid", firstNode + v}, {"name", n.name}}, nameAsLabel.with(n.attrs)))
	}
	var common attrs
	if slices.ContainsFunc(j.edges, func(e edge) bool { return e.attrs.get("label") != "" }) {
		common = attrs{{name: "label"}}
	}
	edges := make([]object, len(j.edges))
	for i, e := range j.edges {
		a := common.with(e.attrs).with(attrs{{name: portAttrs[0], value: e.port(0)}, {name: portAttrs[1], value: e.port(1)}})
		edges[i] = j.withAttrs(object{{"_gvid", i}, {"tail", firstNode + int(e.ends[0].node)}, {"head", firstNode + int(e.ends[1].node)}}, a)
	}
	o = append(o, member{"_subgraph_cnt", firstNode})
	return withList(withList(o, "objects", objects), "edges", edges)
}

// subgraphObjects numbers the subgraphs from 0, without the graph itself. The nodes follow them.
func (j *jsonWriter) subgraphObjects() (objects []object) {
	made, leaving := make([][]int, len(j.subgraphs)), make([][]int, len(j.nodes))
	for i, e := range j.edges {
		for s := e.scope; s.parent != nil; s = s.parent {
			made[s.index] = append(made[s.index], i)
		}
		leaving[e.ends[0].node] = append(leaving[e.ends[0].node], i)
	}
	listedBy := make([]int, len(j.nodes))
	for _, s := range j.subgraphs[1:] {
		nodes, edges := s.appendMembers(nil, listedBy, s.index), made[s.index]
		if j.laidOut && s.isCluster() { // dot gives a cluster every edge between its nodes
			edges = nil
			for _, v := range nodes {
				edges = append(edges, leaving[v]...)
			}
			edges = slices.DeleteFunc(edges, func(i int) bool { return listedBy[j.edges[i].ends[1].node] != s.index })
			slices.Sort(edges)
		}
		slices.Sort(nodes)
		for k := range nodes {
			nodes[k] += len(j.subgraphs) - 1
		}
		var children []int
		for _, child := range s.children {
			children = append(children, child.index-1)
		}
		o := append(j.withAttrs(object{{"name", jsonName(s)}}, s.graphAttrs), member{"_gvid", s.index - 1})
		objects = append(objects, withList(withList(withList(o, "subgraphs", children), "nodes", nodes), "edges", edges))
	}
	return objects
}
