package ipe

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/geom"
)

// ownLaTeX maps the texts that a figure shows to the LaTeX that its author wrote, which goes back to Ipe as it is.
type ownLaTeX map[string]string

// labelReach is how far, in points, a text may stand from what it labels.
const labelReach = 12

func (r *recovery) addLine(label **diagram.Label, o *object) {
	text := cmp.Or(o.tag["text"], fromLaTeX(o.text))
	if *label == nil || (*label).Text == "" {
		*label = &diagram.Label{Text: text, Font: diagram.Font{Size: r.value("", o.get("size"), 10)}}
	} else if len((*label).Text) < 1<<16 {
		(*label).Text += "\n" + text
	}
	if o.tag != nil {
		return
	}
	// Formats without LaTeX show a formula's letters alone.
	if l := *label; strings.Contains(l.Text, "$") {
		l.Lines, text = (&diagram.Label{Text: decoration.ReplaceAllString(l.Text, "")}).AllLines(), decoration.ReplaceAllString(text, "")
	}
	if o.get("type") != "minipage" {
		r.d.Source.(ownLaTeX)[text] = o.text
	}
}

// attachTexts gives each vertex the texts inside it, then each bare vertex a text beside it, and the rest to edges.
func (r *recovery) attachTexts() {
	d := r.d
	var outside []*object
	for _, o := range r.objects {
		if o.kind != textObject {
			continue
		}
		end, tagged := r.byID[o.tag["label"]]
		edge, onEdge := r.edgeByTag[o.tag["edgelabel"]]
		v, inside := r.vertexAt(o.box.Centre(), 0)
		switch g, isGroup := end.Group(); {
		case o.tag["part"] == "caption":
			r.addLine(&d.Label, o)
		case o.tag.has("part"):
		case onEdge:
			r.addLine(&d.Edges[edge].Label, o)
		case tagged && o.tag.has("label") && isGroup:
			r.addLine(&d.Groups[g].Label, o)
		case tagged && o.tag.has("label") && (!inside || r.vertices[v].tag != nil):
			if !r.vertices[end].tag.has("text") {
				r.addLine(&d.Nodes[end].Label, o)
				r.placeBeside(end, o)
			}
		case inside && r.vertices[v].kind != markObject:
			r.addLine(&d.Nodes[v].Label, o)
		default:
			outside = append(outside, o)
		}
	}
	for _, o := range outside {
		if !r.labelVertex(o) && !r.labelEdge(o) {
			r.loose["texts that belong to no vertex or edge"] = append(r.loose["texts that belong to no vertex or edge"], o)
		}
	}
}

func (r *recovery) placeBeside(v diagram.End, o *object) {
	if n := &r.d.Nodes[v]; r.vertices[v].kind == markObject || o.tag == nil {
		if n.Label.At = new(o.box.Centre()); o.box == (geom.Rect{}) {
			n.Label.At, n.Label.Side = nil, diagram.Above
		}
	}
}

func (r *recovery) labelVertex(o *object) bool {
	best, least := -1, float64(labelReach)
	for v := range r.finder.near(o.box.Grow(labelReach)) {
		box := r.vertices[v].box
		if distance := gap(o.box, box.Centre()) - box.Size().W/2; r.d.Nodes[v].Label.Text == "" && distance < least {
			best, least = v, distance
		}
	}
	if best >= 0 {
		r.addLine(&r.d.Nodes[best].Label, o)
		r.placeBeside(diagram.End(best), o)
	}
	return best >= 0
}

func (r *recovery) labelEdge(o *object) bool {
	best, least, centre := -1, float64(labelReach), o.box.Centre()
	for i, line := range r.lines {
		if *r.finder.work += len(line); r.finder.exhausted() {
			return false
		}
		for j := 1; j < len(line) && r.d.Edges[i].Label == nil; j++ {
			along := line[j].Sub(line[j-1])
			foot := line[j-1].Add(along.Scale(min(1, max(0, centre.Sub(line[j-1]).Dot(along)/along.Dot(along)))))
			if distance := gap(o.box, foot); distance < least {
				best, least = i, distance
			}
		}
	}
	if best >= 0 {
		r.addLine(&r.d.Edges[best].Label, o)
		r.d.Edges[best].Label.At = &centre
	}
	return best >= 0
}

var decoration = regexp.MustCompile(`\\color\{[^}]*\}|\\(math|text)[a-z]+|[${}\\]`)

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
		if n.ID = strings.Join(strings.Fields(decoration.ReplaceAllString(n.Label.Text, "")), " "); n.ID == "" {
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
