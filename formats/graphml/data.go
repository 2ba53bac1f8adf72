package graphml

// This file writes the plain data beside the graphics. An author's own values never change, apart from positions.
//
// networkx copies x, y, label and shape_type out of yEd's graphics, and lets the later of two values win. So graphics
// that we add go before all other data, centres go after the graphics, and a label that we add goes before an author's graphics.

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/internal/input/safeurl"
)

const (
	namespace    = "http://graphml.graphdrawing.org/xmlns"
	yedNamespace = "http://www.yworks.com/xml/graphml"
)

// centreKeys names the keys of a node's centre.
type centreKeys [2]string

var plainCentre = centreKeys{"x", "y"}

// findCentreKeys returns x and y, unless the file uses those names for something else. Only a numeric, lower-case pair
// is a position, and only in a graph that has no coordinate reference system.
func (ks keys) findCentreKeys(geographic bool) centreKeys {
	own := centreKeys{pageX, pageY}
	for _, k := range ks.list {
		if k.isFor("node") && slices.Contains(plainCentre[:], k.name) && (!k.numeric || k.spelling != k.name) {
			return own
		}
	}
	if geographic || (ks.find("node", "x") == nil) != (ks.find("node", "y") == nil) {
		return own
	}
	return plainCentre
}

// declare adds the namespaces and the keys that the file lacks.
func (w *writer) declare(root *etree.Element) {
	d := w.d
	w.keys = w.source.keys.with(nil)
	// networkx makes up for a missing namespace only in a root that has no attributes.
	if root.Space == "" && root.SelectAttr("xmlns") == nil {
		root.CreateAttr("xmlns", namespace)
	}
	w.html = w.find("node", "nodegeometry") != nil
	if !w.html && w.placed {
		w.bindPrefix(root)
		w.need(root, "node", "nodegraphics", "")
		w.need(root, "edge", "edgegraphics", "")
		w.addResources(root)
	}
	w.need(root, "node", "label", "string")
	if w.placed {
		w.need(root, "node", w.centre[0], "double")
		w.need(root, "node", w.centre[1], "double")
	}
	if coords.OnGrid(d) {
		w.need(root, "graph", layoutKey, "string")
		w.need(root, "node", gridX, "string")
		w.need(root, "node", gridY, "string")
	}
	if slices.ContainsFunc(d.Edges, func(e diagram.Edge) bool { return e.Label != nil }) {
		w.need(root, "edge", "label", "string")
	}
	if w.fresh() {
		for _, domain := range [2]string{"node", "edge"} {
			w.need(root, domain, "url", "string")
			w.need(root, domain, "description", "string")
		}
	}
}

func (w *writer) bindPrefix(root *etree.Element) {
	for _, a := range root.Attr {
		if a.Space == "xmlns" && a.Value == yedNamespace {
			w.prefix = a.Key + ":"
			return
		}
	}
	prefix := "y"
	for root.SelectAttr("xmlns:"+prefix) != nil {
		prefix += "y"
	}
	root.CreateAttr("xmlns:"+prefix, yedNamespace)
	w.prefix = prefix + ":"
}

// need makes sure of a key. Without a type it is one of yEd's.
func (w *writer) need(root *etree.Element, domain, name, kind string) {
	k := w.find(domain, name)
	if k == nil {
		k = &key{id: ownPrefix + domain + "_" + strings.TrimPrefix(name, ownPrefix), domain: domain, name: name}
		if name == gridX || name == gridY || name == layoutKey {
			k.id += "_exact"
		}
		for w.byID[k.id] != nil {
			k.id += "_"
		}
		w.byID[k.id], w.list = k, append(w.list, k)
		e := w.element(qualified(root, "key"), "for", domain, "id", k.id)
		if kind == "" {
			set(e, "yfiles.type", name)
		} else {
			set(e, "attr.name", name, "attr.type", kind)
		}
		w.insert(root, e, "key")
	}
	if kind == "double" {
		w.widen(root, name)
	}
	w.own[[2]string{domain, name}] = k.id
}

// widen lets the nodes' keys of that name hold fractions. networkx declares one key for each type that it meets.
func (w *writer) widen(parent *etree.Element, name string) {
	for e := range children(parent, "key") {
		if k := w.byID[get(e, "id")]; k != nil && k.name == name && k.isFor("node") && isWhole(e) {
			set(e, "attr.type", "double")
		}
	}
}

// ownData returns e's data for one of the keys that we fill in. If need be, it makes it after the last child with the given tag.
func (w *writer) ownData(e *etree.Element, name, after string) *etree.Element {
	data := w.data(e, name)
	if data == nil {
		data = w.element(qualified(e, "data"), "key", w.own[[2]string{e.Tag, name}])
		w.insert(e, data, after)
	}
	return data
}

// graphicsData returns the data that is to hold new graphics, before all other data.
func (w *writer) graphicsData(e *etree.Element, name string) *etree.Element {
	if empty := w.data(e, name); empty != nil {
		remove(empty)
	}
	return w.ownData(e, name, "")
}

func (w *writer) setText(data *etree.Element, value string) {
	if len(data.Child) == 0 {
		data.AddChild(w.tree.NewText(legal(value)))
	} else {
		data.SetText(legal(value))
	}
}

func (w *writer) setData(e *etree.Element, name, value string) {
	w.setText(w.ownData(e, name, "data"), value)
}

// setPosition writes node v's centre.
func (w *writer) setPosition(e *etree.Element, v int) {
	x, y, _ := strings.Cut(string(coords.AppendPagePoint(nil, w.d, v)), ",")
	graphics := w.data(e, "nodegraphics")
	for i, value := range [2]string{x, y} {
		data := w.ownData(e, w.centre[i], "data")
		if graphics != nil && data.Index() < graphics.Index() {
			remove(data)
			w.insert(e, data, "data")
		}
		w.setText(data, value)
	}
}

// setGridData writes one of our exact keys, or removes what an earlier layout left.
func (w *writer) setGridData(e *etree.Element, name string, value func([]byte) []byte) {
	if coords.OnGrid(w.d) {
		w.setData(e, name, string(value(nil)))
	} else if stale := w.data(e, name); stale != nil {
		remove(stale)
	}
}

// describe writes the plain label, unless that column is the author's, and the link.
func (w *writer) describe(e *etree.Element, label string, link *diagram.Link) {
	old := w.data(e, "label")
	if old == nil && label != "" && strings.HasPrefix(w.own[[2]string{e.Tag, "label"}], ownPrefix) {
		after := "data"
		if child(w.data(e, e.Tag+"graphics"), "") != nil {
			after = ""
		}
		w.setText(w.ownData(e, "label", after), label)
	} else if strings.HasPrefix(get(old, "key"), ownPrefix) {
		w.setText(old, label)
	}
	if link == nil {
		return
	}
	if !safeurl.Allowed(link.URL) {
		w.lost.NoteUnshown("links that could run a script")
		if old := w.data(e, "url", "href"); old != nil {
			remove(old)
		}
	} else if w.fresh() && link.URL != "" {
		w.setData(e, "url", link.URL)
	}
	if w.fresh() && link.Tooltip != "" {
		w.setData(e, "description", link.Tooltip)
	}
}
