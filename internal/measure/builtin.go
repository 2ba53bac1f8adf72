package measure

import (
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
)

// builtinFiles returns the font files by class and variant.
func builtinFiles() [classes][4][]byte {
	sans := [4][]byte{goregular.TTF, gobold.TTF, goregular.TTF, gobold.TTF}
	return [classes][4][]byte{Sans: sans, Serif: sans, Mono: {gomono.TTF, gomono.TTF, gomono.TTF, gomono.TTF}}
}
