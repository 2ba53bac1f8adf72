package dot

import (
	"slices"
	"strings"

	"icconv/diagram"
)

var (
	rankKinds = map[string]diagram.RankKind{"same": diagram.RankSame, "min": diagram.RankMin, "max": diagram.RankMax,
		"source": diagram.RankSource, "sink": diagram.RankSink}
	orderings  = map[string]diagram.Ordering{"out": diagram.OrderingOut, "in": diagram.OrderingIn}
	edgeShapes = map[string]diagram.EdgeShape{"true": diagram.EdgesCurved, "yes": diagram.EdgesCurved, "1": diagram.EdgesCurved,
		"spline": diagram.EdgesCurved, "curved": diagram.EdgesCurved, "compound": diagram.EdgesCurved,
		"false": diagram.EdgesStraight, "no": diagram.EdgesStraight, "0": diagram.EdgesStraight, "line": diagram.EdgesStraight,
		"polyline": diagram.EdgesPolyline, "ortho": diagram.EdgesOrtho, "none": diagram.EdgesNone, "": diagram.EdgesNone}
	compassPoints = map[string]diagram.Compass{"n": diagram.North, "ne": diagram.NorthEast, "e": diagram.East, "se": diagram.SouthEast,
		"s": diagram.South, "sw": diagram.SouthWest, "w": diagram.West, "nw": diagram.NorthWest}
)

// leastSep is Graphviz's floor for nodesep and ranksep.
const leastSep = 0.02 * inch

// mostMinRows keeps one attribute from asking for millions of rows.
const mostMinRows = 1000

// graphWishes reads what the graph's attributes ask of a layout.
func (in *interpreter) graphWishes(a attrs) {
	w := &in.d.Wishes
	if engine := a.get("layout"); engine != "" {
		w.Engine = strings.ToLower(engine)
	}
	w.Layered = w.Layered || a.get("rankdir") != "" || a.get("rank") != ""
	w.GlobalRanks = w.GlobalRanks || truth(a.get("newrank"))
	w.Concentrate = w.Concentrate || truth(a.get("concentrate"))
	if ordering := in.ordering(a); ordering != diagram.OrderingAny {
		w.Ordering = ordering
	}
	if sep, given := in.number(a.find("nodesep"), inch); given {
		w.NodeSep = max(sep, leastSep)
	}
	rankSep := a.find("ranksep")
	w.EqualRankSep = w.EqualRankSep || strings.Contains(rankSep.value, "equally")
	rankSep.value, _, _ = strings.Cut(strings.TrimSpace(strings.ReplaceAll(rankSep.value, "equally", "")), ":")
	if sep, given := in.number(rankSep, inch); given {
		w.RankSep = max(sep, leastSep)
	}
	if sep := a.find("sep"); strings.HasPrefix(sep.value, "+") {
		w.Separation, _ = in.pair(sep, 1)
	} else if share, given := in.pair(sep, 1); given { // of a node of the default size
		w.Separation.W, w.Separation.H = share.W*0.75*inch/2, share.H*0.5*inch/2
	}
	switch ratio := a.find("ratio"); ratio.value {
	case "", "auto", "compress":
	case "expand":
		w.ExpandPage = true
	case "fill":
		w.FillPage = true
	default:
		w.Aspect, _ = in.number(ratio, 1)
	}
	if splines := a.find("splines"); splines.name != "" {
		shape, known := edgeShapes[strings.ToLower(splines.value)]
		if !known {
			in.ignore(splines, "it is not true, false, ortho, polyline, curved or none")
		}
		w.Edges = shape
	}
	if scale, given := in.number(a.find("inputscale"), 1); given {
		w.PinScale = 1 // Graphviz takes 0 for 72
		if scale > 0 {
			w.PinScale = inch / scale
		}
	}
}

func (in *interpreter) ordering(a attrs) diagram.Ordering {
	at := a.find("ordering")
	ordering, known := orderings[at.value]
	if !known && at.value != "" {
		in.ignore(at, "it is not in or out")
	}
	return ordering
}

// subgraphWishes reads the rank sets, and the orderings that subgraphs give their nodes.
func (in *interpreter) subgraphWishes(doc *document) {
	d := in.d
	listedBy := make([]int, len(doc.nodes))
	for _, s := range doc.subgraphs[1:] {
		rank := s.graphAttrs.find("rank")
		// An inherited rank adds nothing to the set around it, unless it comes from the graph, which is no set itself.
		ranked := rank.value != "" && (s.parent.parent == nil || rank != s.parent.graphAttrs.find("rank"))
		ordered := s.graphAttrs.find("ordering") != s.parent.graphAttrs.find("ordering")
		if !ranked && !ordered {
			continue
		}
		members := s.appendMembers(nil, listedBy, s.index)
		if kind, known := rankKinds[strings.ToLower(rank.value)]; ranked && !known {
			in.ignore(rank, "it is not same, min, max, source or sink")
		} else if ranked && len(members) > 0 && !s.isCluster() {
			d.Wishes.Layered = true
			d.Wishes.Ranks = append(d.Wishes.Ranks, diagram.RankSet{Kind: kind, Nodes: members, Line: int(rank.line)})
		}
		if !ordered {
			continue
		}
		for _, v := range members {
			if d.Nodes[v].Wishes == nil {
				d.Nodes[v].Wishes = &diagram.NodeWishes{}
			}
			if w := d.Nodes[v].Wishes; w.Ordering == diagram.OrderingAny {
				w.Ordering = in.ordering(s.graphAttrs)
			}
		}
	}
}

// appendMembers lists the nodes of s and its subgraphs once each, marking them in listedBy.
func (s *subgraph) appendMembers(members, listedBy []int, mark int) []int {
	for _, v := range s.mentions {
		if listedBy[v] != mark {
			listedBy[v] = mark
			members = append(members, int(v))
		}
	}
	for _, child := range s.children {
		members = child.appendMembers(members, listedBy, mark)
	}
	return members
}

func (in *interpreter) nodeWishes(a attrs) *diagram.NodeWishes {
	if w := (diagram.NodeWishes{Column: a.get("group"), Ordering: in.ordering(a)}); w != (diagram.NodeWishes{}) {
		return &w
	}
	return nil
}

func (in *interpreter) edgeWishes(a attrs) (w diagram.EdgeWishes) {
	w.Weight, w.HasWeight = in.number(a.find("weight"), 1)
	rows, given := in.number(a.find("minlen"), 1)
	if rows > mostMinRows {
		in.ignore(a.find("minlen"), "it asks for over a thousand rows")
	} else {
		w.MinRows, w.HasMinRows = int(rows), given
	}
	w.Free = a.get("constraint") != "" && !truth(a.get("constraint"))
	w.Length, _ = in.number(a.find("len"), inch)
	w.SameSource, w.SameTarget = a.get("sametail"), a.get("samehead")
	return w
}

// compass returns the compass point in a port such as "f0:ne" or "n". A cell's name outranks a compass point's.
func compass(port string, label *diagram.Label) diagram.Compass {
	name, point, both := strings.Cut(port, ":")
	if both {
		return compassPoints[point]
	}
	if c, known := compassPoints[name]; known && !hasCell(label, name) {
		return c
	}
	return diagram.CompassAny
}

func hasCell(label *diagram.Label, port string) bool {
	return label != nil && label.Table != nil && slices.ContainsFunc(label.Table.Rows, func(row []diagram.Cell) bool {
		return slices.ContainsFunc(row, func(c diagram.Cell) bool { return c.Port == port || hasCell(&c.Label, port) })
	})
}
