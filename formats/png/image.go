package png

import (
	"image"
	"image/draw"
	"math"

	"icconv/internal/render/scene"
)

// picture paints an image on whole pixels, which keeps it sharp.
func (p *painter) picture(shown *scene.Image) {
	bottomLeft := p.scene.PlaceOnPage(shown.Box.Min, p.scale)
	size := shown.Box.Size()
	width, height := max(1, int(math.Round(size.W*p.scale))), max(1, int(math.Round(size.H*p.scale)))
	if pixels := p.scene.Pixels(shown, width, height); pixels != nil {
		at := image.Pt(int(math.Round(bottomLeft.X)), int(math.Round(bottomLeft.Y))-height)
		draw.Draw(p.Image, pixels.Rect.Add(at), pixels, image.Point{}, draw.Over)
	}
}
