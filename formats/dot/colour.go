package dot

import (
	"cmp"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
)

// A paintKey is all that decides what a colour attribute paints.
type paintKey struct {
	value, scheme string
	kind          diagram.BlendKind
	angle         float64
}

// A paint is a colour or a list of them.
type paint struct {
	colour diagram.Color  // the first
	blend  *diagram.Blend // nil for a single colour
}

// paint reads a colour list once for each spelling, so that elements can share their styles.
func (in *interpreter) paint(a attrs, name string, kind diagram.BlendKind) paint {
	at := a.find(name)
	if at.value == "" {
		return paint{}
	}
	key := paintKey{value: at.value[:min(len(at.value), colors.LongestList)], scheme: a.get("colorscheme"), kind: kind}
	if kind <= diagram.Radial && strings.Contains(key.value, ":") {
		key.angle = in.signed(a.find("gradientangle"))
	}
	p, known := in.paints[key]
	if known {
		return p
	}
	bands, ok := colors.ParseList(key.scheme, key.value)
	if !ok {
		in.ignore(at, "it is not a known colour")
	}
	if len(bands) > 0 {
		p.colour = bands[0].Color
	}
	if len(bands) > 1 {
		p.blend = &diagram.Blend{Kind: kind, Bands: bands, Angle: key.angle}
	}
	in.paints[key] = p
	return p
}

// colour returns the first colour of a list, or the zero colour.
func (in *interpreter) colour(a attrs, name string) diagram.Color {
	return in.paint(a, name, diagram.Parallel).colour
}

// fill returns the first of the named attributes that holds a colour.
func (in *interpreter) fill(a attrs, kind diagram.BlendKind, names ...string) (p paint) {
	for _, name := range names {
		p = cmp.Or(p, in.paint(a, name, kind))
	}
	return p
}

// signed returns a number that may be negative, or 0.
func (in *interpreter) signed(a attr) float64 {
	const most = 1e6
	if a.value == "" {
		return 0
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(a.value), 64)
	if err != nil || !(value >= -most && value <= most) {
		in.ignore(a, "it is not a number")
		return 0
	}
	return value
}
