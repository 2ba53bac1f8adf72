// Package safefile writes files so that a failure leaves the old ones whole.
package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// A Set tracks unfinished files, so that an interrupt can remove them. The zero value is ready.
type Set struct {
	mu     sync.Mutex
	open   map[*File]bool
	closed bool
}

// A File takes the place of its path when it is committed. Devices and pipes are written directly.
type File struct {
	*os.File
	set       *Set
	target    string // empty when writing directly
	overwrite bool
}

// Create starts a replacement for path. A symbolic link is followed, and an old file's permissions are kept.
func (s *Set) Create(path string) (*File, error) {
	old, err := os.Stat(path)
	switch {
	case err == nil && old.IsDir():
		return nil, errors.New("it is a folder")
	case err == nil && (!old.Mode().IsRegular() || namesDescriptor(path)):
		direct, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return nil, err
		}
		return &File{File: direct, set: s}, nil
	case err == nil:
		// Renaming would get past a read-only file's permissions.
		probe, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		probe.Close()
	case !errors.Is(err, fs.ErrNotExist):
		return nil, err
	}
	return s.createBeside(followLinks(path), old)
}

func (s *Set) createBeside(target string, old fs.FileInfo) (*File, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil, fs.ErrClosed
	}
	folder, _ := filepath.Split(target)
	// os.CreateTemp would ignore the umask and make the file private.
	temp, err := os.OpenFile(fmt.Sprintf("%s.icconv-%016x.tmp", folder, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	f := &File{File: temp, set: s, target: target, overwrite: old != nil}
	if s.open == nil {
		s.open = map[*File]bool{}
	}
	s.open[f] = true
	return f, nil
}

// namesDescriptor reports whether path stands for a file that some process holds open.
func namesDescriptor(path string) bool {
	return strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/proc/")
}

// followLinks is like filepath.EvalSymlinks, but also reaches a target that does not exist yet.
func followLinks(path string) string {
	const mostLinks = 255
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return path
}

// Finish closes the file, which is when a full disk may first show. With durable, the bytes
// reach the disk before they replace anything.
func (f *File) Finish(durable bool) error {
	if durable && f.overwrite {
		if err := f.Sync(); err != nil {
			return err
		}
	}
	return f.Close()
}

// Commit puts a finished file in its place.
func (f *File) Commit() error {
	if f.target == "" {
		return nil
	}
	f.set.mu.Lock()
	defer f.set.mu.Unlock()
	if err := os.Rename(f.Name(), f.target); err != nil {
		return err
	}
	delete(f.set.open, f)
	return nil
}

// Discard removes the file unless it was committed.
func (f *File) Discard() {
	f.set.mu.Lock()
	defer f.set.mu.Unlock()
	f.discard()
}

func (f *File) discard() {
	f.Close()
	if f.set.open[f] {
		os.Remove(f.Name())
		delete(f.set.open, f)
	}
}

// Close discards every file that is not committed, and refuses new ones.
func (s *Set) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	for f := range s.open {
		f.discard()
	}
}
