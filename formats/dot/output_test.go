package dot_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"icconv/internal/testenv"
	"icconv/pipeline"
)

// everything has a use of each part of the language and of the picture.
const everything = `digraph "the shop" {
	early; // has none of the later defaults
	node [color=red]; edge [texlbl="$x$"];
	subgraph cluster_a {
		label=A; node [shape=box];
		a -> b [label="x\\y \"q\"", headlabel=in, taillabel=out];
		subgraph cluster_b { style=filled; "é ü" }
	}
	{ rank=same; c; d }
	r [shape=record, label="<p>x|{y|z}"];
	h [label=<<b>bold</b> plain>, style="filled, dashed", fillcolor=gold, penwidth=2];
	r:p:s -> c [dir=both]; a -> {c d} -> h; h -> h [label="\E"];
	hidden [style=invis];
	label=Caption;
}`

// converted lays DOT out, and writes it as Graphviz would.
func converted(t *testing.T, text, format string, opts pipeline.WriteOptions) []byte {
	t.Helper()
	var out bytes.Buffer
	for d, err := range pipeline.Read(strings.NewReader(text), pipeline.ReadOptions{}) {
		if err == nil {
			err = pipeline.Layout(t.Context(), d, pipeline.Options{})
		}
		if err == nil {
			err = pipeline.Write(t.Context(), &out, d, format, opts)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return out.Bytes()
}

var asGraphviz = pipeline.WriteOptions{AsGraphviz: true}

type jsonObject = map[string]any

// partsOf returns the graph, subgraphs, nodes and edges in Graphviz's JSON by name, with names in place of numbers.
func partsOf(t *testing.T, text []byte) map[string]jsonObject {
	t.Helper()
	var root jsonObject
	var lists struct{ Objects, Edges []jsonObject }
	for _, into := range []any{&root, &lists} {
		if err := json.Unmarshal(text, into); err != nil {
			t.Fatalf("%v in %s", err, text)
		}
	}
	name := func(number any) string { return lists.Objects[int(number.(float64))]["name"].(string) }
	edgeNames, parts := map[any]string{}, map[string]jsonObject{"graph": root}
	for _, e := range lists.Edges {
		edgeNames[e["_gvid"]] = name(e["tail"]) + ">" + name(e["head"])
		parts[edgeNames[e["_gvid"]]] = e
	}
	for _, o := range lists.Objects {
		for _, list := range []string{"nodes", "edges", "subgraphs"} {
			numbers, _ := o[list].([]any)
			var names []string
			for _, number := range numbers {
				if list == "edges" {
					names = append(names, edgeNames[number])
				} else {
					names = append(names, name(number))
				}
			}
			o[list] = slices.Sorted(slices.Values(names))
		}
		if key := o["name"].(string); !strings.HasPrefix(key, "%") {
			parts[key] = o
		} else if o["rank"] != nil {
			parts["rank"] = o
		}
	}
	for _, part := range parts {
		maps.DeleteFunc(part, func(key string, value any) bool {
			return value == "" || slices.Contains([]string{"_gvid", "name", "tail", "head", "_subgraph_cnt"}, key)
		})
	}
	delete(root, "objects")
	delete(root, "edges")
	return parts
}

func sameParts(t *testing.T, got, want map[string]jsonObject) {
	t.Helper()
	if len(got) != len(want) {
		t.Errorf("%d parts, want %d", len(got), len(want))
	}
	for name := range want {
		if !reflect.DeepEqual(got[name], want[name]) {
			t.Errorf("%s is\n%v, want\n%v", name, got[name], want[name])
		}
	}
}

func TestCanonAndJSONMeanToGraphvizWhatTheInputDoes(t *testing.T) {
	for _, text := range []string{everything, `strict graph { a -- b [w=1]; b -- a [x=2]; subgraph s { edge [y=3]; b -- c } subgraph u { c; <h> } }`} {
		want := partsOf(t, testenv.Run(t, []byte(text), "dot", "-Tdot_json"))
		canon := converted(t, text, "canon", asGraphviz)
		sameParts(t, partsOf(t, testenv.Run(t, canon, "dot", "-Tdot_json")), want)
		sameParts(t, partsOf(t, converted(t, text, "dot_json", asGraphviz)), want)
	}
}

func TestGraphvizReadsOurDrawingsAsWeDo(t *testing.T) {
	xdot := converted(t, everything, "xdot", asGraphviz)
	want := partsOf(t, testenv.Run(t, xdot, "dot", "-Txdot_json"))
	sameParts(t, partsOf(t, converted(t, string(xdot), "xdot_json", asGraphviz)), want)
}

func TestJSONHasGraphvizsMembers(t *testing.T) {
	for _, format := range []string{"json", "json0"} {
		ours := partsOf(t, converted(t, everything, format, asGraphviz))
		for name, part := range partsOf(t, testenv.Run(t, []byte(everything), "dot", "-T"+format)) {
			if got, want := slices.Sorted(maps.Keys(ours[name])), slices.Sorted(maps.Keys(part)); !slices.Equal(got, want) {
				t.Errorf("%s: %s has %v, want %v", format, name, got, want)
			}
		}
	}
}

func TestEachLabelIsInItsOwnDrawing(t *testing.T) {
	parts := partsOf(t, converted(t, everything, "xdot_json", pipeline.WriteOptions{}))
	for where, want := range map[[2]string]string{
		{"graph", "_ldraw_"}: "Caption", {"cluster_a", "_ldraw_"}: "A", {"é ü", "_ldraw_"}: "é ü", {"r", "_ldraw_"}: "xyz",
		{"h", "_ldraw_"}: "bold plain", {"hidden", "_ldraw_"}: "", {"h>h", "_ldraw_"}: "h->h",
		{"a>b", "_ldraw_"}: `x\y "q"`, {"a>b", "_hldraw_"}: "in", {"a>b", "_tldraw_"}: "out",
	} {
		operations, _ := parts[where[0]][where[1]].([]any)
		got := ""
		for _, op := range operations {
			text, _ := op.(jsonObject)["text"].(string)
			got += text
		}
		if got != want {
			t.Errorf("%v shows %q, want %q", where, got, want)
		}
	}
}

func TestMalformedDrawingEndsAtItsFault(t *testing.T) {
	for _, fault := range []string{"P 99999999999 1 2", "T 1 2 0 3 50 -short", "c -1 -x", "e 1 2 NaN 4", "C 5 -[1 2]", "Z"} {
		text := fmt.Sprintf(`graph { a [_draw_="e 1 2 3 4 %s"] }`, fault)
		if got := partsOf(t, converted(t, text, "xdot_json", asGraphviz))["a"]["_draw_"].([]any); len(got) != 1 {
			t.Errorf("%s gives %v", fault, got)
		}
	}
}

func numbersIn(value any) (numbers []float64) {
	text, _ := value.(string)
	for field := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(", se", r) }) {
		number, _ := strconv.ParseFloat(field, 64)
		numbers = append(numbers, number)
	}
	return numbers
}

func nearly(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 0.1 })
}

func TestGraphvizPaintsOurPicture(t *testing.T) {
	for _, opts := range []pipeline.WriteOptions{{}, asGraphviz} {
		text := converted(t, everything, "dot", opts)
		written := partsOf(t, testenv.Run(t, text, "dot", "-Tdot_json"))
		painted := partsOf(t, testenv.Run(t, text, "neato", "-n2", "-Tjson0"))
		from, to := numbersIn(written["a"]["pos"]), numbersIn(painted["a"]["pos"])
		delete(written, "graph")
		for name, part := range written {
			if strings.Contains(name, ">") && part["pos"] == nil {
				t.Errorf("%s has no pos", name)
			}
			for _, key := range []string{"pos", "bb", "lp", "head_lp", "tail_lp"} {
				want := numbersIn(part[key])
				for i := range want {
					want[i] += to[i%2] - from[i%2]
				}
				if got := numbersIn(painted[name][key]); name != "rank" && !nearly(got, want) {
					t.Errorf("Graphviz moves the %s of %s from %v to %v", key, name, want, got)
				}
			}
		}
	}
}

func TestPlainAgreesWithJSONAndWithGraphviz(t *testing.T) {
	const text = `digraph { "a b" [label="\N!", color=red]; r [shape=record, label="<p>x"]; "a b" -> r:p [label="two words", style=dashed] }`
	for _, format := range []string{"plain", "plain-ext"} {
		ours := strings.Split(string(converted(t, text, format, asGraphviz)), "\n")
		theirs := strings.Split(string(testenv.Run(t, []byte(text), "dot", "-T"+format)), "\n")
		words := func(line string) []string {
			return slices.DeleteFunc(strings.Fields(line), func(field string) bool { return strings.Trim(field, "0123456789.") == "" })
		}
		if !slices.EqualFunc(ours, theirs, func(a, b string) bool { return slices.Equal(words(a), words(b)) }) {
			t.Errorf("got %q, but Graphviz writes %q", ours, theirs)
		}
		var x, y float64
		fmt.Sscanf(ours[2], "node r %g %g", &x, &y)
		if want := numbersIn(partsOf(t, converted(t, text, "json0", asGraphviz))["r"]["pos"]); !nearly([]float64{72 * x, 72 * y}, want) {
			t.Errorf("%s, but r is at %v", ours[2], want)
		}
	}
}

func TestInvertedYMirrorsWithinTheBox(t *testing.T) {
	upright := partsOf(t, converted(t, everything, "json0", asGraphviz))
	inverted := partsOf(t, converted(t, everything, "json0", pipeline.WriteOptions{InvertY: true}))
	height := numbersIn(upright["graph"]["bb"])[3]
	for name, part := range upright {
		want := numbersIn(part["pos"])
		for i := 1; i < len(want); i += 2 {
			want[i] = height - want[i]
		}
		if got := numbersIn(inverted[name]["pos"]); !nearly(got, want) {
			t.Errorf("%s is at %v, want %v", name, got, want)
		}
	}
}
