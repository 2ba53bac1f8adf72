package safeurl

import "testing"

func TestAllowed(t *testing.T) {
	for want, urls := range map[bool][]string{
		true: {"", "#top", "../page.html", "https://example.org/a:b", "mailto:a@example.org", "vscode://file/x.go:3", "javascript.html", "data/set:1"},
		false: {"javascript:x", "JaVaScRiPt:x", " javascript:x", "java\tscript:x", "java\nscript:x", "\x01javascript:x", "vbscript:x",
			"data:text/html,x"},
	} {
		for _, url := range urls {
			if Allowed(url) != want {
				t.Errorf("%q: want %t", url, want)
			}
		}
	}
}
