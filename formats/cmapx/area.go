package cmapx

import (
	"cmp"
	"slices"
	"strconv"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/scene"
	"icconv/internal/render/shape"
)

// An area is a part of the image that has a link or a tooltip.
type area struct {
	diagram.Link
	id     string
	shape  string // rect or poly
	pixels []geom.Point
	isPage bool
}

// areasOf lists the areas from front to back, since the first that is hit counts.
func areasOf(s *scene.Scene, noPolygons bool) []area {
	scale, _, _ := s.Raster()
	var areas []area
	add := func(id string, link diagram.Link, isBox bool, outline []geom.Point) {
		a := area{Link: link, id: id, shape: "poly"}
		for _, p := range outline {
			a.pixels = append(a.pixels, s.PlaceOnPage(p, scale))
		}
		if isBox || noPolygons {
			box := shape.Line(a.pixels...).Bounds()
			a.shape, a.pixels = "rect", []geom.Point{box.Min, box.Max}
		}
		areas = append(areas, a)
	}
	corners := func(box geom.Rect) []geom.Point { return []geom.Point{box.Min, box.Max} }
	if s.Link != nil {
		id, _ := s.Name()
		add(id, *s.Link, true, corners(s.Box))
		areas[0].isPage = true
	}
	for e := range s.Elements() {
		if e.Hidden {
			continue
		}
		id, _ := e.Name()
		if e.Link != nil {
			link, spotID := *e.Link, id
			link.Tooltip = cmp.Or(link.Tooltip, e.Tooltip())
			if noPolygons {
				e.Course = shape.Path{} // a box around a slanted edge would cover its neighbours
			}
			for i, spot := range e.Hotspots() {
				if i == 0 && e.Kind != scene.Edge && e.Figure.Kind == diagram.ShapeRectangle {
					add(spotID, link, true, corners(e.Figure.Box))
				} else if len(spot) > 0 {
					add(spotID, link, false, spot)
				}
				spotID = ""
			}
		}
		for i, part := range e.Areas {
			if part.Link != nil {
				add(cmp.Or(part.Anchor, id+"_"+strconv.Itoa(i)), *part.Link, true, corners(part.Box))
			}
		}
	}
	slices.Reverse(areas)
	return areas
}
