package json

// This file holds the objects for paints of several colours, and for images.

import "icconv/diagram"

type blend struct {
	Kind  string  `json:"kind,omitzero"`
	Bands []band  `json:"bands"`
	Angle float64 `json:"angle,omitzero"`
}

type band struct {
	Color string  `json:"color,omitzero"`
	Share float64 `json:"share,omitzero"`
}

func fromBlend(b *diagram.Blend) *blend {
	if b == nil {
		return nil
	}
	out := &blend{Kind: nameOf(blendNames, b.Kind), Angle: b.Angle}
	for _, each := range b.Bands {
		out.Bands = append(out.Bands, band{hex(each.Color), each.Share})
	}
	return out
}

func (c *checker) blend(b *blend) *diagram.Blend {
	if b == nil || len(b.Bands) == 0 {
		return nil
	}
	out := &diagram.Blend{Kind: constant[diagram.BlendKind](c, blendNames, b.Kind), Angle: c.signed(b.Angle)}
	for _, each := range b.Bands {
		out.Bands = append(out.Bands, diagram.Band{Color: c.color(each.Color), Share: min(c.length(each.Share), 1)})
	}
	return out
}

// An image has a name or, if it was embedded, its bytes in base64. What was loaded from a file is not passed on.
type image struct {
	Name     string `json:"name,omitzero"`
	Data     []byte `json:"data,omitempty"`
	Scale    string `json:"scale,omitzero"`
	Position string `json:"position,omitzero"`
}

func fromImage(i *diagram.Image) *image {
	if i == nil {
		return nil
	}
	out := &image{Name: i.Name, Scale: nameOf(scaleNames, i.Scale), Position: nameOf(compassNames, i.Position)}
	if i.Name == "" {
		out.Data = i.Data
	}
	return out
}

func (c *checker) image(i *image) *diagram.Image {
	if i == nil {
		return nil
	}
	if i.Name == "" && len(i.Data) == 0 {
		c.failf("an image needs a name or data")
	}
	return &diagram.Image{Name: i.Name, Data: i.Data, Scale: constant[diagram.ImageScale](c, scaleNames, i.Scale),
		Position: constant[diagram.Compass](c, compassNames, i.Position)}
}
