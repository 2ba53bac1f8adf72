package pipeline

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"icconv/diagram"
	"icconv/internal/render/picture"
)

// LoadImages fills in the Data of the images that d names, from files. A name is looked for in each folder of the
// diagram's ImagePath and then as it stands. An image that is missing or unusable gets a warning and stays empty.
// With nil for files, nothing is opened and the images are counted among what is not shown. URLs are never fetched.
func LoadImages(d *diagram.Diagram, files fs.FS) {
	loaded, total := map[string]diagram.Image{}, 0
	for image := range d.Images() {
		if image.Data != nil || image.Name == "" {
			continue
		}
		if files == nil {
			d.NoteUnshown("images")
			continue
		}
		file, tried := loaded[image.Name]
		if !tried {
			var err error
			file, err = readImage(files, image.Name, filepath.SplitList(d.Page.ImagePath), picture.MostBytesInAll-total)
			if err != nil {
				d.Warnings = append(d.Warnings, diagram.Warning{File: d.File, Message: fmt.Sprintf("the image %.200q is left out: %v", image.Name, err)})
			}
			loaded[image.Name], total = file, total+len(file.Data)
		}
		image.Data, image.Size = file.Data, file.Size
	}
}

// ImagesIn returns the files in a folder, for [LoadImages]. An image may be named by an absolute path that leads into
// the folder. No path or symbolic link leads out of it.
func ImagesIn(folder string) (fs.FS, error) {
	absolute, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil, err
	}
	return imageFolder(absolute), root.Close()
}

// GraphvizImages returns the files that Graphviz would load images from, for [LoadImages]; getenv is usually
// [os.Getenv]. Those are all files, unless GV_FILE_PATH lists the only folders to look in. With SERVER_NAME set and
// no such list, there are none.
func GraphvizImages(getenv func(string) string) fs.FS {
	return graphvizFiles{folders: filepath.SplitList(getenv("GV_FILE_PATH")), onServer: getenv("SERVER_NAME") != ""}
}

// An imageFinder has its own rules for names, which need not be valid in an [fs.FS].
type imageFinder interface {
	find(name string, imagePath []string) (fs.File, error)
}

var (
	errOutsideFolder = errors.New("it lies outside the folder of images")
	errNotRegular    = errors.New("it is not a regular file")
)

// readImage returns an image with only its Data and Size.
func readImage(files fs.FS, name string, imagePath []string, budget int) (diagram.Image, error) {
	data, err := readImageFile(files, name, imagePath)
	if err != nil {
		return diagram.Image{}, err
	}
	if len(data) > budget {
		return diagram.Image{}, fmt.Errorf("the graph's images pass the limit of %d bytes in all", picture.MostBytesInAll)
	}
	opened, err := picture.Open(data)
	if err != nil {
		return diagram.Image{}, err
	}
	return diagram.Image{Data: data, Size: opened.Size}, nil
}

func readImageFile(files fs.FS, name string, imagePath []string) ([]byte, error) {
	if strings.Contains(name, "://") {
		return nil, errors.New("URLs are never fetched")
	}
	finder, ok := files.(imageFinder)
	if !ok {
		finder = givenFiles{files}
	}
	file, err := finder.find(name, imagePath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("there is no such file")
	} else if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, pathErr.Err
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, picture.MostBytes+1))
}

// search opens the first that exists of name in each folder and name itself.
func search(name string, folders []string, open func(string) (fs.File, error)) (fs.File, error) {
	for _, folder := range folders {
		if filepath.IsAbs(name) {
			break
		}
		if file, err := open(filepath.Join(folder, name)); err == nil {
			return file, nil
		}
	}
	return open(name)
}

// openRegular looks before it opens, since opening a pipe would wait for ever.
func openRegular(files fs.FS, name string) (fs.File, error) {
	if info, err := fs.Stat(files, name); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	return files.Open(name)
}

type givenFiles struct{ fs.FS }

func (g givenFiles) find(name string, imagePath []string) (fs.File, error) {
	return search(name, imagePath, func(name string) (fs.File, error) {
		name = path.Clean(filepath.ToSlash(name))
		if !fs.ValidPath(name) {
			return nil, errOutsideFolder
		}
		return openRegular(g.FS, name)
	})
}

// An imageFolder is an absolute path.
type imageFolder string

func (f imageFolder) Open(name string) (fs.File, error) {
	root, err := os.OpenRoot(string(f))
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return openRegular(root.FS(), name)
}

func (f imageFolder) find(name string, imagePath []string) (fs.File, error) {
	return search(name, imagePath, func(name string) (fs.File, error) {
		if within, err := filepath.Rel(string(f), name); err == nil && filepath.IsAbs(name) {
			name = within
		}
		if !filepath.IsLocal(name) {
			return nil, errOutsideFolder
		}
		return f.Open(filepath.ToSlash(filepath.Clean(name)))
	})
}

type graphvizFiles struct {
	folders  []string
	onServer bool
}

func (g graphvizFiles) Open(name string) (fs.File, error) { return g.find(name, nil) }

func (g graphvizFiles) find(name string, imagePath []string) (fs.File, error) {
	switch {
	case len(g.folders) > 0:
		return g.findInFolders(name)
	case g.onServer:
		return nil, errors.New("SERVER_NAME is set and GV_FILE_PATH is not, so no file is loaded")
	}
	return search(name, imagePath, openInOwnFolder)
}

func openInOwnFolder(name string) (fs.File, error) {
	return openRegular(os.DirFS(filepath.Dir(name)), filepath.Base(name))
}

// findInFolders drops the name's own folders on a server, and elsewhere those that lead outside.
func (g graphvizFiles) findInFolders(name string) (fs.File, error) {
	names := []string{name[strings.LastIndexAny(name, `/\:`)+1:]}
	if !g.onServer {
		names = []string{name, names[0]}
	}
	for _, name := range names {
		for _, folder := range g.folders {
			if folder == "" || !filepath.IsLocal(name) {
				continue
			}
			if file, err := openInOwnFolder(filepath.Join(folder, name)); err == nil {
				return file, nil
			}
		}
	}
	return nil, errors.New("it is in no folder of GV_FILE_PATH")
}
