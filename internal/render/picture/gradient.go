package picture

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"

	"icconv/geom"
	"icconv/internal/render/raster"
)

type stop struct {
	offset float64
	colour color.NRGBA
}

// paintFor returns what a fill or a stroke paints with, or nil. box is the shape's, in its own plane.
func (p *painter) paintFor(value string, opacity float64, box geom.Rect, s state) image.Image {
	if id := reference(value); id != "" {
		server := p.ids[id]
		if server != nil && server.name == "pattern" {
			p.lack("patterns")
		} else if server != nil {
			return p.gradient(server, opacity, box, s)
		}
		return nil
	}
	c, known := s.colour(value, opacity)
	if !known {
		p.lack("rarer kinds of colour")
	}
	if c.A == 0 {
		return nil
	}
	return image.NewUniform(c)
}

func (p *painter) gradient(e *element, opacity float64, box geom.Rect, s state) image.Image {
	const longestChain = 8
	chain := []*element{e} // a gradient takes what it lacks from the one that it refers to
	for next := p.ids[e.get("xlink:href")]; next != nil && len(chain) < longestChain; next = p.ids[next.get("xlink:href")] {
		chain = append(chain, next)
	}
	get := func(name string) (value string) {
		for _, link := range chain {
			value = cmp.Or(value, link.get(name))
		}
		return value
	}
	stops := p.stops(chain, opacity)
	if stops == nil {
		return nil
	}
	plane, port := s.toPixels, s.port
	if get("gradientUnits") != "userSpaceOnUse" {
		plane, port = plane.times(onto(box)), geom.Size{W: 1, H: 1}
	}
	fromPixels := plane.times(parseTransform(get("gradientTransform"))).inverse()
	at := func(x, y, usualX, usualY string) geom.Point {
		return geom.Point{X: length(cmp.Or(get(x), usualX), port.W), Y: length(cmp.Or(get(y), usualY), port.H)}
	}
	from, to, radius := at("x1", "y1", "0", "0"), at("x2", "y2", "100%", "0"), 0.0
	if e.name == "radialGradient" {
		to, radius = at("cx", "cy", "50%", "50%"), length(cmp.Or(get("r"), "50%"), math.Hypot(port.W, port.H)/math.Sqrt2)
		from = at("fx", "fy", cmp.Or(get("cx"), "50%"), cmp.Or(get("cy"), "50%"))
		from = to.Add(from.Sub(to).Unit().Scale(min(from.Sub(to).Len(), 0.99*radius)))
	}
	spread := get("spreadMethod")
	return raster.Shader(func(pixel geom.Point) color.NRGBA {
		offset := raster.GradientOffset(fromPixels.apply(pixel), from, to, radius)
		switch spread {
		case "repeat":
			offset -= math.Floor(offset)
		case "reflect":
			offset = math.Abs(math.Remainder(offset, 2))
		}
		return colourAt(stops, offset)
	})
}

func (p *painter) stops(chain []*element, opacity float64) (stops []stop) {
	for _, link := range chain {
		offset := 0.0
		for _, child := range link.children {
			if p.spendOn(child) && child.name == "stop" {
				own := p.sheet.cascade(child, nil)
				colour, _ := own.colour(own["stop-color"], opacity*own.opacity("stop-opacity"))
				offset = min(max(offset, length(child.get("offset"), 1)), 1)
				stops = append(stops, stop{offset, colour})
			}
		}
		if stops != nil {
			break
		}
	}
	return stops
}

func colourAt(stops []stop, offset float64) color.NRGBA {
	next, _ := slices.BinarySearchFunc(stops, offset, func(s stop, offset float64) int { return cmp.Compare(s.offset, offset) })
	switch {
	case next == len(stops) || math.IsNaN(offset):
		return stops[len(stops)-1].colour
	case next == 0:
		return stops[0].colour
	}
	a, b := stops[next-1], stops[next]
	return raster.Mix(a.colour, b.colour, (offset-a.offset)/(b.offset-a.offset))
}
