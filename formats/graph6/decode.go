// Package graph6 reads and writes nauty's one-line graph formats: graph6 and sparse6.
// It also reads digraph6. Vertices are named "0", "1", and so on.
package graph6

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/internal/input"
	"icconv/internal/input/textenc"
	"icconv/internal/limits"
)

// Each byte holds six bits, most significant first, plus bias.
const (
	bias     = 63
	topByte  = 126
	byteBits = 6
)

// longestName is the longest line that serves as its graph's name.
const longestName = 100

// Sniff reports whether head starts like a graph6, sparse6 or digraph6 file.
func Sniff(head []byte) bool {
	head = bytes.TrimSpace(head)
	if len(trimHeader(head)) < len(head) {
		return true
	}
	if end := bytes.IndexAny(head, "\r\n"); end >= 0 {
		head = bytes.TrimSpace(head[:end])
	}
	kind, body := cutKind(head)
	n, matrix, ok := vertexCount(body)
	// Words are made of the same bytes, so a short line must also have the right length.
	return ok && slices.IndexFunc(body, invalid) < 0 && (kind != 0 || body[0] == topByte || int64(len(matrix)) == matrixBytes(n, false))
}

// Decode yields the graph on each line of r as soon as that line is read, holding one line at a time.
// A short line is also its graph's name. A faulty line yields an error, and reading goes on.
func Decode(r io.Reader) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		lines, err := scanLines(r)
		if err != nil {
			yield(nil, err)
			return
		}
		var dec decoder
		for lines.Scan() {
			dec.line++
			whole := bytes.TrimRight(lines.Bytes(), " \t")
			code := trimHeader(bytes.TrimLeft(whole, " \t\ufeff"))
			dec.width = len(whole)
			if len(code) > 0 && !yield(dec.graph(code)) {
				return
			}
		}
		if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
			yield(nil, input.Exceeded(dec.line+1, 0, "bytes in a line", limits.FileBytes))
		} else if err != nil {
			yield(nil, err)
		}
	}
}

func scanLines(r io.Reader) (*bufio.Scanner, error) {
	buffered := bufio.NewReader(r)
	r = buffered
	// PowerShell's redirection writes UTF-16. A read error comes up again when scanning.
	if start, _ := buffered.Peek(2); len(start) == 2 && (start[0] >= 0xfe || start[0] == 0 || start[1] == 0) {
		text, _, err := textenc.Read(r)
		if err != nil {
			return nil, err
		}
		r = bytes.NewReader(text)
	}
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 64<<10), limits.FileBytes)
	lines.Split(anyLineEnd())
	return lines, nil
}

// anyLineEnd splits at LF, CRLF or CR. It never searches a byte twice, since a pipe delivers a long line in many pieces.
func anyLineEnd() bufio.SplitFunc {
	searched, afterCR := 0, false
	return func(data []byte, atEOF bool) (int, []byte, error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		for i := max(start, searched); i < len(data); i++ {
			if c := data[i]; c == '\n' || c == '\r' {
				searched, afterCR = 0, c == '\r'
				return i + 1, data[start:i], nil
			}
		}
		searched = len(data)
		if atEOF && len(data) > start {
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	}
}

func trimHeader(line []byte) []byte {
	for _, header := range [...]string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
		line = bytes.TrimPrefix(line, []byte(header))
	}
	return line
}

// cutKind splits off the byte that marks sparse6 or digraph6; kind is 0 for graph6.
func cutKind(code []byte) (kind byte, body []byte) {
	if len(code) > 0 && (code[0] == ':' || code[0] == '&') {
		return code[0], code[1:]
	}
	return 0, code
}

func invalid(c byte) bool { return c < bias || c > topByte }

func vertexCount(body []byte) (n int64, rest []byte, ok bool) {
	marks, digits := 0, 1
	if len(body) > 0 && body[0] == topByte {
		marks, digits = 1, 3
		if len(body) > 1 && body[1] == topByte {
			marks, digits = 2, 6
		}
	}
	if len(body) < marks+digits {
		return 0, nil, false
	}
	for _, c := range body[marks : marks+digits] {
		n = n<<byteBits | int64(c-bias)
	}
	return n, body[marks+digits:], true
}

func matrixBytes(n int64, directed bool) int64 {
	cells := n * (n - 1) / 2
	if directed {
		cells = n * n
	}
	return (cells + byteBits - 1) / byteBits
}

type decoder struct {
	line, width int    // the current line's number and length
	ids         string // "0123…", from which the names of idCount vertices are cut
	idCount     int
}

func (dec *decoder) graph(code []byte) (*diagram.Diagram, error) {
	if code[0] == ';' {
		return nil, diagram.Unsupported(dec.line, 1, "incremental sparse6 is not supported; convert it with nauty's copyg -s")
	}
	kind, body := cutKind(code)
	if i := slices.IndexFunc(body, invalid); i >= 0 {
		return nil, diagram.Malformed(dec.line, dec.width-len(body)+i+1, "%q cannot occur in graph6 or sparse6", body[i:i+1])
	}
	n, data, ok := vertexCount(body)
	if !ok {
		return nil, diagram.Malformed(dec.line, dec.width+1, "the line is cut off in its number of vertices")
	}
	if n > limits.Vertices {
		return nil, input.Exceeded(dec.line, 1, "vertices", limits.Vertices)
	}

	d := &diagram.Diagram{Line: dec.line, Directed: kind == '&'}
	if want := matrixBytes(n, d.Directed); kind != ':' && int64(len(data)) != want {
		return nil, diagram.Malformed(dec.line, dec.width+1, "the line is cut off or too long: %d vertices need %d bytes of edges, not %d", n, want, len(data))
	}
	if kind == ':' {
		d.Edges, ok = sparseEdges(int(n), data)
	} else {
		d.Edges, ok = matrixEdges(int(n), data, d.Directed)
	}
	if !ok {
		return nil, input.Exceeded(dec.line, 1, "edges", limits.Edges)
	}
	if len(code) <= longestName {
		d.Name = string(code)
	}
	d.Nodes = dec.nodes(int(n))
	return d, nil
}

func (dec *decoder) nodes(n int) []diagram.Node {
	if n > dec.idCount {
		var ids strings.Builder
		ids.Grow(n * len(strconv.Itoa(n)))
		var digits [20]byte
		for v := range n {
			ids.Write(strconv.AppendInt(digits[:0], int64(v), 10))
		}
		dec.ids, dec.idCount = ids.String(), n
	}
	nodes := make([]diagram.Node, n)
	ids, length, longerFrom := dec.ids, 1, 10
	for v := range nodes {
		if v == longerFrom {
			length, longerFrom = length+1, longerFrom*10
		}
		nodes[v].ID, ids = ids[:length], ids[length:]
	}
	return nodes
}

// matrixEdges reads the upper triangle by columns, or the whole matrix by rows if directed.
// It fails if there are too many edges.
func matrixEdges(n int, data []byte, directed bool) ([]diagram.Edge, bool) {
	count := 0
	for _, c := range data {
		count += bits.OnesCount8(c - bias)
	}
	if count > limits.Edges {
		return nil, false
	}
	edges := make([]diagram.Edge, 0, count)
	major, start := 0, 0 // the current column or row, and its first cell
	for i, c := range data {
		for set := c - bias; set != 0; {
			top := bits.Len8(set) - 1
			set &^= 1 << top
			cell := i*byteBits + byteBits - 1 - top
			source, target := cell/n, cell%n
			if !directed {
				for cell >= start+major {
					start, major = start+major, major+1
				}
				source, target = cell-start, major
			}
			if source < n && target < n { // else padding
				edges = append(edges, diagram.Edge{Source: diagram.End(source), Target: diagram.End(target)})
			}
		}
	}
	return edges, true
}

// sparseEdges fails if there are too many edges.
func sparseEdges(n int, data []byte) ([]diagram.Edge, bool) {
	count := 0
	for range sparsePairs(n, data) {
		if count++; count > limits.Edges {
			return nil, false
		}
	}
	edges := make([]diagram.Edge, count)
	i := 0
	for u, v := range sparsePairs(n, data) {
		edges[i].Source, edges[i].Target = diagram.End(u), diagram.End(v)
		i++
	}
	return edges, true
}

func vertexBits(n int) int { return bits.Len(uint(max(n-1, 0))) }

// sparsePairs reads records of one bit, which steps to the next vertex, and a vertex number,
// which is a neighbour of the current vertex or, if greater, the new current vertex.
func sparsePairs(n int, data []byte) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		k := vertexBits(n)
		var buffer uint64
		held, current := 0, 0
		for _, c := range data {
			buffer, held = buffer<<byteBits|uint64(c-bias), held+byteBits
			for held > k {
				held -= k + 1
				current += int(buffer >> (held + k) & 1)
				other := int(buffer >> held & (1<<k - 1))
				if other > current {
					current = other
				} else if current >= n || !yield(other, current) {
					return
				}
			}
		}
	}
}
