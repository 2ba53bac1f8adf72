package examples

import (
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"runtime/pprof"
	"strings"
	"testing"

	"icconv/internal/testenv"
)

const orders = `digraph orders {
	label="Order flow";
	subgraph cluster_shop { label=Shop; cart [shape=box, URL="cart.html"]; stock [shape=record, label="<open> open|held"] }
	{ rank=same; bank; mail }
	cart -> stock:open [label=reserve];
	cart -> bank [label=pay, style=dashed];
	bank -> mail [dir=both, headlabel=receipt];
}`

func (m *machine) python(module, script string) string {
	m.Helper()
	return m.run(testenv.Python(m.T, module), "-c", script)
}

func TestPyreverse(t *testing.T) {
	m := newMachine(t, "pyreverse")
	m.write("zoo.py", "class Animal:\n    legs: int = 4\n    def feed(self, food: str) -> None: ...\n\nclass Bird(Animal):\n    def fly(self) -> None: ...\n")
	m.run("pyreverse", "-o", "svg", "zoo.py")
	m.holds("classes.svg", ">Animal<", ">legs : int<", ">feed(food: str): None<", "<title>zoo.Bird-&gt;zoo.Animal</title>")
	if stray := regexp.MustCompile(`[{|}][^<>]*</t(ext|span)>`).FindString(m.read("classes.svg")); stray != "" {
		t.Errorf("a record's syntax is shown: %s", stray)
	}
	m.run("pyreverse", "-o", "png", "zoo.py")
	m.holds("classes.png", "PNG")
}

func TestPythonGraphviz(t *testing.T) {
	m := newMachine(t, "pdftotext")
	m.python("graphviz", `
import graphviz, json
assert graphviz.version() >= (2, 43), graphviz.version()
g = graphviz.Digraph("greeting")
g.edge("hello", "world", label="to")
assert g.render() == "greeting.gv.pdf"
assert g.render(format="png", renderer="cairo", formatter="gd") == "greeting.gv.gd.cairo.png"
assert "<title>hello-&gt;world</title>" in g._repr_image_svg_xml()
drawn = json.loads(g.pipe(format="json"))
assert [o["name"] for o in drawn["objects"]] == ["hello", "world"]
hello, world = ([float(c) for c in o["pos"].split(",")] for o in drawn["objects"])
assert hello[1] > world[1]
assert [op["text"] for op in drawn["edges"][0]["_ldraw_"] if op["op"] == "T"] == ["to"]

pinned = graphviz.Graph(engine="neato")
pinned.node("a", pos="0,0")
pinned.node("b", pos="144,72")
a, b = (line.split() for line in pinned.pipe(format="plain", neato_no_op=2, encoding="utf-8").splitlines()[1:3])
assert [round(float(b[i]) - float(a[i]), 3) for i in (2, 3)] == [2, 1], (a, b)
`)
	m.contains(m.run("pdftotext", "greeting.gv.pdf", "-"), "hello", "world", "to")
	m.holds("greeting.gv.gd.cairo.png", "PNG")
}

func TestPydot(t *testing.T) {
	m := newMachine(t, "ps2pdf", "pdftotext")
	m.write("orders.dot", orders)
	m.python("pydot", `
import pydot
graph, = pydot.graph_from_dot_file("orders.dot")
open("orders.ps", "wb").write(graph.create())
drawn, = pydot.graph_from_dot_data(graph.create_dot().decode())
assert drawn.get_node("graph")[0].get("bb").startswith('"0,0,')
assert len(drawn.get_edges()) == 3 and all(edge.get_pos() for edge in drawn.get_edges())
`)
	m.run("ps2pdf", "orders.ps")
	m.contains(m.run("pdftotext", "orders.pdf", "-"), "Order flow", "Shop", "reserve", "held", "receipt")
}

func TestNetworkX(t *testing.T) {
	testenv.Python(t, "pydot")
	newMachine(t).python("networkx", `
import networkx as nx
tree = nx.balanced_tree(2, 2, create_using=nx.DiGraph)
places = nx.nx_pydot.pydot_layout(tree, prog="dot")
assert all(places[u][1] > places[v][1] for u, v in tree.edges), places
assert len(set(nx.nx_pydot.graphviz_layout(nx.cycle_graph(6)).values())) == 6
`)
}

func TestDiagramsPackageShowsItsIcons(t *testing.T) {
	m := newMachine(t)
	m.python("diagrams", `
from diagrams import Cluster, Diagram
from diagrams.aws.compute import EC2
from diagrams.aws.database import RDS
with Diagram("web", show=False, outformat=["png", "svg"]):
    with Cluster("workers"):
        workers = [EC2("one"), EC2("two")]
    workers >> RDS("store")
`)
	if icons := strings.Count(m.read("web.svg"), "<image "); icons != 3 {
		t.Errorf("the SVG has %d icons", icons)
	}
	if share := orangeShare(t, m.read("web.png")); share < 0.01 {
		t.Errorf("only %.2g of the PNG has the colour of the workers' icon", share)
	}
}

func TestXDotViewer(t *testing.T) {
	m := newMachine(t, "xdot", "xvfb-run", "xauth")
	m.write("orders.dot", orders)
	texts := m.run("xvfb-run", "-a", testenv.Python(t, "cairo"), "-c", `
import cairo, xdot
viewer = xdot.DotWidget()
viewer.error_dialog = exit
assert viewer.set_dotcode(open("orders.dot", "rb").read())
graph = viewer.graph
assert (len(graph.nodes), len(graph.edges)) == (4, 3)
cart, = (node for node in graph.nodes if node.id == b"cart")
assert graph.get_url(cart.x, cart.y).url == "cart.html"
graph.draw(cairo.Context(cairo.ImageSurface(cairo.FORMAT_RGB24, 400, 400)))
for part in [graph] + graph.nodes + graph.edges:
    for shape in part.shapes:
        if hasattr(shape, "t"):
            assert 0 < shape.x < graph.width and 0 < shape.y < graph.height
            print(shape.t)
`)
	m.contains(texts, "Order flow\n", "Shop\n", "open\n", "held\n", "reserve\n", "receipt\n")
}

func TestDot2TeX(t *testing.T) {
	m := newMachine(t, "dot2tex", "pdflatex", "pdftotext")
	testenv.LaTeX(t, "tikz")
	m.write("orders.dot", orders)
	for _, flavour := range []string{"pgf", "tikz"} {
		m.run("dot2tex", "-f", flavour, "-o", flavour+".tex", "orders.dot")
		tex := m.read(flavour + ".tex")
		if edges := strings.Count(tex, `\draw [`); edges != 3 || strings.Contains(tex, `\filldraw`) {
			t.Errorf("%s has %d edges, or paints the background over the cluster:\n%s", flavour, edges, tex)
		}
		m.run("pdflatex", "-interaction=nonstopmode", flavour+".tex")
		m.contains(m.run("pdftotext", flavour+".pdf", "-"), "Shop", "cart", "reserve", "pay", "receipt")
	}
}

func TestPprof(t *testing.T) {
	m := newMachine(t, "go", "ps2pdf", "pdftotext")
	profile, err := os.Create(filepath.Join(m.folder, "profile"))
	if err != nil {
		t.Fatal(err)
	}
	defer profile.Close()
	if err := pprof.Lookup("goroutine").WriteTo(profile, 0); err != nil {
		t.Fatal(err)
	}
	for _, format := range []string{"svg", "ps", "gif"} {
		m.run("go", "tool", "pprof", "-"+format, "-output", "calls."+format, "profile")
	}
	// pprof wraps the graph in a group of its own, for panning.
	m.holds("calls.svg", ">TestPprof<", `<g id="viewport"`, `<svg width="100%" height="100%"`)
	m.holds("calls.gif", "GIF89a")
	m.run("ps2pdf", "calls.ps")
	m.contains(m.run("pdftotext", "calls.pdf", "-"), "TestPprof", "tRunner")
}

func orangeShare(t *testing.T, file string) float64 {
	picture, err := png.Decode(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	size, orange := picture.Bounds().Size(), 0
	for i := range size.X * size.Y {
		if r, g, b, _ := picture.At(i%size.X, i/size.X).RGBA(); r > 0xc000 && g < 0xa000 && b < 0x4000 {
			orange++
		}
	}
	return float64(orange) / float64(size.X*size.Y)
}
