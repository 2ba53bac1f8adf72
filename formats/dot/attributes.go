package dot

import "strings"

// A treatment is what becomes of an attribute.
type treatment uint8

const (
	honoured   treatment = iota
	noEffect             // on a picture of ours
	unshown              // it would change the look, and is warned about
	unhonoured           // it would change the layout, and is warned about
)

// An attribute is one that Graphviz documents.
type attribute struct {
	names     string // several that are treated alike
	usedBy    string // graphs, subgraphs, clusters, nodes and edges, by their initials
	treatment treatment
	note      string // in Markdown
}

// attributes lists them all. docs/attributes.md is generated from it.
var attributes = []attribute{
	{"label", "GCNE", honoured, "Plain, record or HTML-like."},
	{"xlabel", "NE", honoured, "Always shown, in a free place."},
	{"headlabel taillabel", "E", honoured, "At the edge's end."},
	{"labelangle labeldistance", "E", honoured, "Place the labels at the ends. Without either, those find a free place."},
	{"labelfontcolor labelfontname labelfontsize", "E", honoured, "For the labels at the ends."},
	{"decorate", "E", honoured, "Joins the label to its edge."},
	{"fontcolor fontsize", "GCNE", honoured, ""},
	{"fontname", "GCNE", honoured, "The default is sans-serif, not Times."},
	{"labeljust", "GC", honoured, ""},
	{"labelloc", "GCN", honoured, ""},
	{"nojustify", "GCNE", honoured, ""},
	{"charset", "G", honoured, "Bytes that are valid UTF-8 outrank it."},

	{"shape", "N", honoured, "All but `epsf` and `custom`, which are boxes."},
	{"sides skew distortion", "N", honoured, "For `shape=polygon`."},
	{"orientation", "GN", honoured, "Turns a polygon, or with `landscape` the page."},
	{"regular width height", "N", honoured, ""},
	{"fixedsize", "N", honoured, "A label that is too large shrinks by up to 30% before it overflows."},
	{"peripheries", "CN", honoured, ""},
	{"margin", "GCN", honoured, ""},
	{"style", "GCNE", honoured, "All documented styles."},
	{"color fillcolor", "CNE", honoured, "Colour lists too."},
	{"bgcolor", "GC", honoured, "Gradients too."},
	{"pencolor", "C", honoured, ""},
	{"penwidth", "CNE", honoured, ""},
	{"colorscheme", "GCNE", honoured, "X11, SVG and the Brewer schemes."},
	{"gradientangle", "GCN", honoured, ""},
	{"image imagepos imagescale shapefile", "N", honoured, "PNG, JPEG, GIF or SVG, where [images may be loaded](dot.md#images)."},
	{"imagepath", "G", honoured, ""},

	{"arrowhead arrowtail", "E", honoured, "All shapes, halves and combinations."},
	{"arrowsize dir headclip tailclip", "E", honoured, ""},
	{"headport tailport", "E", honoured, "Fields, cells and compass points."},
	{"compound", "G", honoured, ""},
	{"lhead ltail", "E", honoured, "With `compound`."},

	{"URL href target tooltip", "GCNE", honoured, "A URL that would run a script is left out."},
	{"edgeURL edgehref edgetarget edgetooltip", "E", honoured, "For the edge."},
	{"labelURL labelhref labeltarget labeltooltip", "E", honoured, "For the label."},
	{"headURL headhref headtarget headtooltip tailURL tailhref tailtarget tailtooltip", "E", honoured, "For the end and its label."},
	{"id class", "GCNE", honoured, "In SVG and image maps."},
	{"stylesheet", "G", honoured, "In SVG."},

	{"size", "G", honoured, "With `!`, a small picture is scaled up."},
	{"dpi resolution", "G", honoured, "For pixel formats and image maps."},
	{"pad landscape rotate", "G", honoured, ""},
	{"outputorder", "G", honoured, "Edges lie under nodes, unless it is `nodesfirst`."},
	{"layers layerselect layersep layerlistsep", "G", honoured, "The selected layers make one picture. The rest keeps its room."},
	{"layer", "CNE", honoured, ""},
	{"cluster", "S", honoured, ""},
	{"clusterrank", "G", honoured, "`none` and `global` turn clusters off."},

	{"layout", "G", honoured, "Chooses the [layout](layouts.md)."},
	{"rankdir newrank nodesep ranksep concentrate ratio", "G", honoured, "By `flow`."},
	{"rank", "S", honoured, "By `flow`."},
	{"ordering", "GN", honoured, "By `flow`."},
	{"group", "N", honoured, "By `flow`."},
	{"constraint minlen weight samehead sametail", "E", honoured, "By `flow`."},
	{"splines", "G", honoured, "`readable` heeds only `ortho` and `none`."},
	{"sep", "G", honoured, "By `readable`."},
	{"len", "E", honoured, "By `readable`."},
	{"key", "E", honoured, "Statements with the same ends and key describe one edge."},
	{"pos", "NE", honoured, "By `keep`, and for pinned nodes."},
	{"pin", "N", honoured, ""},
	{"inputscale", "G", honoured, "For pinned nodes."},
	{"bb", "GC", honoured, "A cluster's frame, by `keep`."},
	{"lp", "GCE", honoured, "By `keep`."},
	{"xlp", "NE", honoured, "By `keep`."},
	{"head_lp tail_lp", "E", honoured, "By `keep`."},

	{"lheight lwidth", "GC", noEffect, "Graphviz only writes it."},
	{"rects vertices", "N", noEffect, "Graphviz only writes it."},
	{"comment", "GNE", noEffect, "Kept in DOT output."},
	{"center", "G", noEffect, "The page is cut to the picture."},
	{"forcelabels", "G", noEffect, "Every label is shown."},
	{"labelfloat", "E", noEffect, "Every label gets a free place."},
	{"overlap overlap_scaling overlap_shrink voro_margin", "G", noEffect, "A layout never lets nodes overlap."},
	{"pack", "G", noEffect, "Components are always packed."},
	{"notranslate", "G", noEffect, "`keep` moves nothing."},
	{"Damping K defaultdist dim dimen epsilon esep label_scheme levels maxiter mclimit mode model mosek nslimit nslimit1 " +
		"quadtree remincross repulsiveforce searchsize smoothing start beautify", "G", noEffect, "Tunes one of Graphviz's own algorithms."},
	{"samplepoints", "N", noEffect, "Outlines are traced as finely as they need."},
	{"showboxes", "GNE", noEffect, "For debugging Graphviz."},
	{"fontnames", "G", noEffect, "SVG names each font with its fallbacks."},
	{"truecolor", "G", noEffect, "PNG is always in true colour."},
	{"linelength xdotversion", "G", noEffect, "Concerns the spelling of Graphviz's output."},
	{"z", "N", noEffect, "For three-dimensional formats."},

	{"_background", "G", unshown, "Drawing operations are not read."},
	{"page pagedir", "G", unshown, "A picture is always one page."},
	{"viewport", "G", unshown, "The whole drawing is shown."},
	{"fontpath", "G", unshown, "Fonts are given on the command line."},
	{"quantum", "G", unshown, "Node sizes are not rounded."},
	{"radius", "E", unshown, "The rounding of corners is fixed."},
	{"normalize rotation scale", "G", unhonoured, "A finished layout is not turned or stretched."},
	{"packmode", "G", unhonoured, "Components are packed in one way."},
	{"sortv", "GCN", unhonoured, "Components are packed in one way."},
	{"diredgeconstraints levelsgap", "G", unhonoured, "Use `flow` for a direction."},
	{"TBbalance", "G", unhonoured, "Use `rank=min` or `rank=max`."},
	{"root", "GN", unhonoured, "There is no radial or circular layout."},
	{"mindist oneblock", "G", unhonoured, "There is no circular layout."},
	{"area", "CN", unhonoured, "There is no treemap layout."},
}

// Our own attributes: a node's exact place on a grid, and the layout that placed the nodes.
const (
	gridAttr   = "icconv_grid"
	layoutAttr = "icconv_layout"
)

var (
	// understood are the attributes that a document keeps. Any other is the user's own data or means nothing to a diagram.
	understood = setOf(namesTreated(honoured) + gridAttr + " " + layoutAttr + " " + ownAttrs)

	unshownAttrs, unhonouredAttrs = setOf(namesTreated(unshown)), setOf(namesTreated(unhonoured))
)

func namesTreated(t treatment) string {
	var names strings.Builder
	for _, a := range attributes {
		if a.treatment == t {
			names.WriteString(a.names + " ")
		}
	}
	return names.String()
}

func setOf(names string) map[string]bool {
	set := map[string]bool{}
	for name := range strings.FieldsSeq(names) {
		set[name] = true
	}
	return set
}

// noteIgnored counts the settings that would have changed Graphviz's picture and do not change ours.
func (in *interpreter) noteIgnored(defaults Defaults, statements []statement) {
	note := func(name, value string) {
		switch {
		case value == "":
		case unshownAttrs[name]:
			in.d.NoteUnshown("settings of " + name)
		case unhonouredAttrs[name]:
			in.d.NoteUnhonoured("settings of " + name)
		}
	}
	for _, given := range [][]Attr{defaults.Graph, defaults.Node, defaults.Edge} {
		for _, a := range given {
			note(a.Name, a.Value)
		}
	}
	for i := range statements {
		for _, s := range statements[i].settings {
			note(s.name, s.value)
		}
	}
}
