package graphml

// This file reads and writes the images that a file carries within itself.

import (
	"bytes"
	"encoding/base64"
	"net/url"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"

	"icconv/diagram"
)

// images decodes each of a file's pictures once, when a node first shows it.
type images struct {
	resources map[string]string // the text of each, by id
	decoded   map[string]*diagram.Image
}

func readImages(resources *etree.Element) *images {
	all := &images{resources: map[string]string{}, decoded: map[string]*diagram.Image{}}
	for e := range children(child(resources, "Resources"), "Resource") {
		all.resources[get(e, "id")] = text(e)
	}
	return all
}

// resource returns one of yEd's resources, which is SVG as text or a bitmap in base64. It returns nil for any other.
func (all *images) resource(id string) *diagram.Image {
	return all.once("#"+id, func() []byte {
		text := strings.TrimSpace(all.resources[id])
		if strings.HasPrefix(text, "<") {
			return []byte(text)
		}
		return fromBase64(text)
	})
}

// dataURL returns the image that a URL spells out, or nil for one that leads elsewhere.
func (all *images) dataURL(link string) *diagram.Image {
	return all.once(link, func() []byte {
		kind, content, _ := strings.Cut(strings.TrimSpace(link), ",")
		if !strings.HasPrefix(kind, "data:image/") {
			return nil
		}
		if unescaped, err := url.PathUnescape(content); err == nil {
			content = unescaped
		}
		if strings.HasSuffix(kind, ";base64") {
			return fromBase64(content)
		}
		return []byte(content)
	})
}

func (all *images) once(name string, decode func() []byte) *diagram.Image {
	image, known := all.decoded[name]
	if !known {
		if data := decode(); len(data) > 0 {
			image = &diagram.Image{Data: data, Scale: diagram.ImageFill}
		}
		all.decoded[name] = image
	}
	return image
}

func fromBase64(text string) []byte {
	data, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		return nil
	}
	return data
}

// pictured returns the look of a node that is only an image. A grey box stands in for one that is missing.
func (r *reader) pictured(image *diagram.Image) (*diagram.Image, diagram.NodeStyle) {
	if image != nil {
		return image, diagram.NodeStyle{Shape: diagram.ShapeNone}
	}
	r.d.NoteUnshown("images that the file does not hold")
	return nil, diagram.NodeStyle{Shape: diagram.ShapeRectangle, Rounded: true,
		Pen: diagram.Pen{Color: diagram.RGB(160, 160, 160)}, Fill: diagram.RGB(240, 240, 240)}
}

func isSVG(data []byte) bool {
	return utf8.Valid(data) && bytes.HasPrefix(bytes.TrimLeft(data, "\ufeff \t\r\n"), []byte("<"))
}

// addResources puts the nodes' images at the end of a fresh file.
func (w *writer) addResources(root *etree.Element) {
	if !w.fresh() {
		return
	}
	list, byContent := w.element(w.prefix+"Resources"), map[string]string{}
	w.resourceIDs = map[*diagram.Image]string{}
	for v := range w.d.Nodes {
		image := w.d.Nodes[v].Image
		if image == nil || len(image.Data) == 0 || w.resourceIDs[image] != "" {
			continue
		}
		id, known := byContent[string(image.Data)]
		if !known {
			id = strconv.Itoa(len(byContent) + 1)
			byContent[string(image.Data)] = id
			resource := w.add(list, "Resource", "id", id, "xml:space", "preserve")
			if isSVG(image.Data) {
				w.setText(resource, strings.TrimPrefix(string(image.Data), "\ufeff"))
			} else {
				set(resource, "type", "java.awt.image.BufferedImage")
				w.setText(resource, base64.StdEncoding.EncodeToString(image.Data))
			}
		}
		w.resourceIDs[image] = id
	}
	if len(byContent) == 0 {
		return
	}
	w.need(root, "graphml", "resources", "")
	data := w.element("data", "key", w.own[[2]string{"graphml", "resources"}])
	data.AddChild(list)
	root.AddChild(w.tree.NewText("  "))
	root.AddChild(data)
	root.AddChild(w.tree.NewText("\n"))
}

// addImage turns a realizer that has its box and labels into one that shows an image.
func (w *writer) addImage(realizer *etree.Element, image *diagram.Image) {
	if isSVG(image.Data) {
		realizer.Tag = "SVGNode"
		w.add(w.add(realizer, "SVGModel", "svgBoundsPolicy", "0"), "SVGContent", "refid", w.resourceIDs[image])
	} else {
		realizer.Tag = "ImageNode"
		w.add(realizer, "Image", "alphaImage", "true", "refid", w.resourceIDs[image])
	}
}
