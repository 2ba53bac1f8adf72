package mathtext

import (
	"strings"
	"sync"
	"unicode/utf8"
)

const serif = "serif"

// A class decides the room around a symbol.
type class uint8

const (
	ordinary class = iota
	operator
	relation
	comma
	word
)

type symbol struct {
	text  string
	class class
}

var symbols = sync.OnceValue(func() map[string]symbol {
	table := map[string]symbol{`\,`: {text: gap}, `\;`: {text: gap}, `\:`: {text: gap}, `\ `: {text: gap}, "~": {text: gap},
		`\quad`: {text: "    "}, `\qquad`: {text: "        "}}
	// Each entry is a character and then its name.
	for kind, entries := range [...]string{
		ordinary: `α\alpha β\beta γ\gamma δ\delta ε\epsilon ε\varepsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa λ\lambda μ\mu
			ν\nu ξ\xi π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon ϕ\phi φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta
			Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ℓ\ell ′\prime ′' ∞\infty ∅\emptyset ∅\varnothing ∂\partial
			∇\nabla ⊤\top ⊥\bot ∀\forall ∃\exists ¬\neg ¬\lnot …\dots …\ldots ⋯\cdots ⋮\vdots ∑\sum ∏\prod ∫\int ⋃\bigcup ⋂\bigcap
			⟨\langle ⟩\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil \\backslash ‖\| |\vert |\lvert |\rvert ı\imath ∠\angle △\triangle $\mathdollar`,
		operator: `++ −- ∗* ±\pm ∓\mp ×\times ÷\div ·\cdot ∘\circ •\bullet ∗\ast ⋆\star †\dagger ⊕\oplus ⊗\otimes ∪\cup ∩\cap
			\\setminus ∧\wedge ∨\vee ∧\land ∨\lor`,
		relation: `== << >> :: ≤\le ≤\leq ≥\ge ≥\geq ≠\ne ≠\neq ≪\ll ≫\gg ∼\sim ≃\simeq ≈\approx ≡\equiv ≅\cong ≺\prec ≻\succ ⪯\preceq
			⪰\succeq ∈\in ∉\notin ∋\ni ⊂\subset ⊆\subseteq ⊃\supset ⊇\supseteq |\mid ∥\parallel ⊥\perp →\to ←\gets ↦\mapsto
			→\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↑\uparrow ↓\downarrow`,
		comma: `,, ;;`,
	} {
		for entry := range strings.FieldsSeq(entries) {
			_, size := utf8.DecodeRuneInString(entry)
			table[entry[size:]] = symbol{entry[:size], class(kind)}
		}
	}
	for _, escaped := range "{}_#%&" {
		table[`\`+string(escaped)] = symbol{text: string(escaped)}
	}
	for name := range strings.FieldsSeq("min max log ln lg exp sin cos tan deg gcd lim det dim inf sup") {
		table[`\`+name] = symbol{name, word}
	}
	return table
})

// accents are the combining characters that commands put on their argument.
var accents = map[string]rune{`\hat`: '\u0302', `\widehat`: '\u0302', `\tilde`: '\u0303', `\widetilde`: '\u0303', `\bar`: '\u0304',
	`\overline`: '\u0304', `\dot`: '\u0307', `\ddot`: '\u0308', `\check`: '\u030c', `\vec`: '\u20d7'}

// ignored commands change only sizes or spacing.
var ignored = map[string]bool{`\left`: true, `\right`: true, `\big`: true, `\Big`: true, `\bigl`: true, `\bigr`: true, `\!`: true,
	`\displaystyle`: true, `\textstyle`: true, `\scriptstyle`: true, `\scriptscriptstyle`: true, `\ensuremath`: true, `\limits`: true}

// An alphabet is what a font command selects.
type alphabet struct {
	family              string
	bold, italic, prose bool
}

func (a alphabet) over(st style) style {
	st.font.Family, st.font.Bold, st.font.Italic = a.family, a.bold, a.italic && a.prose
	st.upright, st.prose = !a.italic, a.prose
	return st
}

var alphabets = map[string]alphabet{
	`\mathrm`: {family: serif}, `\operatorname`: {family: serif}, `\mathsf`: {family: "sans-serif"}, `\mathtt`: {family: "monospace"},
	`\mathbf`: {family: serif, bold: true}, `\boldsymbol`: {family: serif, bold: true, italic: true},
	`\mathit`: {family: serif, italic: true}, `\mathcal`: {family: serif, italic: true}, `\mathscr`: {family: serif, italic: true},
	`\mathfrak`: {family: serif}, `\mathbb`: {family: serif, bold: true},
	`\text`: {family: serif, prose: true}, `\textrm`: {family: serif, prose: true}, `\mbox`: {family: serif, prose: true},
	`\textit`: {family: serif, italic: true, prose: true}, `\textbf`: {family: serif, bold: true, prose: true},
	`\textsf`: {family: "sans-serif", prose: true}, `\texttt`: {family: "monospace", prose: true},
}

// switches are the old font commands, which hold to the end of their group.
var switches = map[string]alphabet{`\rm`: {family: serif}, `\bf`: {family: serif, bold: true}, `\tt`: {family: "monospace"},
	`\it`: {family: serif, italic: true}, `\cal`: {family: serif, italic: true}}
