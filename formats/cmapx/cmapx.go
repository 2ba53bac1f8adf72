// Package cmapx writes the image map that goes with a diagram's PNG, for browsers or for web servers.
package cmapx

import (
	"bufio"
	"cmp"
	"io"
	"net/url"
	"strings"
	"unicode"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/words"
)

// Options adjust [Encode].
type Options struct {
	// Fonts are the font files with which the nodes were sized.
	Fonts [][]byte
	// ServerSide writes a map for Apache's mod_imagemap, as Graphviz's -Timap does, in place of HTML.
	ServerSide bool
	// NoPolygons uses rectangles only, and so leaves out the lines of edges.
	NoPolygons bool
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
	out, areas := bufio.NewWriter(w), areasOf(s, opts.NoPolygons)
	if opts.ServerSide {
		writeServerMap(out, areas)
	} else {
		// Sphinx gives a map with Graphviz's name for a nameless graph a unique one.
		writeHTML(out, cmp.Or(d.Name, "%3"), areas)
	}
	return out.Flush()
}

func writeHTML(out *bufio.Writer, name string, areas []area) {
	name = words.EscapeXML(name)
	out.WriteString(`<map id="` + name + `" name="` + name + `">` + "\n")
	for _, a := range areas {
		out.WriteString(`<area shape="` + a.shape + `"`)
		for _, attribute := range [...][2]string{{"id", a.id}, {"href", a.URL}, {"target", a.Target}, {"title", a.Tooltip}} {
			if attribute[1] != "" {
				out.WriteString(" " + attribute[0] + `="` + words.EscapeXML(attribute[1]) + `"`)
			}
		}
		out.WriteString(` alt="" coords="` + spellPixels(a.pixels, ",") + `"/>` + "\n")
	}
	out.WriteString("</map>\n")
}

func writeServerMap(out *bufio.Writer, areas []area) {
	out.WriteString("base referer\n")
	for _, a := range areas {
		switch {
		case a.URL == "":
		case a.isPage:
			out.WriteString("default " + oneWord(a.URL) + "\n")
		default:
			out.WriteString(a.shape + " " + oneWord(a.URL) + " " + spellPixels(a.pixels, " ") + "\n")
		}
	}
}

// oneWord escapes what would end a URL's field or line.
func oneWord(address string) string {
	var word strings.Builder
	for _, r := range address {
		if unicode.IsSpace(r) || unicode.IsControl(r) || r == '"' {
			word.WriteString(url.PathEscape(string(r)))
		} else {
			word.WriteRune(r)
		}
	}
	return word.String()
}

func spellPixels(pixels []geom.Point, separator string) string {
	pairs := make([]string, len(pixels))
	for i, p := range pixels {
		pairs[i] = scene.Number(p.X, 0) + "," + scene.Number(p.Y, 0)
	}
	return strings.Join(pairs, separator)
}
