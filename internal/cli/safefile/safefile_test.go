package safefile

import (
	"os"
	"path/filepath"
	"testing"
)

func start(t *testing.T, s *Set, path string) *File {
	t.Helper()
	f, err := s.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := f.WriteString("new"); err != nil {
		t.Fatal(err)
	}
	return f
}

func want(t *testing.T, path, content string, files int) {
	t.Helper()
	if got, _ := os.ReadFile(path); string(got) != content {
		t.Errorf("%s holds %q, want %q", path, got, content)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != files {
		t.Errorf("the folder holds %v, want %d files", entries, files)
	}
}

func TestClosingTheSetKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	os.WriteFile(path, []byte("old"), 0o644)
	var s Set
	f := start(t, &s, path)
	s.Close()
	if f.Commit() == nil {
		t.Error("a discarded file was committed")
	}
	if _, err := s.Create(path); err == nil {
		t.Error("a closed set created a file")
	}
	want(t, path, "old", 1)
}

func TestCommitKeepsLinkAndPermissions(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	os.WriteFile(target, []byte("old"), 0o600)
	if err := os.Symlink("target", link); err != nil {
		t.Skip("no symbolic links here")
	}
	f := start(t, new(Set), link)
	if err := f.Finish(true); err != nil {
		t.Fatal(err)
	}
	want(t, target, "old", 3)
	if err := f.Commit(); err != nil {
		t.Fatal(err)
	}
	f.Discard()
	want(t, target, "new", 2)
	if info, _ := os.Stat(target); info.Mode().Perm() != 0o600 {
		t.Errorf("mode %v, want 0600", info.Mode())
	}
}
