// Package colors reads and writes colours as graph files spell them.
package colors

import (
	_ "embed"
	"encoding/hex"
	"math"
	"strconv"
	"strings"

	"icconv/diagram"
)

// The tables are searched as text, so that they cost nothing at start-up.
var (
	//go:embed names.txt
	names string
	//go:embed brewer.txt
	brewer string
)

// Parse reads #rgb, #rgba, #rrggbb, #rrggbbaa, "H,S,V" or "H,S,V,A" with parts from 0 to 1,
// an X11 or SVG name, "transparent", "none" or "/scheme/name". Where X11 and SVG disagree
// (gray, green, maroon, purple), X11 wins.
func Parse(text string) (diagram.Color, bool) { return ParseIn("", text) }

// ParseIn is like [Parse], but looks a name up first in the given scheme: "x11", "svg", or
// a Brewer scheme such as "blues9", whose colours are named 1, 2, ...
func ParseIn(scheme, text string) (diagram.Color, bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "" {
		return diagram.Color{}, false
	}
	if digits, ok := strings.CutPrefix(text, "#"); ok {
		return fromHex(strings.ReplaceAll(digits, " ", ""))
	}
	if c, ok := fromHSV(text); ok {
		return c, true
	}
	if rest, ok := strings.CutPrefix(text, "/"); ok {
		own, name, qualified := strings.Cut(rest, "/")
		switch {
		case !qualified:
			scheme, text = "", rest
		case own == "":
			text = name
		default:
			scheme, text = own, name
		}
	}
	return named(strings.ToLower(scheme), strings.ReplaceAll(text, " ", ""))
}

// Hex returns #rrggbb for an opaque colour and #rrggbbaa for any other.
func Hex(c diagram.Color) string {
	parts := []byte{c.R, c.G, c.B, c.A}
	if c.A == 255 {
		parts = parts[:3]
	}
	return "#" + hex.EncodeToString(parts)
}

func named(scheme, name string) (diagram.Color, bool) {
	if name == "transparent" || name == "none" || name == "invis" {
		return diagram.Transparent(), true
	}
	if i, err := strconv.Atoi(name); err == nil {
		palette := strings.Fields(row(brewer, scheme))
		if i < 1 || i > len(palette) {
			return diagram.Color{}, false
		}
		return fromHex(palette[i-1])
	}
	if scheme == "svg" {
		if c, ok := fromHex(row(names, "/svg/"+name)); ok {
			return c, true
		}
	}
	return fromHex(row(names, name))
}

// row returns the rest of the table's line that starts with key, or "".
func row(table, key string) string {
	if strings.ContainsAny(key, "\n# ") {
		return ""
	}
	_, rest, _ := strings.Cut(table, "\n"+key+" ")
	line, _, _ := strings.Cut(rest, "\n")
	return strings.TrimSuffix(line, "\r")
}

func fromHex(digits string) (diagram.Color, bool) {
	if len(digits) == 3 || len(digits) == 4 {
		var doubled []byte
		for _, digit := range []byte(digits) {
			doubled = append(doubled, digit, digit)
		}
		digits = string(doubled)
	}
	if len(digits) != 6 && len(digits) != 8 {
		return diagram.Color{}, false
	}
	parts := [4]byte{3: 255}
	if _, err := hex.Decode(parts[:], []byte(digits)); err != nil {
		return diagram.Color{}, false
	}
	return diagram.Color{R: parts[0], G: parts[1], B: parts[2], A: parts[3], Set: true}, true
}

func fromHSV(text string) (diagram.Color, bool) {
	if text[0] != '.' && (text[0] < '0' || text[0] > '9') {
		return diagram.Color{}, false
	}
	fields := strings.Fields(strings.ReplaceAll(text, ",", " "))
	if len(fields) != 3 && len(fields) != 4 {
		return diagram.Color{}, false
	}
	parts := [4]float64{3: 1}
	for i, field := range fields {
		part, err := strconv.ParseFloat(field, 64)
		if err != nil || math.IsNaN(part) {
			return diagram.Color{}, false
		}
		parts[i] = min(max(part, 0), 1)
	}
	hue, saturation, value := parts[0], parts[1], parts[2]
	// Graphviz truncates instead of rounding.
	channel := func(offset float64) uint8 {
		k := math.Mod(offset+hue*6, 6)
		return uint8(255 * (value * (1 - saturation*max(0, min(k, 4-k, 1)))))
	}
	return diagram.Color{R: channel(5), G: channel(3), B: channel(1), A: uint8(255 * parts[3]), Set: true}, true
}
