package dot

import (
	"strconv"
	"strings"

	"icconv/formats/internal/coords"
)

// An operationReader takes the value of one of xdot's drawing attributes apart.
type operationReader struct {
	rest   string
	failed bool
}

// operations returns a drawing as Graphviz's JSON has it. As there, it ends before the first malformed operation.
func operations(text string) []object {
	r, list := operationReader{rest: text}, []object{}
	for {
		op := r.operation()
		if r.failed {
			return list
		}
		list = append(list, op)
	}
}

func (r *operationReader) word() (word string) {
	word, r.rest, _ = strings.Cut(strings.TrimLeft(r.rest, " \t\n"), " ")
	return word
}

func (r *operationReader) number() float64 {
	value, err := strconv.ParseFloat(r.word(), 64)
	if err != nil || !coords.Finite(value) {
		r.failed = true
		return 0
	}
	return value
}

func (r *operationReader) numbers(count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = r.number()
	}
	return values
}

// count reads how many things follow, each of which takes a byte at least.
func (r *operationReader) count() int {
	count := r.number()
	if count < 0 || count > float64(len(r.rest)) {
		r.failed = true
		return 0
	}
	return int(count)
}

func (r *operationReader) counted() (text string) {
	length := r.count()
	rest, found := strings.CutPrefix(strings.TrimLeft(r.rest, " "), "-")
	if !found || length > len(rest) {
		r.failed = true
		return ""
	}
	text, r.rest = rest[:length], rest[length:]
	return text
}

var alignNames = map[float64]string{-1: "l", 0: "c", 1: "r"}

func (r *operationReader) operation() object {
	name := r.word()
	op := object{{"op", name}}
	switch name {
	case "e", "E":
		return append(op, member{"rect", r.numbers(4)})
	case "b", "B", "p", "P", "L":
		points := make([][]float64, r.count())
		for i := range points {
			points[i] = r.numbers(2)
		}
		// JSON's capital is the filled curve, and xdot's the bare one.
		if swapped, isCurve := map[string]string{"b": "B", "B": "b"}[name]; isCurve {
			op[0].value = swapped
		}
		return append(op, member{"points", points})
	case "c", "C":
		return append(op, r.paint()...)
	case "T":
		return append(op, member{"pt", r.numbers(2)}, member{"align", alignNames[r.number()]}, member{"width", r.number()}, member{"text", r.counted()})
	case "t":
		return append(op, member{"fontchar", r.number()})
	case "F":
		return append(op, member{"size", r.number()}, member{"face", r.counted()})
	case "S":
		return append(op, member{"style", r.counted()})
	case "I":
		return append(op, member{"rect", r.numbers(4)}, member{"name", r.counted()})
	}
	r.failed = true
	return nil
}

func (r *operationReader) paint() object {
	text := r.counted()
	kind, numbersEach := "linear", 2
	switch {
	case strings.HasPrefix(text, "("):
		kind, numbersEach = "radial", 3
	case !strings.HasPrefix(text, "["):
		return object{{"grad", "none"}, {"color", text}}
	}
	inner := operationReader{rest: text[1:]}
	paint := object{{"grad", kind}, {"p0", inner.numbers(numbersEach)}, {"p1", inner.numbers(numbersEach)}}
	stops := make([]object, inner.count())
	for i := range stops {
		stops[i] = object{{"frac", inner.number()}, {"color", inner.counted()}}
	}
	r.failed = r.failed || inner.failed
	return append(paint, member{"stops", stops})
}
