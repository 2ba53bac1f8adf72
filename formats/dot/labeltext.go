package dot

import (
	"slices"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/markup"
)

var (
	textEscaper  = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", "", "&", "&amp;")
	fieldEscaper = strings.NewReplacer("{", `\{`, "}", `\}`, "|", `\|`, "<", `\<`, ">", `\>`, " ", `\ `)
)

func escapeText(text string) string { return textEscaper.Replace(text) }

// spellLines writes the lines of a label whose spans have no fonts of their own.
func spellLines(label *diagram.Label) string {
	var out strings.Builder
	lines := label.AllLines()
	for i, line := range lines {
		for _, span := range line.Spans {
			out.WriteString(escapeText(span.Text))
		}
		if i+1 < len(lines) || line.Align != diagram.AlignCentre {
			out.WriteString([...]string{diagram.AlignCentre: `\n`, diagram.AlignLeft: `\l`, diagram.AlignRight: `\r`}[line.Align])
		}
	}
	return out.String()
}

func (l *list) addLabel(name string, label *diagram.Label) {
	if label == nil {
		return
	}
	f := label.Font
	styled := f.Bold || f.Italic || f.Underline || f.Strike || slices.ContainsFunc(label.Lines, func(line diagram.Line) bool {
		return slices.ContainsFunc(line.Spans, func(span diagram.Span) bool { return span.Font != diagram.Font{} })
	})
	if label.Table != nil || styled && strings.TrimSpace(label.Text) != "" {
		*l = append(*l, name+"=<"+markup.Write(label)+">")
	} else {
		*l = append(*l, name+"="+quote(spellLines(label)))
	}
}

// spellRecord writes a record's fields. Braces turn the direction in which they run.
func spellRecord(t *diagram.Table, across bool) string {
	var rows []string
	for _, row := range t.Rows {
		var fields []string
		for i := range row {
			field := fieldEscaper.Replace(spellLines(&row[i].Label))
			if inner := row[i].Label.Table; inner != nil {
				field = "{" + spellRecord(inner, len(t.Rows) > 1 && len(row) == 1) + "}"
			} else if row[i].Port != "" {
				field = "<" + fieldEscaper.Replace(escapeText(row[i].Port)) + "> " + field
			}
			fields = append(fields, field)
		}
		text := strings.Join(fields, "|")
		if len(t.Rows) > 1 && len(row) > 1 {
			text = "{" + text + "}"
		}
		rows = append(rows, text)
	}
	if across == (len(t.Rows) > 1) {
		return "{" + strings.Join(rows, "|") + "}"
	}
	return strings.Join(rows, "|")
}
