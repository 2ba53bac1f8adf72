package json

import (
	"icconv/diagram"
	"icconv/internal/input/safeurl"
)

// A page is the style of a whole diagram.
type page struct {
	Background string  `json:"background,omitzero"`
	LabelOnTop bool    `json:"label_on_top,omitzero"`
	Flow       string  `json:"flow,omitzero"`
	DPI        float64 `json:"dpi,omitzero"`
	MaxSize    pair    `json:"max_size,omitzero"`

	Pad        *pair  `json:"pad,omitzero"`
	Margin     pair   `json:"margin,omitzero"`
	Enlarge    bool   `json:"enlarge,omitzero"`
	Landscape  bool   `json:"landscape,omitzero"`
	EdgesOnTop bool   `json:"edges_on_top,omitzero"`
	Blend      *blend `json:"blend,omitzero"`
	LabelAlign string `json:"label_align,omitzero"`
	Anchor     string `json:"anchor,omitzero"`
	Class      string `json:"class,omitzero"`
	Stylesheet string `json:"stylesheet,omitzero"`
	ImagePath  string `json:"image_path,omitzero"`
}

func (e *encoder) fromPage(d *diagram.Diagram) page {
	p := &d.Page
	out := page{hex(d.Background), d.LabelOnTop, nameOf(flowNames, d.Flow), d.DPI, pair{d.MaxSize.W, d.MaxSize.H},
		nil, pair{p.Margin.W, p.Margin.H}, p.Enlarge, p.Landscape, p.EdgesOnTop, fromBlend(p.Blend),
		nameOf(alignNames, p.CaptionAlign), p.Anchor, p.Class, p.Stylesheet, p.ImagePath}
	if p.HasPad {
		out.Pad = &pair{p.Pad.W, p.Pad.H}
	}
	if out.Stylesheet != "" && !safeurl.Allowed(out.Stylesheet) {
		out.Stylesheet, e.scriptURLs = "", true
	}
	return out
}

func (c *checker) page(p *page, d *diagram.Diagram) {
	d.Background, d.LabelOnTop, d.Flow = c.color(p.Background), p.LabelOnTop, constant[diagram.Flow](c, flowNames, p.Flow)
	d.DPI, d.MaxSize = c.length(p.DPI), c.size(p.MaxSize)
	d.Page = diagram.Page{Margin: c.size(p.Margin), Enlarge: p.Enlarge, Landscape: p.Landscape, EdgesOnTop: p.EdgesOnTop,
		Blend: c.blend(p.Blend), CaptionAlign: constant[diagram.Align](c, alignNames, p.LabelAlign),
		Anchor: p.Anchor, Class: p.Class, Stylesheet: p.Stylesheet, ImagePath: p.ImagePath}
	if p.Pad != nil {
		d.Page.Pad, d.Page.HasPad = c.size(*p.Pad), true
	}
	if c.err != nil { // the style is not ours after all
		d.DPI, d.MaxSize.W, d.MaxSize.H, d.Page = 0, 0, 0, diagram.Page{}
	}
}
