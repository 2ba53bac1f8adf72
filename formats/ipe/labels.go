package ipe

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/mathtext"
)

const (
	// labelReach is how far, in points, a text may stand from what it labels.
	labelReach = 12
	// tie is the difference in cost below which the choice of a text's owner is a guess.
	tie = 1
	// longestLabel bounds, in bytes, what a pile of texts adds up to.
	longestLabel = 1 << 16
)

// addLine makes a text the next line of a label.
func (r *recovery) addLine(shown **diagram.Label, read *label, o *object) {
	text := cmp.Or(o.tag["text"], fromLaTeX(o.text))
	if *shown == nil || (*shown).Text == "" {
		*shown = &diagram.Label{Text: text, Font: diagram.Font{Size: r.cascade.textSize(o.get("size"))}}
		if o.tag == nil {
			(*shown).Font.Family = "serif" // as LaTeX sets it
		}
		if colour := r.cascade.colour(o.get("stroke")); colour != diagram.RGB(0, 0, 0) {
			(*shown).Font.Color = colour
		}
	} else if len((*shown).Text) < longestLabel {
		(*shown).Text += "\n" + text
	}
	if strings.Contains(strings.ReplaceAll(o.text, `\$`, ""), "$") && mathtext.Has(text) {
		(*shown).Font.Math = true
	}
	r.hold(read, o)
	read.text = (*shown).Text
	if o.tag == nil && o.get("type") != "minipage" {
		r.latex[text] = o.text
	}
}

func (r *recovery) hold(read *label, o *object) {
	read.texts, read.backings = append(read.texts, o), append(read.backings, r.backings[o]...)
}

// attachTexts gives each vertex the texts inside it, and each other text to what it stands nearest to.
func (r *recovery) attachTexts() {
	d := r.d
	var outside []*object
	for _, o := range r.objects {
		edge, onEdge := r.edgeByTag[o.tag["edgelabel"]]
		if onEdge && o.tag["part"] == "rules" {
			r.edges[edge].rules = append(append(r.edges[edge].rules, o), o.extras...)
		}
		if o.kind != textObject {
			continue
		}
		end, tagged := r.byID[o.tag["label"]]
		tagged = tagged && o.tag.has("label")
		v, inside := r.vertexAt(o.box.Centre(), 0)
		switch g, isGroup := end.Group(); {
		case o.tag["part"] == "caption":
			r.addLine(&d.Label, &r.caption, o)
		case o.tag.has("part"):
		case onEdge && o.tag.has("edgelabel"):
			r.labelEdge(edge, o)
		case tagged && isGroup:
			r.addLine(&d.Groups[g].Label, &r.groups[g].label, o)
		case tagged && r.vertices[end].tag.has("text"):
			r.vertices[end].riders = append(r.vertices[end].riders, o)
		case tagged && (!inside || r.vertices[v].tag != nil):
			r.labelVertex(end, o, r.vertices[end].kind == markObject || !r.vertices[end].box.Contains(o.box.Centre()) && len(r.vertices[end].texts) == 0)
		case inside && r.vertices[v].kind != markObject:
			r.labelVertex(v, o, false)
		default:
			outside = append(outside, o)
		}
	}
	if len(outside) > 0 {
		r.shareOut(outside)
	}
	for v, vertex := range r.vertices {
		vertex.label.text = d.Nodes[v].Label.Text
		if vertex.beside {
			d.Nodes[v].Label.At = new(bounds(vertex.texts).Centre())
		}
	}
	for i, edge := range r.edges {
		if len(edge.texts) > 0 {
			d.Edges[i].Label.At = new(bounds(edge.texts).Centre())
		}
		for k, l := range furtherLabels(&d.Edges[i]) {
			if *l != nil {
				(*l).At = new(bounds(edge.further[k].texts).Centre())
			}
		}
	}
}

// labelEdge adds one of our own texts to the label that its tag names.
func (r *recovery) labelEdge(i int, o *object) {
	e, role := &r.d.Edges[i], slices.Index(labelRoles[:], o.tag["role"])
	if role < 0 {
		r.addLine(&e.Label, &r.edges[i].label, o)
		return
	}
	if e.Extra == nil {
		e.Extra = &diagram.EdgeExtra{}
	}
	r.addLine(furtherLabels(e)[role], &r.edges[i].further[role], o)
}

func (r *recovery) labelVertex(v diagram.End, o *object, beside bool) {
	r.addLine(&r.d.Nodes[v].Label, &r.vertices[v].label, o)
	r.vertices[v].beside = beside
}

// A claim is a vertex or an edge that a text may belong to. The cheapest claims are granted first.
type claim struct {
	text   *object
	isEdge bool
	index  int
	cost   float64
}

func compareClaims(a, b claim) int {
	return cmp.Or(cmp.Compare(a.cost, b.cost), a.text.order-b.text.order, a.index-b.index)
}

// claimsOn lists what stands near a text.
func (r *recovery) claimsOn(o *object, segments *finder) (claims []claim) {
	const mostClaims = 64 // more come only from a pile
	around := o.box.Grow(labelReach)
	for v := range r.finder.near(around) {
		if apart := r.vertices[v].costOf(o.box); apart < labelReach && len(claims) < mostClaims {
			claims = append(claims, claim{o, false, v, apart})
		}
	}
	claimed := map[int]bool{}
	for s := range segments.near(around) {
		segment := segments.objects[s]
		i := segment.order
		if claimed[i] || len(claims) >= mostClaims || o.box.DistanceToSegment(segment.line[0], segment.line[1]) >= labelReach {
			continue
		}
		claimed[i] = true
		*r.work += len(r.edges[i].line)
		claims = append(claims, claim{o, true, i, r.edges[i].costOf(o.box, r.edges[i].line, r.backings[o] != nil)})
	}
	return claims
}

// costOf says how unlike the vertex's label a text looks.
func (v *vertex) costOf(text geom.Rect) float64 {
	return v.outside(geom.Point{X: min(max(v.pos.X, text.Min.X), text.Max.X), Y: min(max(v.pos.Y, text.Min.Y), text.Max.Y)})
}

// costOf says how unlike the edge's label a text looks, if the edge runs along line. A vertex's label is near its edges
// too, so those count less near their ends.
func (e *edge) costOf(text geom.Rect, line []geom.Point, backed bool) float64 {
	const handicap = 3
	apart := math.Inf(1)
	for j := 1; j < len(line); j++ {
		apart = min(apart, text.DistanceToSegment(line[j-1], line[j]))
	}
	closest, _ := nearest(line, text.Centre())
	fromStart, fromEnd := distance(closest, line[0]), distance(closest, line[len(line)-1])
	// The imbalance is 0 in the middle and 1 at an end. Of edges that run through a text, the most central wins.
	imbalance := math.Abs(fromStart-fromEnd) / max(fromStart+fromEnd, snap)
	if e.source == e.target {
		imbalance = max(0, 1-fromStart/labelReach)
	}
	cost := apart + distance(closest, text.Centre())/labelReach + handicap + labelReach*math.Pow(imbalance, 4)
	if backed && apart == 0 {
		cost -= labelReach
	}
	return cost
}

// shareOut gives each bare vertex and edge at most one of the texts that stand outside the vertices.
func (r *recovery) shareOut(texts []*object) {
	var claims []claim
	segments := r.edgeSegments()
	for _, o := range texts {
		claims = append(claims, r.claimsOn(o, segments)...)
	}
	slices.SortStableFunc(claims, compareClaims)
	bare := func(c claim) bool {
		return c.isEdge && r.d.Edges[c.index].Label == nil || !c.isEdge && r.d.Nodes[c.index].Label.Text == ""
	}
	granted := map[*object]claim{}
	for _, c := range claims {
		if _, taken := granted[c.text]; taken || !bare(c) {
			continue
		}
		granted[c.text] = c
		if c.isEdge {
			r.addLine(&r.d.Edges[c.index].Label, &r.edges[c.index].label, c.text)
		} else {
			r.labelVertex(diagram.End(c.index), c.text, true)
		}
	}
	riding := map[*object]bool{}
	for _, c := range claims {
		switch winner, taken := granted[c.text]; {
		case taken && c != winner && c.cost < winner.cost+tie && bare(c):
			r.remark(guessedOwner, c.text)
		case !taken && !riding[c.text]:
			riding[c.text] = true
			r.addRider(c)
		}
	}
	for _, o := range texts {
		if _, taken := granted[o]; !taken {
			r.remark(looseTexts, o)
			if !riding[o] {
				r.loose = append(r.loose, o)
			}
		}
	}
}

// addRider has a text that labels nothing move with what it stands beside.
func (r *recovery) addRider(c claim) {
	objects := append([]*object{c.text}, r.backings[c.text]...)
	if c.isEdge {
		r.edges[c.index].riders = append(r.edges[c.index].riders, objects...)
	} else {
		r.vertices[c.index].riders = append(r.vertices[c.index].riders, objects...)
	}
}

// nameVertices names each vertex after its label, and the others v1, v2 and so on.
func (r *recovery) nameVertices() {
	taken := map[string]int{}
	for id := range r.byID {
		taken[id] = 1
	}
	unnamed := 0
	for v := range r.d.Nodes {
		n := &r.d.Nodes[v]
		if r.vertices[v].tag != nil {
			continue
		}
		n.ID = strings.Join(strings.Fields(decoration.ReplaceAllString(n.Label.Text, "")), " ")
		if n.ID == "" {
			unnamed++
			n.ID = "v" + strconv.Itoa(unnamed)
		}
		for base := n.ID; taken[n.ID] > 0; {
			taken[base]++
			n.ID = base + "_" + strconv.Itoa(taken[base])
		}
		taken[n.ID] = 1
	}
}
