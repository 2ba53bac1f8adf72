package picture

import (
	"encoding/hex"
	"image/color"
	"maps"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"
)

// properties are an element's presentation, by CSS name.
type properties map[string]string

var (
	inheritedProperties = strings.Fields(`color fill fill-opacity fill-rule clip-rule stroke stroke-opacity stroke-width stroke-dasharray
		stroke-linecap stroke-linejoin visibility font-family font-size font-weight font-style text-anchor marker marker-start marker-mid marker-end`)
	ownProperties = strings.Fields(`display opacity clip-path mask filter stop-color stop-opacity`)

	isInherited = func() map[string]bool {
		inherited := map[string]bool{}
		for _, name := range ownProperties {
			inherited[name] = false
		}
		for _, name := range inheritedProperties {
			inherited[name] = true
		}
		return inherited
	}()
)

// A stylesheet holds the declarations for each simple selector: a tag, a class, both, or an id.
type stylesheet map[string]properties

// readStylesheet also reports whether it understood every selector.
func readStylesheet(root *element) (sheet stylesheet, whole bool) {
	sheet, whole = stylesheet{}, true
	root.walk(func(e *element) {
		if e.name != "style" {
			return
		}
		for rule := range strings.SplitSeq(withoutComments(e.text), "}") {
			selectors, text, found := strings.Cut(rule, "{")
			if !found {
				continue
			}
			declared := properties{}
			declared.declare(text)
			for selector := range strings.SplitSeq(selectors, ",") {
				selector = strings.TrimSpace(selector)
				whole = whole && (len(declared) == 0 || !strings.ContainsAny(selector, " >+~[:"))
				if sheet[selector] == nil {
					sheet[selector] = properties{}
				}
				maps.Copy(sheet[selector], declared)
			}
		}
	})
	return sheet, whole
}

func withoutComments(css string) string {
	var kept strings.Builder
	for css != "" {
		before, rest, _ := strings.Cut(css, "/*")
		kept.WriteString(before)
		_, css, _ = strings.Cut(rest, "*/")
	}
	return kept.String()
}

func (p properties) set(name, value string) {
	const longestValue = 1000 // each descendant reads it again
	value = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(value), "!important"))
	if _, known := isInherited[name]; known && value != "inherit" && len(value) <= longestValue {
		p[name] = value
	}
}

func (p properties) declare(declarations string) {
	for declaration := range strings.SplitSeq(declarations, ";") {
		name, value, _ := strings.Cut(declaration, ":")
		p.set(strings.TrimSpace(name), value)
	}
}

// cascade returns an element's properties, given those of its parent.
func (sheet stylesheet) cascade(e *element, parent properties) properties {
	p := properties{}
	for name, value := range parent {
		if isInherited[name] {
			p[name] = value
		}
	}
	for _, a := range e.attrs {
		p.set(a[0], a[1])
	}
	maps.Copy(p, sheet["*"])
	maps.Copy(p, sheet[e.name])
	for _, tag := range [2]string{"", e.name} {
		for class := range strings.FieldsSeq(e.get("class")) {
			maps.Copy(p, sheet[tag+"."+class])
		}
	}
	maps.Copy(p, sheet["#"+e.get("id")])
	p.declare(e.get("style"))
	if size := p["font-size"]; size != parent["font-size"] && strings.HasSuffix(size, "em") {
		p["font-size"] = strconv.FormatFloat(length(size, 0)/usualFontSize*parent.fontSize(), 'f', -1, 64)
	}
	return p
}

const usualFontSize = 16

func (p properties) fontSize() float64 {
	if size := length(p["font-size"], usualFontSize); size > 0 {
		return size
	}
	return usualFontSize
}

// opacity returns a share from 0 to 1, which is 1 if it is not stated.
func (p properties) opacity(name string) float64 {
	if p[name] == "" {
		return 1
	}
	return min(max(length(p[name], 1), 0), 1)
}

// reference returns the "#id" in a value such as url(#id), or "".
func reference(value string) string {
	rest, found := strings.CutPrefix(value, "url(")
	if !found {
		return ""
	}
	id, _, _ := strings.Cut(rest, ")")
	return strings.Trim(id, `"' `)
}

// colour reads a name, a hexadecimal colour or rgb(). Anything else is black, and not known.
func (p properties) colour(text string, opacity float64) (c color.NRGBA, known bool) {
	text = strings.ToLower(text)
	if text == "currentcolor" {
		text = strings.ToLower(p["color"])
	}
	parts := []byte{0, 0, 0, 255}
	named, known := colornames.Map[text]
	switch digits, isHex := strings.CutPrefix(text, "#"); {
	case known:
		parts = []byte{named.R, named.G, named.B, 255}
	case text == "" || text == "currentcolor":
		known = true
	case text == "none" || text == "transparent":
		parts[3], known = 0, true
	case isHex:
		if len(digits) <= 4 {
			var doubled []byte
			for _, digit := range []byte(digits) {
				doubled = append(doubled, digit, digit)
			}
			digits = string(doubled)
		}
		decoded, err := hex.DecodeString(digits)
		known = err == nil
		copy(parts, decoded)
	case strings.HasPrefix(text, "rgb"):
		fields := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("rgba(), /", r) })
		for i, field := range fields[:min(len(fields), 4)] {
			value := length(field, 255)
			if i == 3 {
				value = 255 * length(field, 1)
			}
			parts[i] = uint8(min(max(value, 0), 255) + 0.5)
		}
		known = true
	}
	return color.NRGBA{parts[0], parts[1], parts[2], uint8(float64(parts[3])*opacity + 0.5)}, known
}
