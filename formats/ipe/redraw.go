package ipe

import (
	"slices"
	"strings"

	"github.com/beevik/etree"
)

// remove drops an element. The one after it may have taken its layer from it.
func (e *editor) remove(element *etree.Element) {
	e.of(element).removed = true
	if next := element.NextSibling(); next != nil && e.read.layerCount > 1 && e.read.layers[next] != "" {
		e.set(next, "layer", e.read.layers[next])
	}
}

func (e *editor) removeGraph() {
	var objects []*object
	for _, vertex := range e.read.vertices {
		objects = append(objects, slices.Concat([]*object{vertex.object}, vertex.texts, vertex.backings, vertex.riders)...)
	}
	for _, edge := range e.read.edges {
		objects = append(objects, slices.Concat(edge.texts, edge.backings, edge.riders)...)
	}
	for _, s := range e.read.strokes {
		objects = append(objects, s.object)
	}
	for _, o := range append(objects, e.read.objects...) {
		if o.tag != nil && o.tag["part"] != "background" {
			e.remove(o.tagged)
		}
	}
	for _, o := range objects {
		if len(o.subpaths) <= 1 {
			e.remove(o.element)
			continue
		}
		e.setSubpath(o, "")
		if !slices.ContainsFunc(e.of(o.element).subpaths, func(text string) bool { return text != "" }) {
			e.remove(o.element)
		}
	}
}

// homeLayer returns the layer for new objects: that of the first vertex.
func (e *editor) homeLayer() string {
	if len(e.read.vertices) > 0 {
		for element := e.read.vertices[0].element; element != nil; element = element.Parent() {
			if layer := e.read.layers[element]; layer != "" {
				return layer
			}
		}
	}
	return "alpha" // Ipe's name for the layer of a page that lists none
}

// addPainted puts the painter's objects on the page, and their names below the author's stylesheets.
func (e *editor) addPainted(p *painter) {
	page := e.pages[e.read.pageIndex]
	if len(page.Child) == 0 { // it may be spelled <page/>
		e.of(page).removed = true
		e.of(page).before += "<page>\n" + p.shapes.String() + p.texts.String() + "</page>\n"
	}
	e.of(page).last = p.shapes.String() + p.texts.String()
	layers := page.SelectElements("layer")
	if len(layers) > 0 && slices.Contains(p.layers, hiddenLayer) &&
		!slices.ContainsFunc(layers, func(l *etree.Element) bool { return l.SelectAttrValue("name", "") == hiddenLayer }) {
		e.of(layers[len(layers)-1]).after += "\n" + `<layer name="` + hiddenLayer + `"/>`
	}
	first := e.tree.Root.SelectElement("ipestyle")
	if first == nil {
		first = e.pages[0]
	}
	if sheet := p.sheet.spell(""); !strings.Contains(e.tree.Text(), sheet) {
		e.of(first).before = sheet + e.of(first).before
	}
}
