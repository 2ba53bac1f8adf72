package colors

import "testing"

func TestParseIn(t *testing.T) {
	for _, c := range []struct{ scheme, text, want string }{
		{"", "red", "#ff0000"},
		{"", " Light Goldenrod ", "#eedd82"},
		{"", "grey60", "#999999"},
		{"", "green", "#00ff00"},
		{"svg", "green", "#008000"},
		{"svg", "teal", "#008080"},
		{"", "/svg/purple", "#800080"},
		{"svg", "/purple", "#a020f0"},
		{"", "#F80", "#ff8800"},
		{"", "#f808", "#ff880088"},
		{"", "#01020304", "#01020304"},
		{"", "transparent", "#00000000"},
		{"", "0.000 1.000 1.000", "#ff0000"},
		{"", ".5,1,.5", "#007f7f"},
		{"Blues9", "9", "#08306b"},
		{"blues9", "//1", "#f7fbff"},
		{"blues9", "red", "#ff0000"},
		{"", "/accent3/2", "#beaed4"},
		{"blues9", "10", ""},
		{"", "3", ""},
		{"", "", ""},
		{"", "/", ""},
		{"", "#12345", ""},
		{"", "#gggggg", ""},
		{"", "0 nan 1", ""},
		{"", "reddish", ""},
	} {
		got := ""
		if color, ok := ParseIn(c.scheme, c.text); ok {
			got = Hex(color)
		}
		if got != c.want {
			t.Errorf("ParseIn(%q, %q) = %q, want %q", c.scheme, c.text, got, c.want)
		}
	}
}
