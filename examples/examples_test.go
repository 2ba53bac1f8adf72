package examples

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"icconv/internal/testenv"
)

// built makes an example with the real programs, in a copy of its folder.
func built(t *testing.T, example string, needs ...string) *machine {
	m := newMachine(t, append(needs, "make")...)
	if err := os.CopyFS(m.folder, os.DirFS(example)); err != nil {
		t.Fatal(err)
	}
	m.run("make", "-B")
	return m
}

func TestMakeExample(t *testing.T) {
	m := built(t, "make")
	m.holds("build/services.svg", `class="node"`)
	m.holds("build/order.pdf", "%PDF")
	m.holds("build/order.png", "PNG")
}

func TestSphinxExample(t *testing.T) {
	m := built(t, "sphinx", "sphinx-build")
	m.holds("build/index.html", `href="#classes"`)
	m.holds("build/_images/inheritance-*.png", "PNG")
}

func TestLaTeXExample(t *testing.T) {
	m := built(t, "latex", "ipetoipe", "pdflatex")
	m.holds("build/k5.ipe", "$v_1$")
	m.holds("build/paper.pdf", "%PDF")
}

func TestYEdExample(t *testing.T) {
	m := built(t, "yed")
	m.holds("build/network.graphml", `<data key="d2">4</data>`)
	m.holds("build/before.png", "PNG")
}

func TestDoxygenExample(t *testing.T) {
	m := built(t, "doxygen", "doxygen", "pdftotext")
	m.holds("build/html/classKite__coll__graph.png", "PNG")
	m.matches("build/html/classKite.html", `<area shape="rect" href="classCircle.html"[^>]* coords="\d+,\d+,\d+,\d+"`)
	m.matches("build/latex/classKite.tex", `\\includegraphics\[(width|height)=[1-9]\d+pt\]\{classKite__coll__graph\}`)
	m.contains(m.run("pdftotext", "build/latex/classKite__coll__graph.pdf", "-"), "Kite", "Polygon", "Circle", "incircle", "corners")

	m.write("Other", "@INCLUDE = Doxyfile\nOUTPUT_DIRECTORY = other\nDOT_IMAGE_FORMAT = svg\nINTERACTIVE_SVG = YES\nUML_LOOK = YES\nUSE_PDFLATEX = NO\n")
	m.run("doxygen", "Other")
	m.holds("other/html/classKite__coll__graph*.svg", `xlink:href="classCircle.html"`, ">+ area()<")
	m.matches("other/latex/classKite.tex", `\\includegraphics\[(width|height)=[1-9]\d+pt\]\{classKite__coll__graph\}`)
	m.holds("other/latex/classKite__coll__graph.eps", "(Polygon)")
}

func TestPlantUMLExample(t *testing.T) {
	m := built(t, "plantuml", "plantuml")
	m.holds("build/library.svg", ">catalogue<", ">printed as<", ">borrows<", ">sponsors<", ">many<")
	for _, link := range []string{"Book[^\"]*Copy", "Lendable[^\"]*Copy", "Member[^\"]*Copy", "Member[^\"]*Member"} {
		m.matches("build/library.svg", `<path d="M[\d.,]+ C[^"]+"[^>]* id="`+link)
	}
}

func TestPydotUnderOurOwnName(t *testing.T) {
	m := newMachine(t)
	m.contains(m.run(testenv.Python(t, "pydot"), "-c",
		`import pydot; print(pydot.graph_from_edges([("a", "b")]).create(prog="icconv", format="svg").decode())`), "<title>a--b</title>")
}

// PlantUML takes a rounded box and an arrow's direction from the points of our SVG, in their order.
func TestPlantUMLStates(t *testing.T) {
	m := newMachine(t, "plantuml")
	m.write("lamp.puml", "@startuml\nstate Off\nOff --> On : switch\n@enduml\n")
	m.run("env", "GRAPHVIZ_DOT="+filepath.Join(programs, "dot"), "plantuml", "-tsvg", "lamp.puml")
	m.holds("lamp.svg", ">Off<", ">On<", ">switch<")
	_, arrow, _ := strings.Cut(m.read("lamp.svg"), ` points="`)
	var tip, wing, notch [2]float64
	fmt.Sscanf(arrow, "%g,%g,%g,%g,%g,%g", &tip[0], &tip[1], &wing[0], &wing[1], &notch[0], &notch[1])
	if math.Abs(tip[0]-notch[0]) > 0.5 || tip[1] <= notch[1] {
		t.Errorf("the arrow does not point down: %.80s", arrow)
	}
}
