package pdf

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"icconv/internal/render/measure"
	"icconv/internal/render/scene"
)

// embeddable reports whether fpdf can set a run: it knows only single TrueType files and 16-bit characters.
func embeddable(run *scene.Run) bool {
	face := run.Glyphs[0].Face
	return face != nil && bytes.HasPrefix(face.Data, []byte{0, 1, 0, 0}) &&
		!slices.ContainsFunc(run.Glyphs, func(g measure.Glyph) bool { return g.Rune >= 0xffff })
}

func (p *painter) run(t *scene.Text, run *scene.Run) {
	if p.fill(run.Color, run.Rules(t)...); !embeddable(run) {
		p.fill(run.Color, p.scene.Outlines(t, run)...)
		return
	}
	face := run.Glyphs[0].Face
	name := func() string { return "Font" + strconv.Itoa(slices.Index(p.faces, face)) }
	if !slices.Contains(p.faces, face) {
		p.faces = append(p.faces, face)
		// fpdf pads tables in place as it subsets them.
		p.doc.AddUTF8FontFromBytes(name(), "", bytes.Clone(face.Data))
	}
	p.doc.SetFont(name(), "", run.Size)
	p.setColour(run.Color, "rg")
	var text strings.Builder
	for _, g := range run.Glyphs {
		text.WriteRune(g.Rune)
	}
	at := t.Place(run.X, run.Rise).Sub(p.scene.Box.Min)
	if !t.Turned {
		p.doc.Text(at.X, p.height-at.Y, text.String())
		return
	}
	p.doc.RawWriteStr("q 0 1 -1 0 " + scene.Number(at.X, 2) + " " + scene.Number(at.Y, 2) + " cm")
	p.doc.Text(0, p.height, text.String())
	p.doc.RawWriteStr("Q")
}
