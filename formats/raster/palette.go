package raster

import (
	"encoding/binary"
	"image"
	"image/color"
	"maps"
	"slices"
)

const paletteSize = 256

// A shade is one colour of an image, and the palette's nearest so far.
type shade struct {
	rgba     uint32
	pixels   int64
	entry    uint8
	distance int64 // squared
}

// paletted reduces an image to a palette of its own colours. Each new entry is the colour that is served worst, weighted
// by its pixels (after Gonzalez's farthest-point clustering, 1985), so flat fills stay exact and need no dithering.
func paletted(painted *image.RGBA) *image.Paletted {
	shades := shadesOf(painted)
	var palette color.Palette
	for len(palette) < paletteSize {
		worst := &shades[0]
		for i := range shades {
			if s := &shades[i]; s.pixels*s.distance > worst.pixels*worst.distance {
				worst = s
			}
		}
		if worst.distance == 0 {
			break
		}
		for i := range shades {
			if distance := squaredDistance(shades[i].rgba, worst.rgba); distance < shades[i].distance {
				shades[i].entry, shades[i].distance = uint8(len(palette)), distance
			}
		}
		palette = append(palette, color.RGBA{uint8(worst.rgba >> 24), uint8(worst.rgba >> 16), uint8(worst.rgba >> 8), uint8(worst.rgba)})
	}
	entries := make(map[uint32]uint8, len(shades))
	for _, s := range shades {
		entries[s.rgba] = s.entry
	}
	reduced := image.NewPaletted(painted.Rect, palette)
	eachRun(painted, func(rgba uint32, from, to int) {
		entry := entries[rgba]
		for i := from; i < to; i++ {
			reduced.Pix[i] = entry
		}
	})
	return reduced
}

func shadesOf(painted *image.RGBA) (shades []shade) {
	const unserved = 4*255*255 + 1
	counts := map[uint32]int64{}
	eachRun(painted, func(rgba uint32, from, to int) { counts[rgba] += int64(to - from) })
	for _, rgba := range slices.Sorted(maps.Keys(counts)) {
		shades = append(shades, shade{rgba: rgba, pixels: counts[rgba], distance: unserved})
	}
	return shades
}

// eachRun visits the stretches of pixels that have one colour.
func eachRun(painted *image.RGBA, visit func(rgba uint32, from, to int)) {
	at := func(i int) uint32 { return binary.BigEndian.Uint32(painted.Pix[4*i:]) }
	count, from := len(painted.Pix)/4, 0
	for to := 1; to <= count; to++ {
		if to == count || at(to) != at(from) {
			visit(at(from), from, to)
			from = to
		}
	}
}

func squaredDistance(a, b uint32) (sum int64) {
	for shift := 0; shift < 32; shift += 8 {
		difference := int64(uint8(a>>shift)) - int64(uint8(b>>shift))
		sum += difference * difference
	}
	return sum
}
