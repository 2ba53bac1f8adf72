package picture

import (
	"cmp"
	"errors"
	"image"
	"image/color"
	"math"
	"slices"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"icconv/geom"
	"icconv/internal/limits"
	"icconv/internal/render/raster"
)

// The limits on painting one SVG image. Work is counted in pixels, for which other steps are weighed.
const (
	mostWork        = 400 << 20
	mostLayerPixels = 2 * MostPixels // at one time
	workPerElement  = 2000
	workPerByte     = 4
	workPerPoint    = 40
)

var errTooMuchWork = errors.New("it is too intricate to paint")

// A painter paints the static parts of SVG 1.1 that icons use.
type painter struct {
	raster.Canvas
	ids         map[string]*element
	sheet       stylesheet
	set         Typesetter
	unpainted   []string
	work        int
	layerPixels int
}

// A state is what an element inherits.
type state struct {
	properties
	toPixels matrix
	port     geom.Size // what percentages refer to
	depth    int
	clipping bool // shapes are painted solid, whatever their paint
}

func paintSVG(pixels *image.RGBA, root *element, set Typesetter) (unpainted []string, err error) {
	p := painter{Canvas: raster.Canvas{Image: pixels}, ids: root.byID(), set: set}
	var whole bool
	p.sheet, whole = readStylesheet(root)
	if !whole {
		p.lack("rules with combined selectors")
	}
	port := geom.Size{W: float64(pixels.Rect.Dx()), H: float64(pixels.Rect.Dy())}
	p.element(root, state{toPixels: identity, port: port}, port)
	if p.work > mostWork {
		return nil, errTooMuchWork
	}
	return p.unpainted, nil
}

func (p *painter) lack(what string) {
	if !slices.Contains(p.unpainted, what) {
		p.unpainted = append(p.unpainted, what)
	}
}

// spend reports whether the work is still within the limit.
func (p *painter) spend(work float64) bool {
	if !(work < mostWork) {
		work = mostWork + 1
	}
	p.work = min(p.work+int(work), mostWork+1)
	return p.work <= mostWork
}

func (p *painter) spendOn(e *element) bool {
	bytes := len(e.text)
	for _, a := range e.attrs {
		bytes += len(a[1])
	}
	return p.spend(float64(workPerElement + workPerByte*bytes))
}

// drawnElements are those that show where they stand. Others, such as gradients, wait to be referred to.
var drawnElements = []string{"svg", "g", "switch", "use", "image", "text", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon"}

func (p *painter) children(e *element, s state) {
	for _, child := range e.children {
		if !p.spend(workPerPoint) {
			return
		}
		if !slices.Contains(drawnElements, child.name) {
			continue
		}
		p.element(child, s, geom.Size{})
		if e.name == "switch" {
			return
		}
	}
}

// element paints e. A size that is not zero outranks that of an svg or symbol element.
func (p *painter) element(e *element, s state, size geom.Size) {
	if s.depth > limits.Depth || !p.spendOn(e) {
		return
	}
	s.properties, s.depth = p.sheet.cascade(e, s.properties), s.depth+1
	if s.properties["display"] == "none" {
		return
	}
	s.toPixels = s.toPixels.times(parseTransform(e.get("transform")))
	if reference(s.properties["filter"]) != "" {
		p.lack("filters")
	}
	clip, mask, opacity := p.ids[reference(s.properties["clip-path"])], p.ids[reference(s.properties["mask"])], s.opacity("opacity")
	if s.clipping || clip == nil && mask == nil && opacity == 1 {
		p.content(e, s, size)
		return
	}
	layer := p.layer(func() { p.content(e, s, size) })
	for _, cover := range [2]*element{clip, mask} {
		if cover != nil && layer != nil {
			p.cover(layer, cover, s)
		}
	}
	if layer != nil {
		draw.DrawMask(p.Image, layer.Rect, layer, image.Point{}, image.NewUniform(color.Alpha{uint8(255*opacity + 0.5)}), image.Point{}, draw.Over)
	}
}

// layer returns what paint paints on an image of its own, or nil past the limits.
func (p *painter) layer(paint func()) *image.RGBA {
	under, area := p.Image, p.Image.Rect.Dx()*p.Image.Rect.Dy()
	if p.layerPixels+2*area > mostLayerPixels {
		p.spend(mostWork + 1)
	}
	if !p.spend(float64(area)) {
		return nil
	}
	layer := image.NewRGBA(under.Rect)
	p.Image, p.layerPixels = layer, p.layerPixels+2*area // its cover may be made while it lives
	paint()
	p.Image, p.layerPixels = under, p.layerPixels-2*area
	return layer
}

// cover fades a layer by a clip path or a mask.
func (p *painter) cover(layer *image.RGBA, e *element, s state) {
	if cmp.Or(e.get("clipPathUnits"), e.get("maskContentUnits")) == "objectBoundingBox" {
		p.lack("clips that are relative to a shape")
		return
	}
	s.properties, s.clipping = p.sheet.cascade(e, nil), e.name == "clipPath"
	s.toPixels = s.toPixels.times(parseTransform(e.get("transform")))
	cover := p.layer(func() { p.children(e, s) })
	for i := 0; cover != nil && i < len(layer.Pix); i += 4 {
		c := cover.Pix[i : i+4]
		luminance := (54*uint32(c[0]) + 183*uint32(c[1]) + 19*uint32(c[2])) >> 8
		for k := i; k < i+4; k++ {
			layer.Pix[k] = uint8(uint32(layer.Pix[k]) * luminance / 255)
		}
	}
}

func (p *painter) content(e *element, s state, size geom.Size) {
	origin := geom.Point{X: length(e.get("x"), s.port.W), Y: length(e.get("y"), s.port.H)}
	own := geom.Size{W: length(e.get("width"), s.port.W), H: length(e.get("height"), s.port.H)}
	switch e.name {
	case "svg", "symbol":
		size = geom.Size{W: cmp.Or(size.W, own.W, s.port.W), H: cmp.Or(size.H, own.H, s.port.H)}
		view := viewBox(e, size)
		s.toPixels = s.toPixels.times(translation(origin)).times(scaling(size.W, size.H)).times(onto(view).inverse())
		s.port = view.Size()
		p.children(e, s)
	case "g", "switch":
		p.children(e, s)
	case "use":
		if used := p.ids[e.get("xlink:href")]; used != nil {
			s.toPixels = s.toPixels.times(translation(origin))
			p.element(used, s, own)
		}
	case "image":
		p.image(e, s, origin, own)
	case "text":
		p.text(e, s)
	default:
		p.shape(e.outlines(s.port), s)
	}
}

func (p *painter) image(e *element, s state, origin geom.Point, size geom.Size) {
	inner := inlineRaster(e.get("xlink:href"))
	if inner == nil {
		p.lack("images in other files")
		return
	}
	own := inner.PixelSize
	if !p.spend(float64(4 * (own.X*own.Y + p.Image.Rect.Dx()*p.Image.Rect.Dy()))) {
		return
	}
	pixels, _, err := inner.Pixels(own.X, own.Y, nil)
	if err != nil {
		p.lack("damaged images")
		return
	}
	size = geom.Size{W: cmp.Or(size.W, float64(own.X)), H: cmp.Or(size.H, float64(own.Y))}
	x, y := size.W/float64(own.X), size.H/float64(own.Y)
	if e.get("preserveAspectRatio") != "none" {
		x, y = min(x, y), min(x, y)
	}
	origin = origin.Add(geom.Point{X: size.W - x*float64(own.X), Y: size.H - y*float64(own.Y)}.Scale(0.5))
	m := s.toPixels.times(translation(origin)).times(scaling(x, y))
	// The kernel widens as the image shrinks along either axis.
	back := m.inverse()
	shrink := max(1, back.x.Len(), back.y.Len())
	if reach := m.x.Len()*float64(own.X) + m.y.Len()*float64(own.Y) + m.origin.Len(); reach < farthest && !math.IsNaN(shrink) && shrink < float64(own.X+own.Y) {
		draw.BiLinear.Transform(p.Image, f64.Aff3{m.x.X, m.y.X, m.origin.X, m.x.Y, m.y.Y, m.origin.Y}, pixels, pixels.Rect, draw.Over, nil)
	}
}
