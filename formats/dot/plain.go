package dot

import (
	"bufio"
	"cmp"
	"io"
	"strings"

	"icconv/diagram"
	"icconv/internal/render/scene"
)

// EncodePlain writes a placed diagram as Graphviz's -Tplain does, or with ports as its -Tplain-ext: a line for each
// node and edge, in inches.
func EncodePlain(w io.Writer, d *diagram.Diagram, withPorts bool, opts Options) error {
	g, doc, err := evaluatePlaced(d, opts, reporting)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 64<<10)
	line := func(fields ...string) { out.WriteString(strings.Join(fields, " ") + "\n") }
	size, graph := g.extent.Size(), doc.subgraphs[0].name
	line("graph", scene.Number(g.scene.Scale, 5), scene.Number(size.W/inch, 5), scene.Number(size.H/inch, 5))
	for v, n := range doc.nodes {
		a, name := n.attrs, doc.nodeID(int32(v))
		label := plainText(nameAsLabel.with(a).find("label"), `\N`, n.name, `\G`, graph)
		line("node", name, inInches(a.get("pos")), cmp.Or(a.get("width"), "0"), cmp.Or(a.get("height"), "0"), label,
			plainWord(a.get("style"), "solid"), plainWord(a.get("shape"), "ellipse"), plainWord(a.get("color"), "black"),
			plainWord(cmp.Or(a.get("fillcolor"), a.get("color")), "lightgrey"))
	}
	for _, e := range doc.edges {
		a, fields := e.attrs, []string{"edge"}
		for end, o := range e.ends {
			name := doc.nodeID(o.node)
			if port := e.port(end); withPorts && port != "" {
				name += ":" + quote(port)
			}
			fields = append(fields, name)
		}
		var controls []string
		for p := range strings.FieldsSeq(a.get("pos")) {
			if p[0] != 's' && p[0] != 'e' { // the arrows' tips
				controls = append(controls, inInches(p))
			}
		}
		fields = append(append(fields, number(float64(len(controls)))), controls...)
		if a.get("label") != "" && a.get("lp") != "" {
			tail, head := doc.nodes[e.ends[0].node].name, doc.nodes[e.ends[1].node].name
			whole := tail + strings.TrimSpace(operator(doc.directed)) + head
			fields = append(fields, plainText(a.find("label"), `\T`, tail, `\H`, head, `\E`, whole, `\G`, graph), inInches(a.get("lp")))
		}
		line(append(fields, plainWord(a.get("style"), "solid"), plainWord(a.get("color"), "black"))...)
	}
	line("stop")
	return out.Flush()
}

var portAttrs = [2]string{"tailport", "headport"}

// port returns the port at the tail (0) or the head (1), however it was given.
func (e *edge) port(end int) string { return cmp.Or(e.ends[end].port, e.attrs.get(portAttrs[end])) }

func inInches(position string) string {
	p := point(position)
	if p == nil {
		return "0 0"
	}
	return scene.Number(p.X/inch, 5) + " " + scene.Number(p.Y/inch, 5)
}

// plainText spells a label on one line, with the given escapes replaced.
func plainText(label attr, escapes ...string) string {
	if label.html {
		label.value = strings.ReplaceAll(label.value, "\n", " ")
	} else {
		label.value = strings.NewReplacer(append(escapes, `\\`, `\\`, "\n", `\n`)...).Replace(label.value)
	}
	return spellValue(label)
}

// plainWord keeps a value in one field.
func plainWord(value, fallback string) string {
	if strings.ContainsAny(value, " \t\n\"") {
		return quote(strings.Join(strings.Fields(value), " "))
	}
	return cmp.Or(value, fallback)
}
