package ipe

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/geom"
	"icconv/internal/render/measure"
)

// The values of Ipe's built-in stylesheet.
const (
	normalPen        = 0.4
	normalSymbolSize = 3
	normalTextSize   = 10
	// markDiameter is that of the disk mark, at symbol size 1.
	markDiameter = 1.2
)

// longestValue is far above any colour or size, which are parsed anew for each object.
const longestValue = 100

// A cascade is what a document's stylesheets define. Later sheets outrank earlier ones.
type cascade struct {
	values map[[2]string]string // by kind and name
	layout *etree.Element
}

func readCascade(root *etree.Element) cascade {
	c := cascade{values: map[[2]string]string{}}
	for sheet := range root.SelectElementsSeq("ipestyle") {
		for e := range sheet.ChildElementsSeq() {
			if value := e.SelectAttrValue("value", ""); len(value) < longestValue {
				c.values[[2]string{e.Tag, e.SelectAttrValue("name", "")}] = value
			}
			if e.Tag == "layout" {
				c.layout = e
			}
		}
	}
	return c
}

// length reads a size that is a number, or a name of the given kind. No name means "normal".
func (c *cascade) length(kind, name string, fallback float64) float64 {
	return length(cmp.Or(c.values[[2]string{kind, cmp.Or(name, "normal")}], name), fallback)
}

func length(text string, fallback float64) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !coords.Finite(value) {
		return fallback
	}
	return measure.Length(value)
}

var fontSizeCommand = regexp.MustCompile(`\\fontsize\{([\d.]+)`)

// textSize returns the size, in points, that a number or a name stands for.
func (c *cascade) textSize(name string) float64 {
	name = cmp.Or(name, "normal")
	size, command := length(name, normalTextSize), c.values[[2]string{"textsize", name}]
	for _, standard := range textSizes {
		if command == standard.command || command == "" && name == standard.name {
			size = standard.points
		}
	}
	if stated := fontSizeCommand.FindStringSubmatch(command); stated != nil {
		size = length(stated[1], size)
	}
	return measure.Length(size * length(c.values[[2]string{"textstretch", name}], 1))
}

func (c *cascade) colour(name string) diagram.Color {
	var channels []uint8
	for field := range strings.FieldsSeq(cmp.Or(c.values[[2]string{"color", name}], name)) {
		if value, err := strconv.ParseFloat(field, 64); err == nil && value >= 0 && value <= 1 {
			channels = append(channels, uint8(math.Round(255*value)))
		}
	}
	if len(channels) == 0 {
		named, _ := namedColours.Lookup(name)
		return named
	}
	return diagram.RGB(channels[0], channels[len(channels)/2], channels[len(channels)-1])
}

// paper returns the sheet of paper in the page's coordinates. It is A4 unless a stylesheet says otherwise.
func (c *cascade) paper() geom.Rect {
	pair := func(name string, p geom.Point) geom.Point {
		if c.layout == nil {
			return p
		}
		if fields := strings.Fields(c.layout.SelectAttrValue(name, "")); len(fields) == 2 {
			return geom.Point{X: length(fields[0], p.X), Y: length(fields[1], p.Y)}
		}
		return p
	}
	origin := pair("origin", geom.Point{})
	return geom.Rect{Min: origin.Scale(-1), Max: pair("paper", geom.Point{X: 595, Y: 842}).Sub(origin)}
}
