package shape

import (
	"math"
	"math/rand/v2"
	"testing"

	"icconv/diagram"
	"icconv/geom"
)

func figureOf(style diagram.NodeStyle, size geom.Size) Figure {
	return Of(&diagram.Node{Style: &style, Size: size})
}

func TestEveryShapeHoldsWhatItWasFittedTo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for kind := diagram.ShapeEllipse; kind <= diagram.ShapeLeftPromoter; kind++ {
		for range 40 {
			style := diagram.NodeStyle{Shape: kind, Regular: r.IntN(4) == 0}
			if r.IntN(2) == 0 {
				style.Polygon = diagram.Polygon{Sides: 1 + r.IntN(9), Skew: r.Float64() - 0.5, Distortion: r.Float64() - 0.5, Orientation: 360 * r.Float64()}
			}
			content := geom.Size{W: 10 + 200*r.Float64(), H: 10 + 60*r.Float64()}
			size := figureOf(style, geom.Size{}).Fit(content, geom.Size{W: 54, H: 36}, style.Regular)
			f := figureOf(style, size)
			room := f.Room(content.H)
			if !(room.Size().W >= content.W-1e-6 && size.W < 10*(content.W+content.H)) {
				t.Fatalf("%+v of %v has room %v for %v", style, size, room.Size(), content)
			}
			margin := 0.1
			if Boxy(f.Kind) { // a fold or a rim may reach into the label's margin
				margin = 4
			}
			for _, corner := range geom.RectAround(room.Centre(), content).Grow(-margin).Corners() {
				if !f.Contains(corner) {
					t.Fatalf("%+v of %v leaves out the corner %v of %v", style, size, corner, content)
				}
			}
		}
	}
}

func TestOrientationTurnsCounterClockwise(t *testing.T) {
	f := figureOf(diagram.NodeStyle{Shape: diagram.ShapeTriangle, Polygon: diagram.Polygon{Orientation: 90}}, geom.Size{W: 20, H: 20})
	if !f.Contains(pt(-9, 0)) || f.Contains(pt(-9, 5)) || !f.Contains(pt(9, 8)) {
		t.Errorf("%v does not point left", f.Outline().Points)
	}
}

func TestOutlinesOfAFlatTriangleStayApart(t *testing.T) {
	f := figureOf(diagram.NodeStyle{Shape: diagram.ShapeTriangle}, geom.Size{W: 300, H: 50})
	outer := f.Outline().Points
	for _, corner := range f.Inset(1).Outline().Points {
		gap := math.Inf(1)
		for i, p := range outer {
			gap = min(gap, corner.DistanceToSegment(p, outer[(i+1)%3]))
		}
		if math.Abs(gap-OutlineGap) > 0.01 {
			t.Errorf("the gap at %v is %g", corner, gap)
		}
	}
}

func TestSymbolsStayInTheirBox(t *testing.T) {
	for kind := diagram.ShapePromoter; kind <= diagram.ShapeLeftPromoter; kind++ {
		f := figureOf(diagram.NodeStyle{Shape: kind}, geom.Size{W: 54, H: 36})
		if f.OnStrand() != (len(f.Symbol()) > 1) {
			t.Errorf("shape %d has %d parts", kind, len(f.Symbol()))
		}
		for _, part := range f.Symbol() {
			if f.Box.Grow(1e-9).Union(part.Bounds()) != f.Box.Grow(1e-9) {
				t.Errorf("shape %d reaches %v", kind, part.Bounds())
			}
		}
	}
}

func TestNamedArrows(t *testing.T) {
	for name, length := range map[string]float64{"nonetee": 10, "odotcrow": 18, "lteeoldiamond": 17, "invempty": 10, "halfopen": 10,
		"dotdotdotdotdot": 32, "icurve": 10, "spear": 0, "l": 0, "": 0} {
		if head, known := NamedArrow(name); head.Length != length || known != (length > 0) {
			t.Errorf("%q is %g long; known: %t", name, head.Length, known)
		}
	}
	head, _ := NamedArrow("olnormaldot")
	half, dot := head.Parts[0], head.Parts[1]
	if box := half.Path.Bounds(); half.Filled || box.Min.Y != 0 || box.Max.X != 0 || !dot.Filled || dot.Path.Bounds().Max.X != -10 {
		t.Errorf("not a hollow left half at the tip, and then a dot: %+v", head)
	}
}
