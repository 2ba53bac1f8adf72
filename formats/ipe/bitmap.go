package ipe

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"image"
	"image/draw"

	"icconv/internal/render/picture"
	"icconv/internal/render/scene"
)

// A bitmapKey names the pixels that several images may share.
type bitmapKey struct {
	picture       *picture.Picture
	width, height int
	turned        bool
}

// image writes an image object, and the bitmap for it if that is new.
func (p *painter) image(out *bytes.Buffer, shown *scene.Image) {
	const (
		pixelsPerPoint = 300.0 / 72 // enough for print
		longestSide    = 2048       // pixels
	)
	size := shown.Box.Size()
	scale := min(pixelsPerPoint, longestSide/max(size.W, size.H))
	key := bitmapKey{shown.Picture, max(1, int(size.W*scale)), max(1, int(size.H*scale)), shown.Turned}
	if p.bitmapIDs[key] == 0 {
		pixels := p.scene.Pixels(shown, key.width, key.height)
		if pixels == nil { // the scene has noted why
			return
		}
		p.bitmapIDs[key] = len(p.bitmapIDs) + 1
		p.bitmaps.WriteString(spellBitmap(p.bitmapIDs[key], pixels))
	}
	fmt.Fprintf(out, "<image rect=\"%s %s\" bitmap=\"%d\"/>\n", p.point(shown.Box.Min), p.point(shown.Box.Max), p.bitmapIDs[key])
}

// spellBitmap packs the colours and the opacities apart, as Ipe does.
func spellBitmap(id int, pixels *image.RGBA) string {
	plain := image.NewNRGBA(pixels.Rect) // Ipe's colours are not premultiplied
	draw.Draw(plain, plain.Rect, pixels, pixels.Rect.Min, draw.Src)
	var colours, opacities []byte
	for i := 0; i < len(plain.Pix); i += 4 {
		colours, opacities = append(colours, plain.Pix[i:i+3]...), append(opacities, plain.Pix[i+3])
	}
	colours, opacities = deflate(colours), deflate(opacities)
	return fmt.Sprintf(`<bitmap id="%d" width="%d" height="%d" ColorSpace="DeviceRGBAlpha" BitsPerComponent="8" Filter="FlateDecode" `+
		`length="%d" alphaLength="%d" encoding="base64">`+"\n%s\n</bitmap>\n", id, plain.Rect.Dx(), plain.Rect.Dy(),
		len(colours), len(opacities), base64.StdEncoding.EncodeToString(append(colours, opacities...)))
}

func deflate(data []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	w.Write(data) // a Buffer never fails
	w.Close()
	return packed.Bytes()
}
