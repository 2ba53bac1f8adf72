// Package cmapx writes the HTML image map that goes with a diagram's PNG.
package cmapx

import (
	"bufio"
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/scene"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the font files with which the nodes were sized.
	Fonts [][]byte
	// Warn, if set, is told what is left out.
	Warn func(string)
}

// Encode writes an area for each link and tooltip, one to a line, as Graphviz does.
func Encode(w io.Writer, d *diagram.Diagram, opts Options) error {
	s, err := scene.Open(d, opts.Fonts)
	if err != nil {
		return err
	}
	s.WarnOfScripts(opts.Warn)
	scale, _, _ := s.Raster()
	var areas []string // back to front
	add := func(id, kind string, link *diagram.Link, title string, points ...geom.Point) {
		var coords []string
		for _, p := range points {
			p = s.PlaceOnPage(p, scale)
			coords = append(coords, scene.Number(p.X, 0), scene.Number(p.Y, 0))
		}
		area := `<area shape="` + kind + `"`
		for _, a := range [4][2]string{{"id", id}, {"href", link.URL}, {"target", link.Target}, {"title", cmp.Or(link.Tooltip, title)}} {
			if a[1] != "" {
				area += " " + a[0] + `="` + scene.EscapeXML(a[1]) + `"`
			}
		}
		areas = append(areas, area+` alt="" coords="`+strings.Join(coords, ",")+`"/>`+"\n")
	}
	addBox := func(id string, link *diagram.Link, title string, box geom.Rect) {
		add(id, "rect", link, title, geom.Point{X: box.Min.X, Y: box.Max.Y}, geom.Point{X: box.Max.X, Y: box.Min.Y})
	}
	if s.Link != nil {
		addBox("graph0", s.Link, "", s.Box)
	}
	for e := range s.Elements() {
		if e.Hidden {
			continue
		}
		id, _ := e.Name()
		if e.Link != nil {
			for i, spot := range e.Hotspots() {
				if i == 0 && e.Kind != scene.Edge && e.Figure.Kind == diagram.ShapeRectangle {
					addBox(id, e.Link, e.Tooltip(), e.Figure.Box)
				} else if i == 0 {
					add(id, "poly", e.Link, e.Tooltip(), spot...)
				} else {
					add("", "poly", e.Link, e.Tooltip(), spot...)
				}
			}
		}
		for i, area := range e.Areas {
			addBox(id+"_"+strconv.Itoa(i), area.Link, "", area.Box)
		}
	}
	// Sphinx gives a map with Graphviz's name for a nameless graph a unique one.
	name := scene.EscapeXML(cmp.Or(d.Name, "%3"))
	out := bufio.NewWriter(w)
	out.WriteString(`<map id="` + name + `" name="` + name + `">` + "\n")
	for _, area := range slices.Backward(areas) { // a browser takes the first that is hit
		out.WriteString(area)
	}
	out.WriteString("</map>\n")
	return out.Flush()
}
