package picture

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"icconv/geom"
	"icconv/internal/input/textenc"
	"icconv/internal/limits"
	"icconv/internal/words"
)

const (
	svgSpace   = "http://www.w3.org/2000/svg"
	xlinkSpace = "http://www.w3.org/1999/xlink"
	// mostElements counts each copy that a use element makes.
	mostElements = 200_000
)

var (
	errUnknownFormat = errors.New("it is not PNG, JPEG, GIF or SVG")
	errTooIntricate  = fmt.Errorf("it passes the limit of %d elements or %d levels", mostElements, limits.Depth)
)

// An element is a tag of an SVG image or, without a name, a text.
type element struct {
	name, text string
	attrs      [][2]string
	children   []*element
}

func (e *element) get(name string) string {
	for _, a := range e.attrs {
		if a[0] == name {
			return a[1]
		}
	}
	return ""
}

// walk visits e and all that is in it, in the order of the text.
func (e *element) walk(visit func(*element)) {
	visit(e)
	for _, child := range e.children {
		child.walk(visit)
	}
}

func (e *element) byID() map[string]*element {
	ids := map[string]*element{}
	e.walk(func(e *element) {
		if id := e.get("id"); id != "" && ids["#"+id] == nil {
			ids["#"+id] = e
		}
	})
	return ids
}

// staticElements only draw. Scripts, animations, foreign objects and whatever SVG adds later are not among them.
var staticElements = strings.Fields(`svg g defs symbol use switch style image path rect circle ellipse line polyline polygon
	text tspan textPath linearGradient radialGradient stop pattern clipPath mask marker filter feBlend feColorMatrix
	feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting feDisplacementMap feDistantLight feDropShadow feFlood
	feFuncA feFuncB feFuncG feFuncR feGaussianBlur feMerge feMergeNode feMorphology feOffset fePointLight feSpecularLighting
	feSpotLight feTile feTurbulence`)

func openSVG(data []byte) (*Picture, error) {
	text, _, err := textenc.Decode(data, "")
	if err != nil || !bytes.Contains(text, []byte("svg")) {
		return nil, errUnknownFormat
	}
	root, err := parseSVG(text)
	if err != nil {
		return nil, err
	}
	if budget := mostElements; !withinBudget(root, root.byID(), &budget, 0) {
		return nil, errTooIntricate
	}
	size := ownSize(root)
	if !(size.W > 0 && size.H > 0 && size.W <= limits.Length && size.H <= limits.Length) {
		return nil, errors.New("it states no usable size")
	}
	// With a view box and no proportions to keep, the drawing fills whatever box it is given, as pixels do.
	view := viewBox(root, geom.Size{W: size.W / pointsPerPixel, H: size.H / pointsPerPixel})
	root.attrs = slices.DeleteFunc(root.attrs, func(a [2]string) bool {
		return slices.Contains([]string{"width", "height", "viewBox", "preserveAspectRatio", "x", "y"}, a[0])
	})
	// librsvg turns an embedded image into pixels at its stated size, which would blur a small icon.
	const sharpSide = 400
	zoom := max(1, sharpSide/max(size.W, size.H))
	root.attrs = append(root.attrs, [2]string{"xmlns", svgSpace}, [2]string{"xmlns:xlink", xlinkSpace},
		[2]string{"width", fmt.Sprintf("%.6gpt", zoom*size.W)}, [2]string{"height", fmt.Sprintf("%.6gpt", zoom*size.H)},
		[2]string{"viewBox", fmt.Sprintf("%.8g %.8g %.8g %.8g", view.Min.X, view.Min.Y, view.Size().W, view.Size().H)},
		[2]string{"preserveAspectRatio", "none"})
	var out bytes.Buffer
	root.write(&out)
	return &Picture{Format: SVG, Size: size, Data: out.Bytes(), drawing: root}, nil
}

// Illustrator declares its namespaces as entities.
var entityPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<!ENTITY\s+([\w.-]+)\s+"([^"<&%]{0,1000})"`) })

// parseSVG keeps the static elements, and of their attributes those that neither run anything nor load anything.
func parseSVG(text []byte) (*element, error) {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.Strict, decoder.Entity = false, map[string]string{}
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	references := bytes.Count(text, []byte("&"))
	open := []*element{{}}
	for count := 0; ; count++ {
		token, err := decoder.Token()
		if err != nil && len(open) == 1 {
			return nil, errUnknownFormat
		} else if err != nil {
			return nil, fmt.Errorf("it is damaged: %w", err)
		} else if count > 4*mostElements || len(open) > limits.Depth {
			return nil, errTooIntricate
		}
		parent := open[len(open)-1]
		switch t := token.(type) {
		case xml.Directive:
			for _, match := range entityPattern().FindAllSubmatch(t, -1) {
				if len(match[2])*references <= MostBytes {
					decoder.Entity[string(match[1])] = string(match[2])
				}
			}
		case xml.CharData:
			parent.addText(string(t))
		case xml.StartElement:
			if len(open) == 1 && t.Name.Local != "svg" {
				return nil, errUnknownFormat
			}
			if e := staticElement(t); e != nil {
				parent.children, open = append(parent.children, e), append(open, e)
			} else if err := decoder.Skip(); err != nil {
				return nil, fmt.Errorf("it is damaged: %w", err)
			}
		case xml.EndElement:
			if parent.name == "style" {
				parent.text = selfContainedRules(parent.text)
			}
			open = open[:len(open)-1]
			if len(open) == 1 {
				return parent, nil
			}
		}
	}
}

func (e *element) addText(text string) {
	const longestStylesheet = 1 << 20
	switch {
	case e.name == "style" && len(e.text) < longestStylesheet && strings.TrimSpace(text) != "":
		e.text += text
	case e.name == "text" || e.name == "tspan" || e.name == "textPath":
		e.children = append(e.children, &element{text: text})
	}
}

// staticElement returns nil for a tag that is to be dropped with its content.
func staticElement(t xml.StartElement) *element {
	e := &element{name: t.Name.Local}
	if e.name == "a" {
		e.name = "g"
	}
	if t.Name.Space != svgSpace && t.Name.Space != "" || !slices.Contains(staticElements, e.name) {
		return nil
	}
	const mostAttrs = 200
	for _, a := range t.Attr[:min(len(t.Attr), mostAttrs)] {
		name, value := a.Name.Local, a.Value
		switch {
		case name == "href":
			name, value = "xlink:href", strings.TrimSpace(value)
			if !strings.HasPrefix(value, "#") && (e.name != "image" || inlineRaster(value) == nil) {
				continue
			}
		case name == "space" && e.name != "style":
			name = "xml:space"
		case a.Name.Space != "", name == "xmlns", strings.Contains(name, ":"), strings.HasPrefix(strings.ToLower(name), "on"):
			continue
		case name == "style":
			value = strings.Join(slices.DeleteFunc(strings.Split(value, ";"), refersOutside), ";")
		case refersOutside(value):
			continue
		}
		if value != "" && e.get(name) == "" {
			e.attrs = append(e.attrs, [2]string{name, value})
		}
	}
	return e
}

// refersOutside reports whether a piece of CSS might load or run something. An escape could hide that.
func refersOutside(css string) bool {
	if !strings.ContainsAny(css, `(@\:`) {
		return false
	}
	css = strings.Map(func(r rune) rune {
		if r <= ' ' || r == '"' || r == '\'' {
			return -1
		}
		return r
	}, strings.ToLower(css))
	return strings.ContainsAny(css, `@\`) || strings.Count(css, "url(") != strings.Count(css, "url(#") ||
		slices.ContainsFunc([]string{"script:", "image-set(", "image(", "src(", "expression("}, func(word string) bool { return strings.Contains(css, word) })
}

func selfContainedRules(css string) string {
	return strings.Join(slices.DeleteFunc(strings.SplitAfter(css, "}"), refersOutside), "")
}

// inlineRaster returns the PNG, JPEG or GIF image in a data URL, or nil.
func inlineRaster(url string) *Picture {
	for _, format := range [...]Format{PNG, JPEG, GIF} {
		encoded, found := strings.CutPrefix(url, "data:"+string(format)+";base64,")
		if !found {
			continue
		}
		data, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(encoded), ""))
		if p, notRaster := openRaster(data); err == nil && notRaster == nil {
			return p
		}
	}
	return nil
}

func withinBudget(e *element, ids map[string]*element, budget *int, depth int) bool {
	*budget--
	if *budget < 0 || depth > limits.Depth {
		return false
	}
	if used := ids[e.get("xlink:href")]; e.name == "use" && used != nil && !withinBudget(used, ids, budget, depth+1) {
		return false
	}
	return !slices.ContainsFunc(e.children, func(child *element) bool { return !withinBudget(child, ids, budget, depth+1) })
}

func (e *element) write(out *bytes.Buffer) {
	if e.name == "" {
		out.WriteString(words.EscapeXML(e.text))
		return
	}
	out.WriteString("<" + e.name)
	for _, a := range e.attrs {
		out.WriteString(" " + a[0] + `="` + words.EscapeXML(a[1]) + `"`)
	}
	out.WriteString(">" + words.EscapeXML(e.text))
	for _, child := range e.children {
		child.write(out)
	}
	out.WriteString("</" + e.name + ">")
}

// ownSize takes a side that is not stated from the view box.
func ownSize(root *element) geom.Size {
	w, h := length(root.get("width"), 0), length(root.get("height"), 0)
	if view := numbers(root.get("viewBox")); len(view) == 4 {
		switch {
		case w <= 0 && h <= 0:
			w, h = view[2], view[3]
		case w <= 0:
			w = h * view[2] / view[3]
		case h <= 0:
			h = w * view[3] / view[2]
		}
	}
	return geom.Size{W: w * pointsPerPixel, H: h * pointsPerPixel}
}

// viewBox returns the part of e's plane that fills a port of the given size.
func viewBox(e *element, port geom.Size) geom.Rect {
	view := numbers(e.get("viewBox"))
	if len(view) != 4 || !(view[2] > 0 && view[3] > 0) {
		return geom.Rect{Max: geom.Point{X: port.W, Y: port.H}}
	}
	box := geom.Rect{Min: geom.Point{X: view[0], Y: view[1]}, Max: geom.Point{X: view[0] + view[2], Y: view[1] + view[3]}}
	if e.get("preserveAspectRatio") == "none" {
		return box
	}
	unit := max(view[2]/port.W, view[3]/port.H)
	return geom.RectAround(box.Centre(), geom.Size{W: port.W * unit, H: port.H * unit})
}

// length returns a length in pixels, or 0. A percentage is of whole.
func length(text string, whole float64) float64 {
	text = strings.TrimSpace(text)
	digits := strings.TrimRight(text, "%abcdefghijklmnopqrstuvwxyz")
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil || !(value > -limits.Length && value < limits.Length) {
		return 0
	}
	switch text[len(digits):] {
	case "%":
		return value * whole / 100
	case "pt":
		return value * 96 / 72
	case "pc", "em", "rem":
		return value * 16
	case "in":
		return value * 96
	case "cm":
		return value * 96 / 2.54
	case "mm":
		return value * 96 / 25.4
	}
	return value
}
