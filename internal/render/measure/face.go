package measure

import (
	"bytes"
	"io"
	"strings"
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/shaping"
	imagefont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"icconv/internal/render/shape"
	"icconv/internal/render/sysfont"
)

// unitsPerEm is the size at which fonts are asked for their measures.
const unitsPerEm = 2048

// A Face is one font.
//
// Two libraries read it. go-text shapes, but it parses every outline as it loads a font, which takes longer than
// drawing a small graph. So it is shown only the layout tables, and sfnt reads widths and outlines on demand.
type Face struct {
	Name      string // the PostScript name, or else the family
	Installed bool   // it was found on this machine

	file    *io.SectionReader
	index   int        // within a collection
	sfnt    *sfnt.Font // nil if only go-text can read the font
	family  string
	variant int
	ascii   [128]float64 // widths in ems; 0 where there is no glyph

	mutex    sync.Mutex // guards the rest
	loaded   bool
	layout   *font.Face // nil if go-text cannot read the font
	whole    bool       // layout has the glyphs too
	shaper   shaping.HarfbuzzShaper
	outlines map[font.GID][]shape.Path
}

// The bits of a variant.
const (
	boldVariant = 1 << iota
	italicVariant
)

// variantOf numbers regular, bold, italic and bold italic.
func variantOf(bold, italic bool) int {
	variant := 0
	if bold {
		variant |= boldVariant
	}
	if italic {
		variant |= italicVariant
	}
	return variant
}

func parseFace(data []byte) (*Face, error) {
	collection, err := sfnt.ParseCollection(data)
	if err != nil {
		return nil, err
	}
	parsed, err := collection.Font(0)
	if err != nil {
		return nil, err
	}
	var buffer sfnt.Buffer
	name := func(id sfnt.NameID) string {
		text, _ := parsed.Name(&buffer, id) // a font without names still has glyphs
		return text
	}
	face := &Face{Name: name(sfnt.NameIDPostScript), file: io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))),
		sfnt: parsed, family: name(sfnt.NameIDFamily)}
	face.variant = variantOf(styleWords(strings.ToLower(name(sfnt.NameIDSubfamily))))
	for r := ' '; r <= '~'; r++ {
		face.ascii[r], _ = face.lookUp(r, &buffer)
	}
	return face, nil
}

// advance returns r's width in ems, if the face has r.
func (f *Face) advance(r rune) (ems float64, has bool) {
	if r < rune(len(f.ascii)) {
		return f.ascii[r], f.ascii[r] > 0
	}
	return f.lookUp(r, nil)
}

func (f *Face) lookUp(r rune, buffer *sfnt.Buffer) (ems float64, has bool) {
	index, err := f.sfnt.GlyphIndex(buffer, r)
	if err != nil || index == 0 {
		return 0, false
	}
	advance, err := f.sfnt.GlyphAdvance(buffer, index, fixed.Int26_6(unitsPerEm), imagefont.HintingNone)
	return float64(advance) / unitsPerEm, err == nil
}

// use hands the face's shaping tables to work, with the face locked. It reports false if the font is damaged.
func (f *Face) use(work func(*font.Face)) (ok bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	defer func() { _ = recover() }() // go-text trusts some offsets in a font's tables
	if !f.loaded {
		f.loaded, f.outlines = true, map[font.GID][]shape.Path{}
		f.layout = f.load()
	}
	if f.layout == nil {
		return false
	}
	work(f.layout)
	return true
}

// layoutTables are those that shaping reads, in the order in which a font lists them.
const layoutTables = "GDEF GPOS GSUB OS/2 ankr cmap feat head hhea hmtx kern kerx ltag maxp morx trak"

func (f *Face) load() *font.Face {
	loaders, err := opentype.NewLoaders(io.NewSectionReader(f.file, 0, f.file.Size()))
	if err != nil {
		return nil
	}
	loader := loaders[f.index]
	// A variable font's default may be its thinnest, and sfnt knows no other.
	varies := f.Installed && loader.HasTable(opentype.MustNewTag("fvar"))
	f.whole = f.sfnt == nil || varies || sysfont.HasColourBitmaps(loader)
	if !f.whole {
		var kept []opentype.Table
		for name := range strings.FieldsSeq(layoutTables) {
			tag := opentype.MustNewTag(name)
			if content, err := loader.RawTable(tag); err == nil {
				kept = append(kept, opentype.Table{Tag: tag, Content: content})
			}
		}
		loader, err = opentype.NewLoader(bytes.NewReader(opentype.WriteTTF(kept)))
		if err != nil {
			return nil
		}
	}
	parsed, err := font.NewFont(loader)
	if err != nil {
		return nil
	}
	face := font.NewFace(parsed)
	if varies {
		weight := font.WeightNormal
		if f.variant&boldVariant != 0 {
			weight = font.WeightBold
		}
		face.SetVariations([]font.Variation{{Tag: opentype.MustNewTag("wght"), Value: float32(weight)}})
	}
	return face
}
