package sysfont

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
)

// PathVariable names the environment variable that replaces the system's font folders. Set but empty, it means none.
const PathVariable = "ICCONV_FONT_PATH"

// Folders returns the folders below which fonts are looked for.
func Folders() []string {
	if list, set := os.LookupEnv(PathVariable); set {
		return filepath.SplitList(list)
	}
	home, _ := os.UserHomeDir() // without one, the folders below it come out relative and are dropped
	var folders []string
	switch runtime.GOOS {
	case "windows":
		folders = []string{filepath.Join(os.Getenv("WINDIR"), "Fonts"), filepath.Join(os.Getenv("LOCALAPPDATA"), "Microsoft", "Windows", "Fonts")}
	case "darwin":
		folders, _ = filepath.Glob("/System/Library/AssetsV2/com_apple_MobileAsset_Font*") // the pattern is valid
		folders = append(folders, "/System/Library/Fonts", "/Library/Fonts", filepath.Join(home, "Library", "Fonts"))
	default:
		data := cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share"))
		folders = append(fontconfigFolders(), "/usr/share/fonts", "/usr/local/share/fonts", filepath.Join(home, ".fonts"), filepath.Join(data, "fonts"))
	}
	var absolute []string
	for _, folder := range folders {
		if filepath.IsAbs(folder) {
			absolute = append(absolute, folder)
		}
	}
	return absolute
}

// fontconfigFolders returns the folders that fontconfig's files name outright, as they do under Nix and conda.
func fontconfigFolders() (folders []string) {
	main := cmp.Or(os.Getenv("FONTCONFIG_FILE"), "/etc/fonts/fonts.conf")
	files, _ := filepath.Glob(filepath.Join(filepath.Dir(main), "conf.d", "*.conf")) // a bad pattern finds none
	folder := regexp.MustCompile(`<dir>([^<]+)</dir>`)
	for _, file := range append(files, main) {
		text, _ := os.ReadFile(file) // fontconfig need not be installed
		for _, match := range folder.FindAllSubmatch(text, -1) {
			folders = append(folders, string(match[1]))
		}
	}
	return folders
}
