package ipe

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/formats/internal/naming"
	"icconv/geom"
	"icconv/internal/render/scene"
)

// Ipe's usual names, so that its menus and the user's own sheets apply.
var (
	namedColours = naming.Table[diagram.Color]{
		{"black", diagram.RGB(0, 0, 0)}, {"white", diagram.RGB(255, 255, 255)}, {"red", diagram.RGB(255, 0, 0)},
		{"green", diagram.RGB(0, 255, 0)}, {"blue", diagram.RGB(0, 0, 255)}, {"yellow", diagram.RGB(255, 255, 0)},
		{"orange", diagram.RGB(255, 165, 0)}, {"gold", diagram.RGB(255, 215, 0)}, {"purple", diagram.RGB(160, 32, 240)},
		{"gray", diagram.RGB(190, 190, 190)}, {"darkgray", diagram.RGB(169, 169, 169)}, {"lightgray", diagram.RGB(211, 211, 211)},
		{"pink", diagram.RGB(255, 192, 203)}, {"lightblue", diagram.RGB(173, 216, 230)}, {"darkgreen", diagram.RGB(0, 100, 0)},
	}
	namedPens   = naming.Table[float64]{{"normal", 0.4}, {"heavier", 0.8}, {"fat", 1.2}, {"ultrafat", 2}}
	namedDashes = naming.Table[diagram.Dash]{{"dashed", diagram.Dashed}, {"dotted", diagram.Dotted}, {"dash dotted", diagram.DashDotted}}
	namedArrows = naming.Table[diagram.Arrow]{{"normal", diagram.ArrowNormal}, {"fnormal", diagram.ArrowHollow}, {"linear", diagram.ArrowVee}}
)

// A sheet defines every name that a figure uses: Ipe drops in silence what has none.
type sheet struct {
	definitions []string
	defined     map[string]bool
}

func (s *sheet) define(kind, name, value string) string {
	if key := kind + " " + name; !s.defined[key] {
		s.defined[key], s.definitions = true, append(s.definitions, fmt.Sprintf(`<%s name="%s" value="%s"/>`, kind, name, value))
	}
	return name
}

func (s *sheet) colour(c diagram.Color) string {
	c.A = 255
	name := namedColours.NameOf(c)
	if name == "black" || name == "white" {
		return name
	} else if name == "" {
		name = "rgb" + colors.Hex(c)[1:]
	}
	channel := func(value uint8) string { return scene.Number(float64(value)/255, 3) }
	return s.define("color", name, channel(c.R)+" "+channel(c.G)+" "+channel(c.B))
}

// pen maps the default width, one point, to the nearest of Ipe's usual pens.
func (s *sheet) pen(width float64) string {
	if width == 1 {
		width = 0.8
	}
	name := namedPens.NameOf(width)
	if name == "" {
		name = "pen" + scene.Number(width, 2)
	}
	return s.define("pen", name, scene.Number(width, 2))
}

func (s *sheet) dash(dash diagram.Dash) string {
	var lengths []string
	for _, length := range scene.Dashes(diagram.Pen{Dash: dash}) {
		lengths = append(lengths, scene.Number(length, 2))
	}
	return s.define("dashstyle", namedDashes.NameOf(dash), "["+strings.Join(lengths, " ")+"] 0")
}

func (s *sheet) opacity(alpha uint8) string {
	percent := max(1, (int(alpha)*100+127)/255)
	return s.define("opacity", fmt.Sprintf("%d%%", percent), scene.Number(float64(percent)/100, 2))
}

const symbols = `<symbol name="mark/disk(sx)" transformations="translations">
<path fill="sym-stroke">0.6 0 0 0.6 0 0 e</path>
</symbol>
<symbol name="mark/fdisk(sfx)" transformations="translations">
<group><path fill="sym-stroke">0.6 0 0 0.6 0 0 e</path><path fill="sym-fill">0.4 0 0 0.4 0 0 e</path></group>
</symbol>
<symbol name="arrow/fnormal(spx)">
<path stroke="sym-stroke" fill="white" pen="sym-pen">0 0 m -1 0.35 l -1 -0.35 l h</path>
</symbol>
<symbol name="arrow/linear(spx)">
<path stroke="sym-stroke" pen="sym-pen">-1 0.35 m 0 0 l -1 -0.35 l</path>
</symbol>
`

func (s *sheet) write(out *bufio.Writer, page geom.Size) {
	for _, entry := range namedColours {
		s.colour(entry.Value)
	}
	for _, entry := range namedPens {
		s.pen(entry.Value)
	}
	for _, entry := range namedDashes {
		s.dash(entry.Value)
	}
	slices.Sort(s.definitions)
	size := scene.Number(page.W, 0) + " " + scene.Number(page.H, 0)
	out.WriteString(`<ipestyle name="icconv">` + "\n" + symbols + strings.Join(s.definitions, "\n") + "\n" +
		`<layout paper="` + size + `" origin="0 0" frame="` + size + `" crop="yes"/>` + "\n</ipestyle>\n")
}
