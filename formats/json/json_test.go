package json_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/internal/testenv"
	"icconv/internal/testenv/trial"
	"icconv/pipeline"
)

var dialects = map[string]string{
	`{"w": -Infinity, "nodes": [{"id": 1, "label": NaN}, {"id": "NaN"}], "links": [{"weight": NaN, "source": 1, "target": "NaN"}]}`: "1 NaN: 1-NaN",

	`{"directed": false, "nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}, {"id": 1}, {"id": 0}], [{"id": 0}, {"id": 0}]]}`: "0 1: 0-1 0-1 0-0",
	`{"directed": true, "nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], [{"id": 0}]]}`:                                   "0 1: 0-1 1-0",

	`{"nodes": [{"name": "p"}, {"name": "q"}], "links": [{"source": 1, "target": 0}]}`:                                    "p q: 1-0",
	`{"nodes": [{"name": "p"}, {"name": "q"}], "links": [{"source": "q", "target": "p"}]}`:                                "p q: q-p",
	`{"nodes": [{"name": 1}, {"name": 0}], "links": [{"source": 1, "target": 0}]}`:                                        "1 0: 1-0",
	`{"nodes": [{"id": "p"}, {"id": "q"}], "links": [{"source": 1, "target": 0}]}`:                                        "p q: q-p",
	`{"nodes": [{"id": "1"}, {"id": "0"}], "links": [{"source": 1, "target": 0}]}`:                                        "1 0: 1-0",
	`{"nodes": [{"id": 7, "name": "p"}, {"id": 8, "name": "q", "label": "Q"}]}`:                                           "p Q:",
	`{"nodes": [{"id": "p"}, {"id": "q"}], "links": [{"source": {"id": "q"}, "target": {"id": "p", "vx": 1}}]}`:           "p q: q-p",
	`{"nodes": [{"name": "p"}, {"name": "p"}], "links": [{"source": {"index": 1}, "target": {"name": "p", "index": 0}}]}`: "p p: 1-0",
	`{"nodes": [{"name": 2001}, {"name": 2002}], "links": [{"source": 1, "target": 0}]}`:                                  "2001 2002: 1-0",
	`{"nodes": [{"name": "p"}, {"name": "q"}], "links": [{"source": "1", "target": 0.0}]}`:                                "p q: 1-0",
	`{"nodes": ["p", 2], "edges": [["p", 2]]}`:                                                                            "p 2: p-2",
	`{"name": "r", "children": [{"name": "a", "children": [{"name": "a", "value": 3}]}, {"name": "b"}]}`:                  "r a a b: 0-1 1-2 0-3",
	`{"nodes": [{"id": "a", "y": 1}], "groups": ["red"], "layout": {}, "crossings": 3, "embedding": [0.5]}`:               "a:",
}

func TestDialects(t *testing.T) {
	for text, want := range dialects {
		if got := trial.Outline(trial.Read(t, text)); got != want {
			t.Errorf("%s\nreads as %s, want %s", text, got, want)
		}
	}
}

func TestWhatNetworkxWrites(t *testing.T) {
	script := `import json, networkx as nx
g = nx.DiGraph([(1, "b", {"weight": float("nan")}), (1, (2, 3), {"weight": float("inf")})], name="net")
for data in nx.node_link_data(g), nx.adjacency_data(g), nx.adjacency_data(nx.MultiGraph(g)), nx.tree_data(g, 1):
    print(json.dumps(data, indent=1))
print(json.dumps(nx.cytoscape_data(nx.relabel_nodes(g, {(2, 3): "[2,3]"}))))`
	written, count := testenv.Run(t, nil, testenv.Python(t, "networkx"), "-c", script), 0
	for d, err := range pipeline.Read(strings.NewReader(string(written)), pipeline.ReadOptions{}) {
		if err != nil {
			t.Fatal(err)
		}
		if got := trial.Outline(d); got != "1 b [2,3]: 1-b 1-[2,3]" || d.Directed == (count == 2) || (d.Name == "net") == (count == 3) {
			t.Errorf("graph %d, %q, reads as %s", count, d.Name, got)
		}
		count++
	}
	if count != 5 {
		t.Errorf("%d graphs", count)
	}
}

// scripted returns a file whose own attributes have our names, and each of those members as it must come out.
func scripted(seed int) (text string, members []string) {
	r := trial.Rand(seed)
	attributes := func(names ...string) (text string) {
		for _, i := range r.Perm(len(names))[:r.IntN(4)] {
			value := trial.Pick(r, `"tall"`, "NaN", "[1,2,3]", `{"colour":"red"}`, `{"shape":"odd","text":1}`, "-7.50")
			if name := names[i]; value == "-7.50" && name == "y" || value == `"tall"` && (strings.HasSuffix(name, "port") || name == "anchor") || name == "aside" && value[0] == '{' {
				continue // those are ours
			}
			text += fmt.Sprintf(`, "%s": %s`, names[i], value)
			members = append(members, fmt.Sprintf(`%s": %s`, names[i], value))
		}
		return text
	}
	var nodes, edges []string
	for v := range 4 {
		nodes = append(nodes, fmt.Sprintf(`{"id": %d%s}`, v, attributes("x", "y", "input_x", "width", "height", "label", "name", "pos", "pinned", "style", "link", "image", "min_size", "aside", "group")))
		edges = append(edges, fmt.Sprintf(`{"source": %d, "target": %d%s}`, v, r.IntN(4), attributes("id", "key", "label", "points", "bezier", "style", "source_port", "target_clip", "rounded", "weight")))
	}
	return fmt.Sprintf(`{"graph": {"year":1977}%s, "nodes": [%s], "links": [%s]}`, attributes("crossings", "embedding", "style", "note"),
		strings.Join(nodes, ", "), strings.Join(edges, ", ")), append(members, `graph": {"year":1977}`)
}

func TestAuthorsAttributesAreKept(t *testing.T) {
	for seed := range 150 {
		text, members := scripted(seed)
		if strings.Contains(text, `"crossings": [`) {
			continue
		}
		out := trial.RoundTrip(t, text, trial.Layouts()[seed%len(trial.Layouts())], trial.Content)
		for _, member := range members {
			if !strings.Contains(out, member) {
				t.Fatalf("no %s in\n%s\nfrom\n%s", member, out, text)
			}
			out = strings.Replace(out, member, "", 1)
		}
	}
}

func TestDisplacedAttributesAreReported(t *testing.T) {
	d := trial.Read(t, `{"graph": {"crs": "epsg:4326"}, "nodes": [{"id": 1, "x": -122.2, "y": 37.8}, {"id": 2, "pos": [5, 6]}]}`)
	var out strings.Builder
	var warnings string
	trial.Lay(t, d, pipeline.Options{})
	err := pipeline.Write(t.Context(), &out, d, "json", pipeline.WriteOptions{Warn: func(w diagram.Warning) { warnings += w.Message }})
	if err != nil || !strings.Contains(out.String(), `"input_x": -122.2, "input_y": 37.8`) || !strings.HasSuffix(warnings, `"x" is now "input_x", "y" is now "input_y"`) ||
		!strings.Contains(out.String(), fmt.Sprintf(`"pos": [%v, %v]`, d.Nodes[1].Pos.X, d.Nodes[1].Pos.Y)) {
		t.Errorf("%v; %s\n%s", err, warnings, &out)
	}
}

func TestFaults(t *testing.T) {
	const own = `{"layout": "readable", "multigraph": true, "groups": [], `
	trial.Faults(t, map[string]string{
		`{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 0}]}`:   `^f:1:58: unknown id "0"`,
		`{"nodes": [{"id": "a"}], "links": [{"source": 0, "target": 1}]}`: `^f:1:60: there is no node number 1`,
		`{"nodes": [{"id": 1}, {"id": 1}]}`:                               `^f:1:23: duplicate id "1"`,
		`{"nodes": [{"id": 1}], "adjacency": []}`:                         `^f:1:37: the adjacency needs one list for each node`,
		"{\"nodes\": [\n{\"id\": NaNa}]}":                                 `^f:2:11: invalid JSON`,
		`{"nodes": [{"id": 1`:                                             `^f:1:20: invalid JSON: the graph is cut off`,
		`{"nodes": [{"id": 1, "x": 1e99999, "y": 0}]}`:                    `too many digits in a coordinate`,
		own + `"nodes": [{"id": 1, "x": 0}]}`:                             `needs both x and y`,
	})
}

const ornate = `digraph { pad=0.3; bgcolor="white:gray"; outputorder=nodesfirst; label=caption; labeljust=l; id=top
	subgraph cluster_a { margin=20; id=frame; a [shape=polygon, sides=5, skew=0.3, style="filled,diagonals", fillcolor="red:blue", labelloc=t, height=1] }
	b [shape=promoter, id=second]
	c [shape=none, label=<<table sides="lt" style="dashed"><tr><td valign="top"><o>x</o></td><vr/><td port="p" style="rounded">y<br/>z</td></tr></table>>]
	a -> b [arrowhead=lteeoldiamond, color="red:green", label=l, decorate=true, xlabel=x, headlabel=h, labelangle=40, labeldistance=2, headURL="u"]
	b:s -> c:p:n [style=tapered, penwidth=4, fillcolor=red, headclip=false] }`

func TestPictureSurvives(t *testing.T) {
	d := trial.Lay(t, trial.Read(t, ornate), pipeline.Options{})
	again := trial.Read(t, trial.Write(t, d, "json"))
	d.Groups[0].Box = again.Groups[0].Box // rounded
	for what, pair := range map[string][2]any{"page": {d.Page, again.Page}, "caption": {d.Label, again.Label}, "groups": {d.Groups, again.Groups},
		"edges": {d.Edges, again.Edges}, "nodes": {looks(d), looks(again)}} {
		want, _ := json.Marshal(pair[0])
		got, _ := json.Marshal(pair[1])
		if string(got) != string(want) {
			t.Errorf("the %s\n%s\ncome back as\n%s", what, want, got)
		}
	}
}

func looks(d *diagram.Diagram) (all [][]any) {
	for _, n := range d.Nodes {
		label := cmp.Or(n.Label, &diagram.Label{Text: n.ID})
		all = append(all, []any{label, n.Aside, n.Style, n.Link, n.Image, n.Anchor, n.Pos, n.Size})
	}
	return all
}

func TestMisspeltStyleIsReported(t *testing.T) {
	d := trial.Read(t, `{"nodes": [{"id": 1, "style": {"shape": "elipse"}}]}`)
	if got := fmt.Sprint(d.Warnings); !strings.Contains(got, `f:1: warning: this style is taken as the file's own attribute: "elipse" is not one of ellipse`) {
		t.Errorf("the warnings are %s", got)
	}
}

func TestRoundTrip(t *testing.T) {
	trial.Seeded(t, "json", 30, trial.Content)
}

func FuzzDecode(f *testing.F) {
	script, _ := scripted(1)
	seeds := []string{script, trial.Convert(f, ornate, "", "json")}
	for text := range dialects {
		seeds = append(seeds, text)
	}
	trial.Fuzz(f, "json", seeds...)
}

func BenchmarkLattice(b *testing.B) { trial.Benchmark(b, "json") }
