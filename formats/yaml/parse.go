package yaml

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sort"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"icconv/diagram"
	"icconv/internal/input"
	"icconv/internal/limits"
)

const (
	// maxValues bounds a document, aliases expanded: the largest graph with all its optional keys.
	maxValues = 2*limits.Edges + 10*limits.Vertices
	// maxParsedValues bounds a document that goes through yaml.v3, which needs some 250 bytes a value.
	maxParsedValues = 5_000_000
)

type kind uint8

const (
	scalar kind = iota
	sequence
	mapping
)

// A value is a YAML node, reduced to what a rotation system needs.
type value struct {
	text      string  // as spelled
	items     []value // keys and values in turn, for a mapping
	line, col int32
	kind      kind
	null      bool // an unquoted null, ~ or nothing at all

	doubleQuoted bool
}

func (v *value) malformed(format string, args ...any) error {
	return diagram.Malformed(int(v.line), int(v.col), format, args...)
}

// parse reads one document, which starts on the given line of its file.
func parse(text []byte, firstLine int) (value, error) {
	if countAny(text, ",[") > 2*limits.Edges+3*limits.Vertices || countAny(text, "\n") > 5*limits.Vertices {
		return value{}, input.Exceeded(firstLine, 0, "vertices or edges in a YAML document", limits.Edges)
	}
	if root, ok := scanPlain(string(text), firstLine); ok {
		return root, nil
	}
	return parseAny(text, firstLine)
}

func countAny(text []byte, chars string) int {
	count := 0
	for i := range len(chars) {
		count += bytes.Count(text, []byte{chars[i]})
	}
	return count
}

func parseAny(text []byte, firstLine int) (value, error) {
	if countAny(text, ",:[{?")+bytes.Count(text, []byte("- "))+bytes.Count(text, []byte("-\n")) > maxParsedValues {
		return value{}, input.Exceeded(firstLine, 0, "values in a YAML document that is not laid out as icconv writes it", maxParsedValues)
	}
	text, hidden := hideEscapes(text)
	node, err := parseNode(text)
	if err != nil {
		return value{}, syntaxError(err, text, firstLine)
	}
	if node == nil {
		return value{null: true}, nil
	}
	c := converter{lineOffset: firstLine - 2, anchors: map[*yaml.Node]anchored{}, hiddenEscapes: hidden}
	return c.convert(node, 0)
}

// parseNode returns nil for an empty document. It puts a blank line in front, because yaml.v3
// reports no line for a fault on the first.
func parseNode(text []byte) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(io.MultiReader(strings.NewReader("\n"), bytes.NewReader(text)))
	var document, surplus yaml.Node
	err := decoder.Decode(&document)
	if err == nil {
		// Text after a complete document is noticed only when asking for another.
		if err = decoder.Decode(&surplus); err == nil {
			err = errors.New("a document marker must start a line")
		}
	}
	if err != io.EOF {
		return nil, err
	}
	if len(document.Content) == 0 {
		return nil, nil
	}
	return document.Content[0], nil
}

func syntaxError(err error, text []byte, firstLine int) error {
	line, cause := 0, strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, found := strings.CutPrefix(cause, "line "); found {
		number, after, _ := strings.Cut(rest, ": ")
		line, _ = strconv.Atoi(number)
		cause = after
	}
	// yaml.v3 counts from 0 in its parser and from 1 in its scanner, and names the start of
	// a block instead of the line in it that is wrong.
	switch {
	case line == 0, strings.HasSuffix(cause, "expected key"), strings.HasSuffix(cause, "'-' indicator"):
		line = max(line, 1, firstFailingLine(text, err))
	case strings.HasSuffix(cause, "',' or ']'"):
		cause = "a list is cut off, or lacks a ',' or its ']'"
	case strings.HasSuffix(cause, "',' or '}'"):
		cause = "a mapping is cut off, or lacks a ',' or its '}'"
	case strings.HasSuffix(cause, "node content"):
		cause = "a value is missing or cut off"
	case !strings.HasSuffix(cause, "<document start>") && !strings.HasSuffix(cause, "tag handle"):
		line--
	}
	lastLine := bytes.Count(bytes.TrimRight(text, "\n"), []byte("\n")) + 1
	line = firstLine - 1 + max(1, min(line, lastLine))
	if strings.HasPrefix(cause, "exceeded max depth") {
		return input.Exceeded(line, 0, "levels of nesting", limits.Depth)
	}
	if strings.HasSuffix(cause, "cannot start any token") {
		cause += " (YAML is indented with spaces, not tabs, and names that start with @, % or ` need quotes)"
	}
	if strings.HasSuffix(cause, "unknown escape character") || strings.HasSuffix(cause, "expected hexdecimal number") {
		cause += " (within double quotes a backslash starts an escape; " + singleQuotesHint + ")"
	}
	return diagram.Malformed(line, 0, "invalid YAML: %s", cause)
}

// firstFailingLine finds the fewest lines of text that give the same error, or 0 if text is too long to try.
func firstFailingLine(text []byte, want error) int {
	if len(text) > 1<<20 {
		return 0
	}
	ends := []int{0}
	for line := range bytes.Lines(text) {
		ends = append(ends, ends[len(ends)-1]+len(line))
	}
	return sort.Search(len(ends), func(lines int) bool {
		_, err := parseNode(text[:ends[lines]])
		return err != nil && err.Error() == want.Error()
	})
}

// A converter turns nodes into values. An alias shares its anchor's value, but counts in full.
type converter struct {
	lineOffset    int
	values, bytes int
	anchors       map[*yaml.Node]anchored
	hiddenEscapes bool
}

type anchored struct {
	value         value
	values, bytes int
}

func (c *converter) convert(n *yaml.Node, depth int) (value, error) {
	line := n.Line + c.lineOffset
	if depth > limits.Depth {
		return value{}, input.Exceeded(line, n.Column, "levels of nesting", limits.Depth)
	}
	if n.Kind == yaml.AliasNode {
		return c.alias(n, line)
	}
	v := value{text: n.Value, line: int32(line), col: int32(n.Column)}
	values, bytes := c.values, c.bytes
	c.values, c.bytes = values+1, bytes+len(n.Value)
	switch n.Kind {
	case yaml.SequenceNode:
		v.kind = sequence
	case yaml.MappingNode:
		v.kind = mapping
	default:
		v.null = n.Style == 0 && isNull(n.Value)
		v.doubleQuoted = n.Style&yaml.DoubleQuotedStyle != 0
		if c.hiddenEscapes {
			v.text = restoreEscapes(v.text, v.doubleQuoted)
		}
	}
	if len(n.Content) > 0 {
		v.items = make([]value, len(n.Content))
	}
	for i, child := range n.Content {
		var err error
		if v.items[i], err = c.convert(child, depth+1); err != nil {
			return value{}, err
		}
	}
	if v.kind == mapping {
		v.items = merge(n, v.items)
	}
	if n.Anchor != "" {
		c.anchors[n] = anchored{v, c.values - values, c.bytes - bytes}
	}
	return v, nil
}

// merge replaces each "<<" entry of a mapping by the entries of the mappings that it gives. The mapping's own keys
// outrank those, and earlier ones the later. Followed by anything else, "<<" is a name like any other.
func merge(n *yaml.Node, entries []value) []value {
	sourcesAt := func(i int) []value {
		sources := entries[i+1].items
		if entries[i+1].kind != sequence {
			sources = entries[i+1 : i+2]
		}
		if n.Content[i].Tag != "!!merge" || slices.ContainsFunc(sources, func(v value) bool { return v.kind != mapping }) {
			return nil
		}
		return sources
	}
	if !slices.ContainsFunc(n.Content, func(key *yaml.Node) bool { return key.Tag == "!!merge" }) {
		return entries
	}
	taken := map[string]bool{}
	for i := 0; i < len(entries); i += 2 {
		taken[entries[i].text] = true
	}
	var merged []value
	for i := 0; i < len(entries); i += 2 {
		sources := sourcesAt(i)
		if len(sources) == 0 {
			merged = append(merged, entries[i:i+2]...)
		}
		for _, source := range sources {
			for entry := range slices.Chunk(source.items, 2) {
				if !taken[entry[0].text] {
					taken[entry[0].text], merged = true, append(merged, entry...)
				}
			}
		}
	}
	return merged
}

func (c *converter) alias(n *yaml.Node, line int) (value, error) {
	target, complete := c.anchors[n.Alias]
	if !complete {
		return value{}, diagram.Malformed(line, n.Column, "the alias *%.60s is inside its own anchor", n.Value)
	}
	c.values, c.bytes = c.values+target.values, c.bytes+target.bytes
	if c.values > maxValues {
		return value{}, input.Exceeded(line, n.Column, "values after expanding aliases", maxValues)
	}
	if c.bytes > limits.FileBytes {
		return value{}, input.Exceeded(line, n.Column, "bytes after expanding aliases", limits.FileBytes)
	}
	v := target.value
	v.line, v.col = int32(line), int32(n.Column)
	return v, nil
}

func isNull(plain string) bool {
	return plain == "" || plain == "~" || plain == "null" || plain == "Null" || plain == "NULL"
}
