package sysfont

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
)

func TestTheMostSuitableFontComesFirst(t *testing.T) {
	folder := t.TempDir()
	for name, data := range map[string][]byte{
		"a/mono.ttf": gomono.TTF, "a/bold.TTF": gobold.TTF, "a/italic.otf": goitalic.TTF, "b/regular.ttf": goregular.TTF,
		"sans.ttf": liberationsansregular.TTF, "serif.ttf": liberationserifregular.TTF,
		"empty.ttf": nil, "cut.ttf": goregular.TTF[:300], "notes.txt": goregular.TTF,
	} {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	_ = os.Symlink(folder, filepath.Join(folder, "b", "loop")) // where there are links
	t.Setenv(PathVariable, folder+string(filepath.ListSeparator)+filepath.Join(folder, "absent"))
	const gopher = '\uf800' // only the Go fonts have it
	for _, c := range []struct {
		character rune
		wish      Wish
		first     string
		count     int
	}{
		{'a', Wish{}, "sans.ttf", 6},
		{'a', Wish{Serif: true}, "serif.ttf", 6},
		{'a', Wish{Family: "go mono"}, "mono.ttf", 6},
		{gopher, Wish{}, "regular.ttf", 4},
		{gopher, Wish{Bold: true}, "bold.TTF", 4},
		{gopher, Wish{Italic: true, Bold: true}, "italic.otf", 4},
		{'库', Wish{}, "", 0},
	} {
		fonts := slices.Collect(Installed().With(c.character, c.wish))
		if len(fonts) != c.count || c.count > 0 && filepath.Base(fonts[0].path) != c.first {
			t.Errorf("%q, %+v: got %d fonts, %v", c.character, c.wish, len(fonts), fonts[:min(1, len(fonts))])
		}
	}
}

func TestAnEmptyPathMeansNoFonts(t *testing.T) {
	t.Setenv(PathVariable, "")
	if fonts := slices.Collect(Installed().With('a', Wish{})); len(fonts) > 0 {
		t.Errorf("found %s", fonts[0].path)
	}
}

func TestFontconfigNamesFolders(t *testing.T) {
	file := filepath.Join(t.TempDir(), "fonts.conf")
	if err := os.WriteFile(file, []byte("<fontconfig><dir>/opt/fonts</dir><cachedir>/var</cachedir></fontconfig>"), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("FONTCONFIG_FILE", file)
	if got := fontconfigFolders(); !slices.Equal(got, []string{"/opt/fonts"}) {
		t.Errorf("got %q", got)
	}
}
