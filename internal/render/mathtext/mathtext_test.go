package mathtext

import (
	"strings"
	"testing"
	"unicode/utf8"

	"icconv/diagram"
)

// spelled shows italics between stars, bold between signs, and scripts in braces.
func spelled(spans []diagram.Span) string {
	var out strings.Builder
	for _, span := range spans {
		text := span.Text
		for _, mark := range []struct {
			on            bool
			before, after string
		}{{span.Font.Italic, "*", "*"}, {span.Font.Bold, "#", "#"}, {span.Font.Sub, "_{", "}"}, {span.Font.Super, "^{", "}"}} {
			if mark.on {
				text = mark.before + text + mark.after
			}
		}
		out.WriteString(text)
	}
	return out.String()
}

func TestSpans(t *testing.T) {
	for line, want := range map[string]string{
		`$v_1$`:                     `*v*_{1}`,
		`$v_12$`:                    `*v*_{1}2`,
		`$\alpha$ and $\Omega$`:     `*α* and Ω`,
		`$x_{i+1}^2$`:               `*x*_{*i*}_{+1}^{2}`,
		`$a-b \le -c$`:              `*a* − *b* ≤ −*c*`,
		`$f(x,y)'$`:                 `*f*(*x*, *y*)′`,
		`$O(n\log n)$`:              `*O*(*n* log *n*)`,
		`$\frac{n+1}{2}$`:           `(*n* + 1)/2`,
		`$\sqrt[3]x$`:               `^{3}√*x*`,
		`$\hat a\mathbf{b}$`:        `*â*#b#`,
		`$\text{if } x$`:            `if *x*`,
		`$\mathtt{\color{var}w}$`:   `w`,
		`$90^\circ$`:                `90°`,
		`$\R$`:                      `R`,
		`$\left\{a\right\}$`:        `{*a*}`,
		`from $5 to $6, or $ 7 $`:   `from $5 to $6, or $ 7 $`,
		`$5-$6`:                     `$5-$6`,
		`a_b \alpha outside $}x{_$`: `a_b \alpha outside *x*`,
	} {
		if got := spelled(Spans(line)); got != want {
			t.Errorf("%s is set as %s, not %s", line, got, want)
		}
	}
}

func FuzzSpans(f *testing.F) {
	f.Add(`$\frac{\hat{x_1}^{2}}{\sqrt[n]{\text{a b}}}\$`)
	f.Add("$" + strings.Repeat(`{\hat`, 5000) + "$")
	f.Fuzz(func(t *testing.T, line string) {
		if plain := Plain(line); utf8.ValidString(line) && !utf8.ValidString(plain) {
			t.Errorf("%q is set as %q", line, plain)
		}
	})
}
