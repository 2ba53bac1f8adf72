package measure

import (
	"sync"
	"unicode"

	"github.com/go-text/typesetting/font"
	"golang.org/x/image/font/sfnt"

	"icconv/internal/render/sysfont"
)

// A fallback finds installed fonts for the characters that the others lack.
type fallback struct {
	mutex   sync.Mutex
	catalog *sysfont.Catalog
	faces   map[*sysfont.Font]*Face
	found   map[request]*Face
}

type request struct {
	character rune
	wish      sysfont.Wish
}

// find returns an installed font that can paint r, or nil.
func (f *fallback) find(r rune, wish sysfont.Wish) *Face {
	if unicode.Is(unicode.Co, r) && wish.Family == "" { // every font has its own use for these
		return nil
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.catalog == nil {
		f.catalog, f.faces, f.found = sysfont.Installed(), map[*sysfont.Font]*Face{}, map[request]*Face{}
	}
	face, known := f.found[request{r, wish}]
	if !known {
		face = f.search(r, wish)
		f.found[request{r, wish}] = face
	}
	return face
}

func (f *fallback) search(r rune, wish sysfont.Wish) *Face {
	for candidate := range f.catalog.With(r, wish) {
		face, opened := f.faces[candidate]
		if !opened {
			face = openInstalled(candidate)
			f.faces[candidate] = face
		}
		if face != nil && face.paints(r) {
			return face
		}
	}
	return nil
}

func openInstalled(installed *sysfont.Font) *Face {
	file, err := installed.Open()
	if err != nil {
		return nil
	}
	face := &Face{Name: installed.Family, Installed: true, file: file, index: installed.Index,
		variant: variantOf(installed.Aspect.Weight >= font.WeightSemibold, installed.Aspect.Style == font.StyleItalic)}
	if collection, err := sfnt.ParseCollectionReaderAt(file); err == nil {
		face.sfnt, _ = collection.Font(installed.Index) // go-text may still read it
	}
	return face
}

// glyph returns the face's plain glyph for r, if it has one.
func (f *Face) glyph(r rune) (g Glyph, has bool) {
	g.Face = f
	f.use(func(layout *font.Face) { g.index, has = layout.NominalGlyph(r) })
	return g, has
}

// paints reports whether the face has a mark for r. Fonts of layered colour glyphs have only empty outlines.
func (f *Face) paints(r rune) bool {
	g, has := f.glyph(r)
	if !has {
		return false
	}
	contours, ok := g.Contours()
	return ok && len(contours) > 0 || g.Bitmap() != nil
}
