package shape

import (
	"math"

	"icconv/diagram"
	"icconv/geom"
)

// Boxy reports whether a label can use nearly all of the shape's box, corners included.
func Boxy(kind diagram.Shape) bool {
	if kind == diagram.ShapeRectangle || kind == diagram.ShapeCutSquare {
		return true
	}
	return namedPolygon(kind).Sides == 0 && kind != diagram.ShapePolygon && kind != diagram.ShapeStar && !Figure{Kind: kind}.IsEllipse()
}

// trim is what a boxy shape takes from the width and the height of its box.
func trim(kind diagram.Shape, height float64) geom.Size {
	switch kind {
	case diagram.ShapeCylinder:
		return geom.Size{H: 2 * detailSize}
	case diagram.ShapeTab, diagram.ShapeFolder:
		return geom.Size{H: 0.7 * detailSize}
	case diagram.ShapeBox3D:
		return geom.Size{W: detailSize, H: detailSize}
	case diagram.ShapeComponent:
		return geom.Size{W: detailSize}
	case diagram.ShapeSignature:
		return geom.Size{W: detailSize}
	case diagram.ShapeRightArrow, diagram.ShapeLeftArrow, diagram.ShapeRightPromoter, diagram.ShapeLeftPromoter, diagram.ShapeCDS:
		return geom.Size{W: height / 3, H: height * (1 - arrowShaft)}
	}
	if (Figure{Kind: kind}).OnStrand() { // the label stands under the symbol
		return geom.Size{H: height/2 + 2*symbolUnit}
	}
	return geom.Size{}
}

// A profile is a shape that is not boxy, within ±1.
type profile struct {
	corners []geom.Point // nil for an ellipse
	centre  geom.Point   // of a label
}

func (f Figure) profile() profile {
	p := profile{corners: f.unitPolygon()}
	switch f.Kind {
	case diagram.ShapeTriangle:
		p.centre.Y = -0.45
	case diagram.ShapeInvTriangle:
		p.centre.Y = 0.45
	case diagram.ShapeHouse:
		p.centre.Y = -0.25
	case diagram.ShapeInvHouse:
		p.centre.Y = 0.25
	case diagram.ShapePentagon, diagram.ShapeStar, diagram.ShapeEgg:
		p.centre.Y = -0.1
	case diagram.ShapePolygon:
		for _, corner := range p.corners {
			p.centre = p.centre.Add(corner.Scale(1 / float64(len(p.corners))))
		}
	}
	return p
}

// Room returns the widest box of the given height that fits where f has its label.
// The width is zero if f is too low.
func (f Figure) Room(height float64) geom.Rect {
	centre, size, width := f.Box.Centre(), f.Box.Size(), 0.0
	if !Boxy(f.Kind) {
		p := f.profile()
		centre = centre.Add(pt(p.centre.X*size.W/2, p.centre.Y*size.H/2))
		if size.H > 0 {
			width = size.W * p.widthShare(height/size.H)
		}
		return geom.RectAround(centre, geom.Size{W: width, H: height})
	}
	lost := trim(f.Kind, size.H)
	switch f.Kind {
	case diagram.ShapeCylinder:
		centre.Y -= lost.H / 4
	case diagram.ShapeTab, diagram.ShapeFolder, diagram.ShapeBox3D:
		centre = centre.Sub(pt(lost.W/2, lost.H/2))
	case diagram.ShapeRightArrow, diagram.ShapeRightPromoter, diagram.ShapeCDS:
		centre.X -= lost.W / 2
	case diagram.ShapeLeftArrow, diagram.ShapeLeftPromoter, diagram.ShapeComponent, diagram.ShapeSignature:
		centre.X += lost.W / 2
	}
	if f.OnStrand() {
		centre.Y -= lost.H / 2
	}
	if height <= size.H-lost.H+1e-6 {
		width = max(0, size.W-lost.W)
	}
	return geom.RectAround(centre, geom.Size{W: width, H: height})
}

// widthShare returns the share of the box's width that is free for a label with the given share of its height.
func (p profile) widthShare(heightShare float64) float64 {
	corners := p.corners
	if corners == nil {
		return math.Sqrt(max(0, 1-heightShare*heightShare))
	}
	low, high := p.centre.Y-heightShare, p.centre.Y+heightShare
	if low <= -1 || high >= 1 {
		return 0
	}
	const leastShare = 0.02 // less would only fit a needle, or is a rounding error at a star's notch
	// The label reaches as far as the nearest part of any side within its heights.
	share, a := 1.0, corners[len(corners)-1]
	band := geom.Rect{Min: pt(-2, low), Max: pt(2, high)}
	for _, b := range corners {
		if enter, leave, hit := band.Clip(a, b); hit {
			from, to := a.Lerp(b, enter).X-p.centre.X, a.Lerp(b, leave).X-p.centre.X
			share = min(share, math.Abs(from), math.Abs(to))
			if from*to < 0 || share < leastShare {
				return 0
			}
		}
		a = b
	}
	return share
}

// Fit returns a small box, no smaller than least, in which the shape has room for content.
func (f Figure) Fit(content, least geom.Size, square bool) geom.Size {
	kind := f.Kind
	atLeast := func(w, h float64) geom.Size {
		w, h = max(w, least.W), max(h, least.H)
		if square {
			return geom.Size{W: max(w, h), H: max(w, h)}
		}
		return geom.Size{W: w, H: h}
	}
	best := atLeast(0, 0)
	if content == (geom.Size{}) {
		return best
	}
	if Boxy(kind) {
		// What is trimmed is a constant and a share of the height.
		constant := trim(kind, 0).H
		height := (content.H + constant) / (1 - (trim(kind, 1).H - constant))
		height = max(height, best.H)
		if square {
			height = max(height, content.W+trim(kind, content.W*3/2).W)
		}
		return atLeast(content.W+trim(kind, height).W, height)
	}
	p := f.profile()
	if best.H > 0 && best.W*p.widthShare(content.H/best.H) >= content.W {
		return best
	}
	best = geom.Size{W: math.Inf(1), H: math.Inf(1)}
	// Try heights from the tightest up. Area alone would give needles for long labels.
	cost := func(s geom.Size) float64 { return s.W * (s.H + s.W/16) }
	tallest := 4*content.H + 2*content.W + least.H
	for height := max(least.H, 1.05*content.H, 1); ; height *= 1.04 {
		if share := p.widthShare(content.H / height); share > 0 {
			size := atLeast(content.W/share, height)
			if cost(size) > cost(best) {
				return best
			}
			best = size
		}
		if !(height < tallest) {
			if math.IsInf(best.W, 1) { // so slanted that no label fits
				return atLeast(2*content.W, 2*content.H)
			}
			return best
		}
	}
}
