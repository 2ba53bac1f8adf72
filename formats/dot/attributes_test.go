package dot

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"icconv/diagram"
)

var update = flag.Bool("update", false, "rewrite docs/attributes.md")

// documented are the 171 attributes in the manual of Graphviz 2.42.
const documented = `Damping K URL _background area arrowhead arrowsize arrowtail bb bgcolor center charset clusterrank color colorscheme comment
	compound concentrate constraint decorate defaultdist dim dimen dir diredgeconstraints distortion dpi edgeURL edgehref
	edgetarget edgetooltip epsilon esep fillcolor fixedsize fontcolor fontname fontnames fontpath fontsize forcelabels
	gradientangle group headURL head_lp headclip headhref headlabel headport headtarget headtooltip height href id image
	imagepath imagepos imagescale inputscale label labelURL label_scheme labelangle labeldistance labelfloat labelfontcolor
	labelfontname labelfontsize labelhref labeljust labelloc labeltarget labeltooltip landscape layer layerlistsep layers
	layerselect layersep layout len levels levelsgap lhead lheight lp ltail lwidth margin maxiter mclimit mindist minlen mode
	model mosek newrank nodesep nojustify normalize notranslate nslimit nslimit1 ordering orientation outputorder overlap
	overlap_scaling overlap_shrink pack packmode pad page pagedir pencolor penwidth peripheries pin pos quadtree quantum rank
	rankdir ranksep ratio rects regular remincross repulsiveforce resolution root rotate rotation samehead sametail samplepoints
	scale searchsize sep shape shapefile showboxes sides size skew smoothing sortv splines start style stylesheet tailURL
	tail_lp tailclip tailhref taillabel tailport tailtarget tailtooltip target tooltip truecolor vertices viewport voro_margin
	weight width xdotversion xlabel xlp z`

func TestEveryDocumentedAttributeIsListedOnce(t *testing.T) {
	listed := map[string]int{}
	for _, a := range attributes {
		for name := range strings.FieldsSeq(a.names) {
			listed[name]++
		}
	}
	for name := range maps.Keys(setOf(documented + " " + strings.Join(slices.Collect(maps.Keys(listed)), " "))) {
		if listed[name] != 1 {
			t.Errorf("%s is listed %d times", name, listed[name])
		}
	}
}

// trials give each honoured attribute a value, followed by other settings without which it means nothing.
// One that is not here is tried with the value 2.
var trials = map[string]string{
	"labelangle": "30", "labelfontcolor": "red headlabel=h", "labelfontname": "Times headlabel=h", "labelfontsize": "9 headlabel=h",
	"fontcolor": "red label=x", "fontsize": "9 label=x", "fontname": "Times label=x", "labeljust": "l label=x", "nojustify": "true label=x",
	"labelloc": "t label=x", "shape": "box", "sides": "5 shape=polygon", "skew": "1 shape=polygon", "distortion": "1 shape=polygon",
	"orientation": "landscape", "style": "radial bgcolor=\"red:blue\" color=\"red:blue\"", "color": "red", "fillcolor": "red style=filled", "bgcolor": "red", "pencolor": "red",
	"colorscheme": "blues9 label=x fontcolor=3", "gradientangle": `90 style=filled bgcolor="red:blue" color="red:blue"`,
	"imagepos": "tl image=i", "imagescale": "both image=i", "arrowhead": "ldiamond", "arrowtail": "dot dir=both", "dir": "back",
	"headclip": "false", "tailclip": "false", "compound": "true", "lhead": "cluster_c", "ltail": "cluster_c",
	"target": "t URL=u", "edgetarget": "t URL=u", "labeltarget": "t URL=u", "headtarget": "t URL=u", "tailtarget": "t URL=u",
	"rotate": "90", "outputorder": "nodesfirst", "layers": `"x:y" layerselect=y`, "layerselect": `y layers="x:y"`,
	"layersep": `"+" layers="x+y" layerselect=y`, "layerlistsep": `"+" layers="x:y:z" layerselect="y+z"`, "layer": "y",
	"clusterrank": "none", "rank": "same", "ordering": "out", "constraint": "false", "splines": "ortho",
	"pin": `true pos="1,1"`, "bb": `"0,0,9,9"`, "lp": `"1,1" label=x`, "xlp": `"1,1" xlabel=x`,
	"head_lp": `"1,1" headlabel=x`, "tail_lp": `"1,1" taillabel=x`, "pos": `"0,0 1,1 2,2 3,3"`,
}

// meaning reads a graph that has the settings on one kind of element.
func meaning(t *testing.T, kind rune, settings string) *diagram.Diagram {
	t.Helper()
	on := func(k rune) string {
		if k == kind {
			return settings
		}
		return ""
	}
	text := fmt.Sprintf(`digraph { subgraph cluster_c { graph [%s] a [%s] } subgraph s { graph [%s] b } a -> b [%s] a -> b [%[4]s] l [layer=x] `,
		on('C'), on('N'), on('S'), on('E'))
	if kind == 'G' {
		text += "a -> b [ltail=cluster_c] graph [" + settings + "] }"
	} else {
		text += `graph [compound=true layers="x:y" layerselect=x] }`
	}
	for d, err := range Decode(strings.NewReader(text)) {
		if err != nil {
			t.Fatal(text, err)
		}
		d.Source, d.Warnings = nil, nil
		return d
	}
	return nil
}

func TestEachAttributeIsTreatedAsListed(t *testing.T) {
	// These are tested on their own, or need another value for a second kind of element.
	elsewhere := setOf("charset orientationN posN bbG labellocC")
	for _, a := range attributes {
		for name := range strings.FieldsSeq(a.names) {
			for _, kind := range a.usedBy {
				value, context, _ := strings.Cut(trials[name]+" ", " ")
				switch {
				case elsewhere[name] || elsewhere[name+string(kind)]:
					continue
				case name == "pos":
					value, context = trials[name], ""
				case name == "style" && kind == 'E':
					value = "dashed"
				case value == "":
					value = "2"
				}
				before, after := meaning(t, kind, context), meaning(t, kind, context+" "+name+"="+value)
				warned := strings.Contains(after.UnshownSummary(false), name)
				before.Unshown, after.Unshown = nil, nil
				changed := !reflect.DeepEqual(before, after)
				if changed != (a.treatment == honoured) || warned != (a.treatment >= unshown) {
					t.Errorf("%s=%s on %c: changes the diagram: %t; warned about: %t", name, value, kind, changed, warned)
				}
			}
		}
	}
}

func manualPage() string {
	page := `# DOT attributes

<!-- Generated from formats/dot/attributes.go by: go test ./formats/dot -run ManualPage -update -->

What icconv does with each attribute that Graphviz documents. The letters say where it applies: the **G**raph, a **S**ubgraph, a
**C**luster, a **N**ode or an **E**dge. Any other attribute is taken for your own data. DOT output keeps both kinds. A value that
makes no sense is ignored with a warning. [DOT](dot.md) describes labels, shapes, colours and images.
`
	headings := map[treatment]string{
		honoured: "Honoured\n\nA [layout](layouts.md) that cannot meet a wish about positions says so.",
		noEffect: "Without effect on the picture\n\nThese are accepted in silence.",
		unshown:  "Warned about\n\nThese would change Graphviz's picture, and do not change icconv's.",
	}
	for i, a := range attributes {
		if heading := headings[a.treatment]; heading != "" && (i == 0 || attributes[i-1].treatment != a.treatment) {
			page += "\n## " + heading + "\n\n| attribute | on | note |\n|---|---|---|\n"
		}
		page += "| `" + strings.Join(strings.Fields(a.names), "`, `") + "` | " + a.usedBy + " | " + a.note + " |\n"
	}
	return page
}

func TestManualPageIsCurrent(t *testing.T) {
	const path = "../../docs/attributes.md"
	if *update {
		if err := os.WriteFile(path, []byte(manualPage()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if page, err := os.ReadFile(path); err != nil || string(page) != manualPage() {
		t.Errorf("%s is out of date (%v): run this test with -update", path, err)
	}
}
