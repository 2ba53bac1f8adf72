package colors

import (
	"strconv"
	"strings"

	"icconv/diagram"
)

// LongestList is how many bytes of a colour list are read: enough for two hundred colours.
const LongestList = 4000

// ParseList reads Graphviz's list of colours, such as "red;0.3:blue", in which a colour may state its share.
// One that is left out is black. If any part makes no sense, ok is false and the others are returned.
func ParseList(scheme, text string) (bands []diagram.Band, ok bool) {
	const longestName, mostColours = 100, 200
	if text == "" {
		return nil, true
	}
	ok = true
	for part := range strings.SplitSeq(text[:min(len(text), LongestList)], ":") {
		if len(bands) == mostColours {
			return bands, false
		}
		name, share, weighted := strings.Cut(part, ";")
		band, known := diagram.Band{Color: diagram.RGB(0, 0, 0)}, true
		if name != "" {
			band.Color, known = ParseIn(scheme, name[:min(len(name), longestName)])
		}
		if value, err := strconv.ParseFloat(strings.TrimSpace(share), 64); err == nil && value >= 0 {
			band.Share = min(value, 1)
			if value == 0 {
				continue
			}
		} else if weighted {
			ok = false
		}
		if known {
			bands = append(bands, band)
		}
		ok = ok && known
	}
	return bands, ok
}

// SpellList is the inverse of [ParseList].
func SpellList(bands []diagram.Band) string {
	parts := make([]string, len(bands))
	for i, band := range bands {
		parts[i] = Hex(band.Color)
		if band.Share > 0 {
			parts[i] += ";" + strconv.FormatFloat(band.Share, 'g', 6, 64)
		}
	}
	return strings.Join(parts, ":")
}
