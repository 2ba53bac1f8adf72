package pipeline

import (
	"math/big"
	"slices"
	"strconv"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/fit"
	"icconv/layout"
)

// Overlays lists what [Options.Show] can add to pictures.
func Overlays() []string { return []string{"kites", "augmentation", "order", "grid", "circles"} }

// showsConstruction reports whether an overlay needs the drawing as it was built, before it is compacted.
func showsConstruction(overlay string) bool { return overlay != "kites" && overlay != "grid" }

const mostGridLines = 200

func (j *job) addOverlays(c *layout.Construction, page *fit.Map) {
	d := j.d
	at := func(v int) geom.Point {
		if v < len(d.Nodes) {
			return d.Nodes[v].Pos
		}
		x, y := c.Helpers.At(v - len(d.Nodes))
		return page.Point(new(big.Float).SetInt(x), new(big.Float).SetInt(y))
	}
	for _, name := range Overlays() {
		if !slices.Contains(j.Show, name) {
			continue
		}
		add := func(o diagram.Overlay) {
			o.Layer = name
			d.Overlays = append(d.Overlays, o)
		}
		switch {
		case name == "kites":
			for _, x := range d.Crossings {
				add(diagram.Overlay{Points: []geom.Point{at(x[0][0]), at(x[1][0]), at(x[0][1]), at(x[1][1])}, Closed: true,
					Fill: diagram.Color{R: 255, G: 196, A: 80, Set: true}})
			}
		case page == nil || c == nil && name != "grid":
			j.warnf("the %s overlay needs a grid layout", name)
		case name == "grid":
			j.showGrid(page, add)
		case name == "augmentation":
			blue := diagram.RGB(70, 130, 220)
			for _, e := range c.Added {
				add(diagram.Overlay{Points: []geom.Point{at(e[0]), at(e[1])}, Stroke: blue, Dash: diagram.Dashed})
			}
			for helper := range c.Helpers.Len() {
				add(diagram.Overlay{Points: []geom.Point{at(len(d.Nodes) + helper)}, Radius: 2, Fill: blue})
			}
		case name == "order" && len(c.Order) > 0:
			for i, v := range c.Order {
				offset := geom.Point{X: -8, Y: -8}
				if v < len(d.Nodes) {
					offset = offset.Sub(geom.Point{X: d.Nodes[v].Size.W, Y: d.Nodes[v].Size.H}.Scale(0.38))
				}
				add(diagram.Overlay{Points: []geom.Point{at(v).Add(offset)}, Text: strconv.Itoa(i + 1), Stroke: diagram.RGB(200, 30, 30), Front: true})
			}
		case name == "circles" && c.Radii != nil:
			for v, radius := range c.Radii {
				// The circles of the outermost helpers would dwarf the drawing.
				if radius != nil && v < len(d.Nodes) {
					add(diagram.Overlay{Points: []geom.Point{at(v)}, Radius: page.Length(radius), Stroke: diagram.RGB(60, 160, 90)})
				}
			}
		default:
			j.warnf("the %s overlay has nothing to show: order belongs to the straight and rac-axis layouts, and circles to rac", name)
		}
	}
}

// showGrid draws every line, or every tenth or hundredth if there are too many.
func (j *job) showGrid(page *fit.Map, add func(diagram.Overlay)) {
	width, height := j.d.Grid.Extent()
	step := big.NewInt(1)
	for longer := slices.MaxFunc([]*big.Int{width, height}, (*big.Int).Cmp); new(big.Int).Div(longer, step).Cmp(big.NewInt(mostGridLines)) > 0; {
		step.Mul(step, big.NewInt(10))
	}
	if digits := len(step.String()); digits > 1 {
		j.warnf("the grid overlay draws one line for every 10^%d", digits-1)
	}
	length := func(units *big.Int) float64 { return page.Length(new(big.Float).SetInt(units)) }
	w, h, cell, grey := length(width), length(height), length(step), diagram.RGB(210, 210, 210)
	for i := 0.0; i <= mostGridLines; i++ {
		if x := i * cell; x <= w+1e-6 {
			add(diagram.Overlay{Points: []geom.Point{{X: x}, {X: x, Y: h}}, Stroke: grey})
		}
		if y := i * cell; y <= h+1e-6 {
			add(diagram.Overlay{Points: []geom.Point{{Y: y}, {X: w, Y: y}}, Stroke: grey})
		}
	}
}
