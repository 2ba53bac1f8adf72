// Package sysfont finds an installed font that has a given character.
//
// It reads the fonts' headers when it is first asked, and their character maps only until one answers. go-text's
// fontscan would do the same job, but it indexes every font into a cache file, and links the C library for os/user.
package sysfont

import (
	"io"
	"iter"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// A Font is an installed font.
type Font struct {
	font.Description
	Index  int  // within its file, if that is a collection
	Bitmap bool // its glyphs are colour pictures

	path       string
	characters func() font.Cmap // nil if it is unreadable
	file       func() (*io.SectionReader, error)
}

// Open returns the font's file, which stays open for all later callers.
func (f *Font) Open() (*io.SectionReader, error) { return f.file() }

// A Catalog is the fonts below some folders. It is safe for concurrent use.
type Catalog struct {
	fonts  []*Font
	ranked sync.Map // by Wish, []*Font
}

var catalogs sync.Map // by the list of folders, func() *Catalog

// Installed returns the fonts below [Folders].
func Installed() *Catalog {
	folders := Folders()
	scan, _ := catalogs.LoadOrStore(strings.Join(folders, "\x00"), sync.OnceValue(func() *Catalog {
		c, seen := &Catalog{}, map[string]bool{}
		for _, folder := range folders {
			c.scan(folder, seen)
		}
		return c
	}))
	return scan.(func() *Catalog)()
}

// scan follows links, of which font folders are often made. What it cannot read is not there.
func (c *Catalog) scan(folder string, seen map[string]bool) {
	folder, err := filepath.EvalSymlinks(folder)
	if err != nil || seen[folder] {
		return
	}
	seen[folder] = true
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		path, mode := filepath.Join(folder, entry.Name()), entry.Type()
		if mode&os.ModeSymlink != 0 {
			if target, err := os.Stat(path); err == nil {
				mode = target.Mode()
			}
		}
		switch extension := strings.ToLower(filepath.Ext(path)); {
		case mode.IsDir():
			c.scan(path, seen)
		case mode.IsRegular() && slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, extension):
			c.add(path)
		}
	}
}

func (c *Catalog) add(path string) {
	var buffer []byte
	inspect(path, func(loaders []*opentype.Loader) {
		for i, loader := range loaders {
			f := &Font{path: path, Index: i, Bitmap: HasColourBitmaps(loader)}
			f.Description, buffer = font.Describe(loader, buffer)
			f.characters, f.file = sync.OnceValue(f.readCharacters), sync.OnceValues(f.open)
			if !strings.Contains(f.Family, "LastResort") { // macOS's font of boxes claims every character
				c.fonts = append(c.fonts, f)
			}
		}
	})
}

// HasColourBitmaps reports whether a font's glyphs are pictures, as are those of most emoji fonts.
func HasColourBitmaps(loader *opentype.Loader) bool {
	return loader.HasTable(opentype.MustNewTag("CBDT")) || loader.HasTable(opentype.MustNewTag("sbix"))
}

// inspect hands the fonts of a file to look, if it can be read.
func inspect(path string, look func([]*opentype.Loader)) {
	defer func() { _ = recover() }() // a damaged font must not stop the search
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close()
	head := make([]byte, headSize)
	length, _ := file.ReadAt(head, 0) // what is missing is asked for again
	if loaders, err := opentype.NewLoaders(io.NewSectionReader(prefetched{file, head[:length]}, 0, math.MaxInt64)); err == nil {
		look(loaders)
	}
}

// headSize covers the table directories of most files, which go-text would read with a system call for each entry.
const headSize = 4096

// A prefetched file answers from memory for its head.
type prefetched struct {
	file io.ReaderAt
	head []byte
}

func (p prefetched) ReadAt(to []byte, offset int64) (int, error) {
	if offset+int64(len(to)) <= int64(len(p.head)) {
		return copy(to, p.head[offset:]), nil
	}
	return p.file.ReadAt(to, offset)
}

func (f *Font) readCharacters() (characters font.Cmap) {
	inspect(f.path, func(loaders []*opentype.Loader) {
		raw, _ := loaders[f.Index].RawTable(opentype.MustNewTag("cmap")) // nothing fails to parse
		if table, _, err := tables.ParseCmap(raw); err == nil {
			characters, _, _ = font.ProcessCmap(table, tables.FPNone)
		}
	})
	return characters
}

func (f *Font) open() (*io.SectionReader, error) {
	file, err := os.Open(f.path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		file.Close()
		return nil, err
	}
	return io.NewSectionReader(file, 0, info.Size()), nil
}

// With yields the fonts that have r, the most suitable first.
func (c *Catalog) With(r rune, wish Wish) iter.Seq[*Font] {
	fonts, known := c.ranked.Load(wish)
	if !known {
		fonts, _ = c.ranked.LoadOrStore(wish, wish.rank(c.fonts))
	}
	return func(yield func(*Font) bool) {
		for _, f := range fonts.([]*Font) {
			characters := f.characters()
			if characters == nil {
				continue
			}
			if glyph, has := characters.Lookup(r); has && glyph != 0 && !yield(f) {
				return
			}
		}
	}
}
