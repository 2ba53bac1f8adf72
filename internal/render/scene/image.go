package scene

import (
	"fmt"
	"slices"

	"icconv/diagram"
	"icconv/geom"
	"icconv/internal/render/measure"
	"icconv/internal/render/picture"
	"icconv/internal/render/shape"
)

// An Image is a picture, stretched to fill a box. Images of one file share their Picture.
type Image struct {
	*picture.Picture
	Box    geom.Rect
	Turned bool   // a quarter counter-clockwise
	Name   string // of its file, if it has one
}

// A fileKey tells apart the files in memory without reading them.
type fileKey struct {
	start *byte
	size  int
}

// addImage paints an image, which may be nil, in the given room.
func (e *Element) addImage(image *diagram.Image, room geom.Rect) {
	if image == nil || len(image.Data) == 0 {
		return
	}
	s, key := e.scene, fileKey{&image.Data[0], len(image.Data)}
	opened, tried := s.pictures[key]
	if !tried {
		var err error
		if opened, err = picture.Open(image.Data); err != nil {
			s.NoteImage(image.Name, "is left out: "+err.Error())
		}
		s.pictures[key] = opened
	}
	if opened == nil {
		return
	}
	if box := measure.ImageBox(image, opened.Size, room); box.Size().W > 0 && box.Size().H > 0 {
		e.Images = append(e.Images, Image{Picture: opened, Box: box, Name: image.Name})
	}
}

// addStandIn marks the place of a missing image in a node that has no outline, so that its edges end on something.
func (e *Element) addStandIn(room geom.Rect) {
	side := min(room.Size().W, room.Size().H)
	frame := shape.Box(geom.RectAround(room.Centre(), geom.Size{W: side, H: side}).Grow(-side / 50))
	frame.Rounded = true
	e.addOutline(frame, diagram.Color{}, diagram.Pen{Color: diagram.RGB(160, 160, 160), Width: 1, Dash: diagram.Dashed})
}

// NoteImage records, for [Scene.WarnOfImages], what goes wrong with an image.
func (s *Scene) NoteImage(name, trouble string) {
	const mostNotes = 10
	note := "an embedded image " + trouble
	if name != "" {
		note = fmt.Sprintf("the image %.200q %s", name, trouble)
	}
	if len(s.imageNotes) < mostNotes && !slices.Contains(s.imageNotes, note) {
		s.imageNotes = append(s.imageNotes, note)
	}
}

// WarnOfImages tells warn, which may be nil, of the images that were not painted in full.
func (s *Scene) WarnOfImages(warn func(string)) {
	for i := 0; i < len(s.imageNotes) && warn != nil; i++ {
		warn(s.imageNotes[i])
	}
}
