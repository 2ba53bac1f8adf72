package graphml_test

import (
	"fmt"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

func plain(keys, body string) string {
	return `<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">` + keys +
		`<graph edgedefault="directed">` + body + `</graph></graphml>`
}

func declared(domain, name, kind string) string {
	return fmt.Sprintf(`<key id="k%s" for=%q attr.name=%q attr.type=%q/>`, name, domain, name, kind)
}

const graphicsKeys = `<key id="n" for="node" yfiles.type="nodegraphics"/><key id="e" for="edge" yfiles.type="edgegraphics"/>
<key id="r" for="graphml" yfiles.type="resources"/>`

func box(id string, x, y, w, h float64) string {
	return fmt.Sprintf(`<node id=%q><data key="n"><y:ShapeNode><y:Geometry x="%g" y="%g" width="%g" height="%g"/><y:NodeLabel>%[1]s</y:NodeLabel></y:ShapeNode></data></node>`, id, x, y, w, h)
}

var drawing = plain(graphicsKeys, box("a", 0, 0, 60, 30)+box("b", 200, 100, 60, 30)+`
<node id="c"><data key="n"><y:ShapeNode><y:Geometry x="0" y="200" width="60" height="30"/><y:NodeLabel>&lt;html&gt;&lt;b&gt;C</y:NodeLabel></y:ShapeNode></data></node>
<edge source="a" target="b"><data key="e"><y:SplineEdge><y:Path sx="0" sy="0" tx="0" ty="0"/><y:Arrows source="none" target="standard"/>
  <y:EdgeLabel modelName="custom" x="1" y="1" width="30" height="18">goes<y:LabelModel><y:SmartEdgeLabelModel/></y:LabelModel>
    <y:ModelParameter><y:SmartEdgeLabelModelParameter segment="0" ratio="0.5"/></y:ModelParameter>
    <y:PreferredPlacementDescriptor/></y:EdgeLabel></y:SplineEdge></data></edge>
<edge source="b" target="c"/>`)

var swimlanes = plain(graphicsKeys, `<node id="t" yfiles.foldertype="group"><data key="n"><y:TableNode>
<y:Geometry x="0" y="0" width="300" height="230"/>
<y:NodeLabel x="220" y="33" width="20" height="18">Bob<y:ModelParameter><y:ColumnNodeLabelModelParameter id="c1"/></y:ModelParameter></y:NodeLabel>
<y:Table><y:Insets top="30"/><y:Columns><y:Column id="c0" minimumWidth="120" width="160"/><y:Column id="c1" width="140"/></y:Columns>
<y:Rows><y:Row id="r0" height="200"/></y:Rows></y:Table></y:TableNode></data>
<graph edgedefault="directed">`+box("a", 20, 80, 60, 30)+box("b", 200, 150, 60, 30)+`</graph></node>`+box("c", 400, 0, 60, 30)+`
<edge source="a" target="b"/><edge source="b" target="c"/>`)

func TestLabelSpellings(t *testing.T) {
	label, name := declared("node", "label", "string"), declared("node", "name", "string")
	for what, text := range map[string]string{
		"a key in the graph":   plain("", label+`<node id="a"><data key="klabel">Alpha</data></node>`),
		"an undeclared key":    plain("", `<node id="a"><data key="name">Alpha</data></node>`),
		"an empty label":       plain(label+name, `<node id="a"><data key="klabel"/><data key="kname">Alpha</data></node>`),
		"indented":             plain(label, "<node id=\"a\"><data key=\"klabel\">\n    Alpha\n  </data></node>"),
		"indented in graphics": plain(graphicsKeys, strings.Replace(box("a", 0, 0, 60, 30), ">a<", ">\n    Alpha\n  <", 1)),
		"beside xml:id":        plain(label, `<node xml:id="z" id="a"><data key="klabel">Alpha</data></node>`),
	} {
		for _, text := range []string{text, trial.Convert(t, text, "", "graphml")} {
			if n := trial.Read(t, text).Nodes[0]; n.ID != "a" || n.Text() != "Alpha" {
				t.Errorf("%s: the node %q is labelled %q", what, n.ID, n.Text())
			}
		}
	}
}

func TestWhichKeysArePositions(t *testing.T) {
	node := func(x, y string) string {
		return fmt.Sprintf(`<node id="a"><data key=%q>-122</data><data key=%q>37</data></node>`, x, y)
	}
	pair := declared("node", "x", "double") + declared("node", "y", "int")
	for what, c := range map[string]struct {
		text     string
		position bool
	}{
		"numbers":    {plain(pair, node("kx", "ky")), true},
		"strings":    {plain(declared("node", "x", "string")+declared("node", "y", "string"), node("kx", "ky")), false},
		"capitals":   {plain(declared("node", "X", "double")+declared("node", "Y", "double"), node("kX", "kY")), false},
		"only y":     {plain(declared("node", "w", "long")+declared("node", "y", "long"), node("kw", "ky")), false},
		"undeclared": {plain("", node("x", "y")), false},
		"a crs":      {plain(pair+declared("graph", "crs", "string"), `<data key="kcrs">epsg:4326</data>`+node("kx", "ky")), false},
	} {
		out := trial.Convert(t, c.text, "", "graphml")
		if placed, kept := trial.Read(t, c.text).Placed(), strings.Contains(out, ">-122<") && strings.Contains(out, ">37<"); placed != c.position || kept == c.position {
			t.Errorf("%s: read as a position: %v; kept: %v", what, placed, kept)
		}
	}
}

func TestNetworkxReadsCentres(t *testing.T) {
	keys := declared("node", "x", "double") + declared("node", "y", "double")
	data := `<data key="kx">1.5</data><data key="ky">2.5</data>`
	for _, text := range []string{
		plain(keys, `<node id="a">`+data+`</node>`),
		plain(keys+graphicsKeys, strings.Replace(box("a", 0, 0, 60, 30), "<data", data+"<data", 1)),
	} {
		d := trial.Lay(t, trial.Read(t, text), pipeline.Options{})
		d.Nodes[0].MoveTo(geom.Point{X: 10.25, Y: 70})
		script := `import sys, networkx; a = networkx.parse_graphml(sys.stdin.read()).nodes["a"]; print([a["x"], a["y"]], end="")`
		if got := string(testenv.Run(t, []byte(trial.Write(t, d, "graphml")), testenv.Python(t, "networkx"), "-c", script)); got != "[10.25, 70.0]" {
			t.Errorf("networkx reads %s", got)
		}
	}
}

func TestEmptyGroupKeepsItsSize(t *testing.T) {
	text := plain(graphicsKeys, strings.Replace(box("a", 0, 0, 280, 60), "</node>", `<graph/></node>`, 1)+`<node id="b"/><edge source="a" target="b"/>`)
	for _, layout := range trial.Layouts() {
		size := trial.Read(t, trial.Convert(t, text, layout, "graphml")).Groups[0].Box.Size()
		if got := fmt.Sprintf("%.2f", size); got != "{280.00 60.00}" {
			t.Errorf("%s: %s", layout, got)
		}
	}
}

func TestOrthogonalRouteIsWrittenAsDrawn(t *testing.T) {
	d := trial.Lay(t, trial.Read(t, drawing), pipeline.Options{Layout: pipeline.Keep})
	if got := trial.Write(t, d, "graphml"); !strings.Contains(got, "SplineEdge") || !strings.Contains(got, "SmartEdgeLabelModel") {
		t.Errorf("a mere conversion changed the edge:\n%s", got)
	}
	route := []geom.Point{{X: 40, Y: -30}, {X: 40, Y: -110}, {X: 200, Y: -110}}
	d.Edges[0].Route, d.Edges[0].Label.At = &diagram.Route{Points: route}, &geom.Point{X: 120, Y: -100}
	out := trial.Write(t, d, "graphml")
	for _, want := range []string{`<y:PolyLineEdge><y:Path sx="10" sy="15" tx="-30" ty="-5"><y:Point x="40" y="110"/></y:Path>`,
		`modelName="free" x="65" y="61" width="30" height="18" modelPosition="anywhere">goes<y:PreferredPlacementDescriptor/>`} {
		if !strings.Contains(out, want) {
			t.Errorf("no %s in\n%s", want, out)
		}
	}
	if e := trial.Read(t, out).Edges[0]; fmt.Sprint(e.Route.Points, *e.Label.At) != fmt.Sprint(route, geom.Point{X: 120, Y: -100}) {
		t.Errorf("reads back as %v, labelled at %v", e.Route.Points, *e.Label.At)
	}
}

func TestLanesAreResized(t *testing.T) {
	for want, keepsLanes := range map[string]bool{"[{100 300} {300 300} {400 300}] 240": true, "[{213 300} {187 300} {400 300}] 297": false} {
		d := trial.Lay(t, trial.Read(t, swimlanes), pipeline.Options{Layout: pipeline.Keep})
		g := &d.Groups[0]
		d.Layout, g.Box = pipeline.Flow, geom.Rect{Min: geom.Point{Y: -330}, Max: geom.Point{X: 400}}
		for i, span := range [][2]float64{{0, 100}, {100, 400}, {0, 400}} {
			g.Lanes[i].Box = geom.Rect{Min: geom.Point{X: span[0]}, Max: geom.Point{X: span[1], Y: 300}}
		}
		if !keepsLanes {
			g.Lanes, g.Rigid = nil, false
		}
		out := trial.Write(t, d, "graphml")
		var sizes []geom.Size
		for _, lane := range trial.Read(t, out).Groups[0].Lanes {
			sizes = append(sizes, lane.Box.Size())
		}
		var heading float64
		_, label, _ := strings.Cut(out, "<y:NodeLabel ")
		fmt.Sscanf(label, `x="%f`, &heading)
		if got := fmt.Sprintf("%.0f %.0f", sizes, heading); got != want || keepsLanes != strings.Contains(out, `minimumWidth="100"`) {
			t.Errorf("got %s, want %s\n%s", got, want, out)
		}
	}
}

func TestEmbeddedImages(t *testing.T) {
	node := func(id, realizer, content string) string {
		return fmt.Sprintf(`<node id=%q><data key="n"><y:%s><y:Geometry x="0" y="0" width="40" height="40"/>%s</y:%[2]s></data></node>`, id, realizer, content)
	}
	text := plain(graphicsKeys+`<data key="r"><y:Resources><y:Resource id="1">&lt;svg/&gt;</y:Resource>
		<y:Resource id="2" type="java.awt.image.BufferedImage">iVBO&#13;
		Rw==</y:Resource></y:Resources></data>`,
		node("a", "SVGNode", `<y:SVGModel><y:SVGContent refid="1"/></y:SVGModel>`)+node("b", "ImageNode", `<y:Image refid="2"/>`)+node("c", "ImageNode", `<y:Image refid="3"/>`))
	d := trial.Read(t, text)
	if d.UnshownSummary(false) != "images that the file does not hold (1)" {
		t.Errorf("left out: %s", d.UnshownSummary(false))
	}
	d.Source = nil
	for _, d := range []*diagram.Diagram{d, trial.Read(t, trial.Write(t, d, "graphml"))} {
		if a, b := d.Nodes[0].Image, d.Nodes[1].Image; a == nil || b == nil || string(a.Data) != "<svg/>" || string(b.Data) != "\x89PNG" || d.Nodes[2].Image != nil {
			t.Errorf("the images are %v and %v", a, b)
		}
	}
	html := trial.Read(t, plain(`<key id="g" attr.name="NodeGeometry"/><key id="s" attr.name="NodeStyle"/>`,
		`<node id="a"><data key="g"><y:RectD X="0" Y="0" Width="9" Height="9"/></data><data key="s"><y:ImageNodeStyle image="data:image/svg+xml,%3Csvg/%3E"/></data></node>`))
	if image := html.Nodes[0].Image; image == nil || string(image.Data) != "<svg/>" {
		t.Errorf("the image is %v", image)
	}
}

func TestAbsurdLengthsAreIgnored(t *testing.T) {
	node := strings.Replace(box("a", 0, 0, 60, 30), "<y:NodeLabel>", `<y:BorderStyle width="1e300"/><y:NodeLabel x="1e300" y="0" width="9" fontSize="-3">`, 1)
	for _, layout := range trial.Layouts() {
		d := trial.Lay(t, trial.Read(t, plain(graphicsKeys, node+triangle+edges("ax"))), pipeline.Options{Layout: layout})
		if n := d.Nodes[0]; n.Style.Pen.Width != 0 || n.Label.At != nil || d.UnshownSummary(false) != "sizes that are negative, too large or not numbers (2)" {
			t.Errorf("%s: the pen is %v and the label %+v; left out: %s", layout, n.Style.Pen, n.Label, d.UnshownSummary(false))
		}
	}
}

func TestLabelMovesThoughItsEdgeStays(t *testing.T) {
	d := trial.Lay(t, trial.Read(t, drawing), pipeline.Options{Layout: pipeline.Keep})
	e := &d.Edges[0]
	e.Route, e.Label.At = &diagram.Route{Points: []geom.Point{d.Nodes[0].Pos, d.Nodes[1].Pos}}, &geom.Point{X: 150, Y: -40}
	if at := *trial.Read(t, trial.Write(t, d, "graphml")).Edges[0].Label.At; at.Sub(*e.Label.At).Len() > 0.01 {
		t.Errorf("the label reads back at %v", at)
	}
}
