package measure

import (
	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/picture"
)

// ImageSize returns an image's own size. One that is nil, not loaded or unusable has none.
func ImageSize(image *diagram.Image) geom.Size {
	switch {
	case image == nil || image.Data == nil:
		return geom.Size{}
	case image.Size.W > 0 && image.Size.H > 0:
		return geom.Size{W: Length(image.Size.W), H: Length(image.Size.H)}
	}
	opened, err := picture.Open(image.Data)
	if err != nil {
		return geom.Size{}
	}
	return opened.Size
}

// ImageBox returns where an image of the given own size is shown in room.
func ImageBox(image *diagram.Image, own geom.Size, room geom.Rect) geom.Rect {
	most := room.Size()
	fit := min(most.W/own.W, most.H/own.H)
	size := geom.Size{W: own.W * min(1, fit), H: own.H * min(1, fit)}
	switch image.Scale {
	case diagram.ImageFit:
		size = geom.Size{W: own.W * fit, H: own.H * fit}
	case diagram.ImageFillWidth:
		size = geom.Size{W: most.W, H: min(own.H, most.H)}
	case diagram.ImageFillHeight:
		size = geom.Size{W: min(own.W, most.W), H: most.H}
	case diagram.ImageFill:
		size = most
	}
	return toward(image.Position.Direction(), size, room)
}

// Aligned returns a box of the given size in room. One that is too large sticks out at the other side.
func Aligned(size geom.Size, room geom.Rect, align diagram.Align, valign diagram.VAlign) geom.Rect {
	var direction geom.Point
	switch align {
	case diagram.AlignLeft:
		direction.X = -1
	case diagram.AlignRight:
		direction.X = 1
	}
	switch valign {
	case diagram.AlignTop:
		direction.Y = 1
	case diagram.AlignBottom:
		direction.Y = -1
	}
	return toward(direction, size, room)
}

func toward(direction geom.Point, size geom.Size, room geom.Rect) geom.Rect {
	shift := geom.Point{X: direction.X * (room.Size().W - size.W) / 2, Y: direction.Y * (room.Size().H - size.H) / 2}
	return geom.RectAround(room.Centre().Add(shift), size)
}
