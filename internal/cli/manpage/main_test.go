package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEachCommandHasAPageWithItsFlags(t *testing.T) {
	folder, args := t.TempDir(), os.Args
	defer func() { os.Args = args }()
	os.Args = []string{"manpage", folder}
	main()
	for page, flag := range map[string]string{"icconv.1": "--layout", "icconv-check.1": "--minimize", "icconv-verify.1": "--require"} {
		if text, err := os.ReadFile(filepath.Join(folder, page)); !strings.Contains(string(text), flag) || !strings.Contains(string(text), "Dec 2026") {
			t.Errorf("%s lacks %s or the fixed date: %v", page, flag, err)
		}
	}
}
