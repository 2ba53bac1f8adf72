package ipe

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/colors"
	"icconv/formats/internal/naming"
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

// textSizes are LaTeX's sizes in a ten-point document, under Ipe's names.
var textSizes = []struct {
	name, command string
	points        float64
}{
	{"tiny", `\tiny`, 5}, {"script", `\scriptsize`, 7}, {"footnote", `\footnotesize`, 8}, {"small", `\small`, 9},
	{"normal", `\normalsize`, normalTextSize}, {"large", `\large`, 12}, {"Large", `\Large`, 14.4}, {"LARGE", `\LARGE`, 17.28},
	{"huge", `\huge`, 20.74}, {"Huge", `\Huge`, 24.88},
}

// sheetName is that of our stylesheet, and starts those of the sheets that we add to a document.
const sheetName = "icconv"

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

// textSize takes LaTeX's nearest size, since its fonts come in no others, unless that is far off.
func (s *sheet) textSize(points float64) string {
	const mostError = 0.17 // half of the widest step between LaTeX's sizes, as a logarithm
	best := textSizes[0]
	miss := func(size float64) float64 { return math.Abs(math.Log(size / points)) }
	for _, size := range textSizes {
		if miss(size.points) < miss(best.points) {
			best = size
		}
	}
	if miss(best.points) <= mostError {
		return s.define("textsize", best.name, best.command)
	}
	const leading = 1.2
	size := scene.Number(points, 1)
	return s.define("textsize", "size"+size, `\fontsize{`+size+"}{"+scene.Number(leading*points, 1)+`}\selectfont`)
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

// spell returns the stylesheet, with further markup at its end.
func (s *sheet) spell(more string) string {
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
	return `<ipestyle name="` + sheetName + `">` + "\n" + symbols + strings.Join(s.definitions, "\n") + "\n" + more + "</ipestyle>\n"
}
