package ipe

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"icconv/formats/internal/naming"
	"icconv/internal/render/mathtext"
)

func pairs(text string, before, after string) (table naming.Table[rune]) {
	for field := range strings.FieldsSeq(text) {
		r, size := utf8.DecodeRuneInString(field)
		table = append(table, naming.Table[rune]{{before + field[size:] + after, r}}...)
	}
	return table
}

// spellings use only the fonts that every LaTeX installation has as outlines.
var spellings = sync.OnceValue(func() naming.Table[rune] {
	return slices.Concat(
		pairs(`#\# %\% &\& _\_ {\{ }\} ~\~{} ^\^{} "\texttt{"} ß{\ss} æ{\ae} Æ{\AE} ø{\o} Ø{\O} œ{\oe} Œ{\OE} ł{\l} Ł{\L} ı{\i}
			å{\aa} Å{\AA} …{\dots} –{\textendash} —{\textemdash} ‘{\textquoteleft} ’{\textquoteright} “{\textquotedblleft}
			”{\textquotedblright} ¡{\textexclamdown} ¿{\textquestiondown} `+"`\\`{}", "", ""),
		pairs(`\\backslash $\mathdollar << >> || α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa
			λ\lambda μ\mu ν\nu ξ\xi π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta
			Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega →\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow
			≤\leq ≥\geq ≠\neq ≈\approx ±\pm ×\times ÷\div ·\cdot •\bullet ∞\infty ∈\in ∪\cup ∩\cap ∅\emptyset ¬\neg ∧\wedge ∨\vee
			∀\forall ∃\exists «\ll »\gg °^\circ ²^2 ³^3 −-`, `\ensuremath{`, "}"))
})

var accents = pairs("\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv \u0327c", `\`, "")

// escape spells text for LaTeX, and reports whether it could spell every character.
func escape(text string) (latex string, ok bool) {
	var out strings.Builder
	var last rune
	for _, r := range norm.NFC.String(text) {
		switch spelling := spellings().NameOf(r); {
		case spelling != "":
			out.WriteString(spelling)
		case r == '\u00a0' || r == ' ' && (last == ' ' || last == 0):
			out.WriteString(`~`)
		case r == last && (r == '-' || r == '\''): // no ligatures
			out.WriteString("{}" + string(r))
		case r >= ' ' && r <= '~':
			out.WriteRune(r)
		default:
			parts := []rune(norm.NFD.String(string(r)))
			if len(parts) != 2 || parts[0] > 'z' || parts[0] < 'A' || accents.NameOf(parts[1]) == "" {
				return "", false
			}
			out.WriteString(accents.NameOf(parts[1]) + "{" + strings.Replace(string(parts[0]), "i", `\i`, 1) + "}")
		}
		last = r
	}
	return out.String(), true
}

// toLaTeX is escape, except that well-formed mathematics between dollars stays as it is.
func toLaTeX(text string) (latex string, ok bool) {
	var out strings.Builder
	var pending string // text since the last formula
	flush := func() bool {
		if rest, blank := strings.CutPrefix(pending, " "); blank && out.Len() > 0 {
			out.WriteByte(' ')
			pending = rest
		}
		escaped, ok := escape(pending)
		out.WriteString(escaped)
		pending = ""
		return ok
	}
	for part, isFormula := range mathtext.Split(text) {
		if !isFormula || !wellFormed(part[1:len(part)-1]) {
			pending += part
			continue
		}
		if out.Len() > 0 && pending == "" {
			out.WriteString("{}") // two dollars would open a display
		}
		if !flush() {
			return "", false
		}
		out.WriteString(part)
	}
	ok = flush()
	return out.String(), ok
}

// mathCommands gives the number of arguments of each command that is let through. None reads a file or defines anything.
var mathCommands = sync.OnceValue(func() map[string]int {
	commands := map[string]int{}
	for arguments, names := range []string{
		`alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho varrho sigma
		varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell prime infty
		emptyset partial nabla top bot forall exists neg pm mp times div cdot circ bullet ast star dagger oplus otimes cup cap
		setminus wedge vee land lor le leq ge geq ne neq ll gg sim simeq approx equiv prec succ preceq succeq in notin ni subset
		subseteq supset supseteq mid parallel perp to gets mapsto rightarrow leftarrow leftrightarrow Rightarrow Leftarrow
		Leftrightarrow uparrow downarrow dots ldots cdots vdots sum prod int bigcup bigcap min max log ln exp sin cos deg gcd
		langle rangle lfloor rfloor lceil rceil quad backslash { } | , ; ! _ # % &`,
		`mathrm mathit mathbf mathsf mathtt mathcal textrm textit textbf texttt hat bar tilde vec dot overline underline widehat widetilde sqrt`,
		`frac`,
	} {
		for name := range strings.FieldsSeq(names) {
			commands[`\`+name] = arguments
		}
	}
	return commands
})

// compoundSymbols expand to several tokens, so as an argument they need braces.
const compoundSymbols = " ne neq notin mapsto dots ldots cdots vdots int min max log ln exp sin cos deg gcd quad { } , ; ! _ # % & "

var mathToken = regexp.MustCompile(`(?s)\\[a-zA-Z]+|\\.|[^ ]`)

// wellFormed reports whether LaTeX is sure to accept math.
func wellFormed(math string) bool {
	p := mathParser{mathToken.FindAllString(math, -1)}
	return len(p.tokens) <= 200 && p.list() && len(p.tokens) == 0
}

type mathParser struct{ tokens []string }

func (p *mathParser) take() (token string) {
	if len(p.tokens) > 0 {
		token, p.tokens = p.tokens[0], p.tokens[1:]
	}
	return token
}

func (p *mathParser) list() bool {
	for scripts := ""; len(p.tokens) > 0 && p.tokens[0] != "}"; {
		token := p.tokens[0]
		if token != "_" && token != "^" && token != "'" {
			scripts = ""
			if !p.atom(false) {
				return false
			}
			continue
		}
		// Primes are a superscript, which only more primes or a caret may follow at once.
		p.take()
		if strings.Contains(scripts, "^") && token != "_" || strings.Contains(scripts, "_") && token == "_" ||
			strings.Contains(scripts, "'_") || token != "'" && !p.atom(true) {
			return false
		}
		scripts += token
	}
	return true
}

// atom reads a character, a group or a command.
func (p *mathParser) atom(isArgument bool) bool {
	token := p.take()
	if token == "{" {
		return p.list() && p.take() == "}"
	}
	if len(token) == 1 {
		return token[0] > ' ' && token[0] <= '~' && !strings.Contains(`\}#%&$_^'"~`, token)
	}
	arguments, known := mathCommands()[token]
	if isArgument {
		return known && arguments == 0 && !strings.Contains(compoundSymbols, " "+token[1:]+" ")
	}
	if strings.HasPrefix(token, `\text`) { // its argument is not mathematics
		end := slices.Index(p.tokens, "}")
		if end < 0 || strings.ContainsFunc(strings.Join(p.tokens[:end], "")[min(end, 1):], func(r rune) bool { return r < '(' || r > 'z' || r >= '[' && r <= '`' }) {
			return false
		}
	}
	for range arguments {
		if len(p.tokens) > 0 && p.tokens[0] == "[" || !p.atom(true) {
			return false
		}
	}
	return known
}

var (
	accented = regexp.MustCompile("\\\\([`'^~=.\"]|[urHvc])\\{(\\\\i|[A-Za-z])\\}")
	// decoration is what a vertex's name does without.
	decoration = regexp.MustCompile(`\\color\{[^}]*\}|\\(math|text)[a-z]+|[${}\\]`)
	styling    = regexp.MustCompile(`\\(text(?:bf|it|sf|tt|rm|color\{[^}]*\}|superscript|subscript)|emph|underline)\b|\\color\{[^}]*\}|` +
		`\\(?:sffamily|ttfamily|rmfamily|bfseries|itshape|tiny|scriptsize|footnotesize|small|normalsize|large|Large|LARGE|huge|Huge)\b ?`)
)

// fromLaTeX undoes toLaTeX, and drops the commands that only style text. Mathematics stays between its dollars.
func fromLaTeX(latex string) string {
	var out bytes.Buffer
	for inMath := false; latex != ""; {
		taken, shown := latex[:1], latex[:1]
		if latex[0] == '$' {
			// Blanks just inside the dollars mean nothing to TeX, and would make them money.
			inMath = !inMath
			if inMath {
				taken = latex[:len(latex)-len(strings.TrimLeft(latex[1:], " \n"))]
			} else {
				out.Truncate(len(bytes.TrimRight(out.Bytes(), " ")))
			}
		} else if latex[0] == '\n' {
			shown = " "
		} else if inMath && latex[0] == '\\' {
			taken = latex[:min(2, len(latex))]
			shown = taken
		} else if !inMath && strings.IndexByte(`\{}~`, latex[0]) >= 0 {
			taken, shown = unspell(latex)
		}
		out.WriteString(shown)
		latex = latex[len(taken):]
	}
	return norm.NFC.String(out.String())
}

func unspell(latex string) (taken, shown string) {
	for _, s := range spellings() {
		if strings.HasPrefix(latex, s.Name) {
			return s.Name, string(s.Value)
		}
	}
	head := latex[:min(len(latex), 60)]
	if at := accented.FindStringSubmatchIndex(head); at != nil && at[0] == 0 {
		for _, accent := range accents {
			if accent.Name[1:] == head[at[2]:at[3]] {
				return head[:at[1]], strings.TrimPrefix(head[at[4]:at[5]], `\`) + string(accent.Value)
			}
		}
	}
	if at := styling.FindStringIndex(head); at != nil && at[0] == 0 {
		return head[:at[1]], ""
	}
	switch {
	case strings.HasPrefix(latex, `\\`):
		return `\\`, "\n"
	case strings.HasPrefix(latex, `\$`):
		return `\$`, "$"
	case latex[0] == '~':
		return "~", " "
	case latex[0] == '\\':
		return `\`, `\`
	}
	return latex[:1], ""
}
