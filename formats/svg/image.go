package svg

import (
	"encoding/base64"
	"fmt"
	"hash/fnv"

	"icconv/geom"
	"icconv/internal/render/scene"
)

// repeatBudget is how many bytes may go to repeating images. Plain copies are easier for editors and scripts
// than the use elements that follow.
const repeatBudget = 1 << 20

// A shownImage is the first showing of a picture.
type shownImage struct {
	id    string
	image scene.Image
}

// contentID names a definition by its content, so that ids agree when several pictures share a web page.
func contentID(kind string, content ...[]byte) string {
	hash := fnv.New64a()
	for _, part := range content {
		hash.Write(part)
	}
	return fmt.Sprintf("%s_%x", kind, hash.Sum64())
}

// image embeds a picture, so that the document needs no other file.
func (p *painter) image(image *scene.Image) {
	first, repeated := p.images[image.Picture]
	if repeated && p.repeatedBytes > repeatBudget {
		from, to := p.upright(&first.image), p.upright(image)
		sx, sy := to.Size().W/from.Size().W, to.Size().H/from.Size().H
		x, y := to.Min.X-sx*from.Min.X, to.Min.Y-sy*from.Min.Y
		if image.Turned { // as is the first
			sx, sy, x, y = sy, sx, y, -x
		}
		fmt.Fprintf(p.out, `<use xlink:href="#%s" transform="matrix(%.6g 0 0 %.6g %s %s)"/>`+"\n", first.id, sx, sy, p.number(x), p.number(y))
		return
	}
	box := p.upright(image)
	place := fmt.Sprintf(`x="%s" y="%s" width="%s" height="%s"`, p.number(box.Min.X), p.number(box.Min.Y), p.number(box.Size().W), p.number(box.Size().H))
	if image.Turned {
		place += ` transform="rotate(-90)"`
	}
	if repeated {
		p.repeatedBytes += len(image.Data)
	} else {
		first = shownImage{contentID("image", image.Data, []byte(place)), *image}
		p.images[image.Picture] = first
		place = `id="` + first.id + `" ` + place
	}
	fmt.Fprintf(p.out, `<image %s preserveAspectRatio="none" xlink:href="data:%s;base64,`, place, image.Format)
	encoder := base64.NewEncoder(base64.StdEncoding, p.out)
	encoder.Write(image.Data) // the buffer remembers a failure
	encoder.Close()
	p.out.WriteString("\"/>\n")
}

// upright returns the image's box in the document, before it is turned.
func (p *painter) upright(image *scene.Image) geom.Rect {
	a, b := p.point(image.Box.Min), p.point(image.Box.Max)
	if image.Turned {
		a, b = a.Left(), b.Left()
	}
	return geom.Bounds(a, b)
}
