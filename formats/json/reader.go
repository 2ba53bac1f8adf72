package json

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/formats/internal/coords"
	"icconv/internal/input"
)

// A reader builds one diagram. It keeps the first fault, after which its loops stop.
type reader struct {
	d      *diagram.Diagram
	places *locator
	err    error

	ends       map[string]diagram.End
	positions  coords.Reader
	sized      bool // some node has a size, so positions are points
	scaled     bool // positions were too large for floats, so routes are of no use
	nodeStyles map[string]*diagram.NodeStyle
	edgeStyles map[string]*diagram.EdgeStyle

	naming
	byIcconv   bool // the file names its layout, so x and y are ours
	geographic bool // x and y are a longitude and a latitude

	source   source
	kept     []attribute       // of the element being read
	unshown  map[string]string // how each ignored key is counted
	misfit   error             // why the last member that was not ours was not
	remarked map[string]bool   // the keys that have had a warning
}

func (r *reader) failf(at value, format string, args ...any) {
	r.fail(at, fmt.Errorf(format, args...))
}

func (r *reader) fail(at value, err error) {
	if err == nil || r.err != nil {
		return
	}
	fault, ok := errors.AsType[*diagram.Error](err)
	if !ok {
		fault = diagram.Malformed(0, 0, "%v", err)
	}
	fault.Line, fault.Col = r.places.locate(at.offset)
	r.err = fault
}

// remark warns once for each key.
func (r *reader) remark(key string, at value, format string, args ...any) {
	const most = 10
	if !r.remarked[key] && len(r.remarked) < most {
		line, _ := r.places.locate(at.offset)
		r.remarked[key] = true
		r.d.Warnf(line, format, args...)
	}
}

// fields stores each member of an object where slot says for its key. A nil slot means an unknown key.
func (r *reader) fields(object value, what string, slot func(key string) *value) {
	if !object.is('{') {
		r.failf(object, "%s must be an object", what)
		return
	}
	for key, member := range object.members() {
		switch place := slot(key); {
		case place == nil:
			r.ignore(key, member)
		case place.raw != "":
			r.failf(member, "duplicate key %q", key)
		default:
			*place = member
		}
	}
}

// elements yields the elements of a list that may be missing.
func (r *reader) elements(list value, what string) iter.Seq2[int, value] {
	return func(yield func(int, value) bool) {
		if !list.is('[') {
			if list.present() {
				r.failf(list, "%s must be a list", what)
			}
			return
		}
		i := 0
		for item := range list.items() {
			if r.err != nil || !yield(i, item) {
				return
			}
			i++
		}
	}
}

// length counts the elements of a list of what, and gives 0 if there are too many.
func (r *reader) length(list value, what string, limit int) int {
	if !list.is('[') {
		return 0
	}
	n := list.count()
	if n > limit {
		r.fail(list, input.Exceeded(0, 0, what, limit))
		return 0
	}
	return n
}

func (r *reader) text(v value) string {
	if !v.present() {
		return ""
	}
	return strings.Clone(v.text()) // or the diagram would keep the whole file in memory
}

func (r *reader) flag(v value) bool {
	if v.present() && !v.is('t') && !v.is('f') {
		r.failf(v, "expected true or false, not %.40s", v.raw)
	}
	return v.is('t')
}

// float gives an infinity for a number out of range.
func (r *reader) float(v value) float64 {
	f, err := strconv.ParseFloat(v.text(), 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) || math.IsNaN(f) {
		r.failf(v, "expected a number, not %.40s", v.raw)
	}
	return f
}

func (r *reader) pair(v value) pair {
	both, ok := v.pair()
	if !ok {
		r.failf(v, "expected two numbers, such as [0, 1.5]")
		return pair{}
	}
	return pair{r.float(both[0]), r.float(both[1])}
}

// checked returns what convert makes, and blames its fault on the given value.
func checked[T any](r *reader, at value, convert func(*checker) T) T {
	var c checker
	result := convert(&c)
	r.fail(at, c.err)
	return result
}

// largestObject bounds a style or label, which takes up to a hundred times its length in memory. An image takes only its own.
const largestObject = 8 << 20

// readObject converts one of the objects that hold appearance, or gives nil if there is none.
// Any other kind of value is another program's attribute of the same name.
func readObject[In, Out any](r *reader, key string, v value, convert func(*checker, *In) *Out) *Out {
	if !v.is('{') {
		r.ignore(key, v)
		return nil
	}
	if len(v.raw) > largestObject && key != "image" {
		r.fail(v, input.Exceeded(0, 0, "bytes in one "+key, largestObject))
		return nil
	}
	in, kept := new(In), len(r.kept)
	strict := json.NewDecoder(strings.NewReader(v.raw))
	strict.DisallowUnknownFields()
	err := strict.Decode(in)
	if err != nil {
		if name, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
			if key == "style" || key == "link" { // which no layout changes
				r.keep(key, v, respelling)
				r.d.NoteUnshown("unknown keys in a " + key)
			} else {
				r.remark(key, v, "the unknown key %.40s in %s is ignored", name, key)
			}
			err = json.Unmarshal([]byte(v.raw), in)
		}
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s in %s cannot be this %.40s", wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:], key, wrong.Value)
	}
	var out *Out
	if r.ours(func() {
		r.fail(v, err)
		out = checked(r, v, func(c *checker) *Out { return convert(c, in) })
	}) {
		return out
	}
	if misfit, ok := errors.AsType[*diagram.Error](r.misfit); ok && r.err == nil {
		r.remark(key, v, "this %s is taken as the file's own attribute: %s", key, misfit.Message)
		r.kept = r.kept[:kept]
		r.keep(key, v, unrelated)
	}
	return nil
}

// readStyle shares one style among all elements that spell it alike.
func readStyle[In, Out any](r *reader, v value, seen map[string]*Out, convert func(*checker, *In) *Out) *Out {
	if v.raw == "" {
		return nil
	}
	style, ok := seen[v.raw]
	if !ok {
		kept := len(r.kept)
		style = readObject(r, "style", v, convert)
		if len(r.kept) == kept {
			seen[v.raw] = style
		}
	}
	return style
}

// hasText is false for the NaN that stands for a gap in a column of text.
func (v value) hasText() bool { return v.present() && !v.is('N') }

func (r *reader) label(text, format value) *diagram.Label {
	l := readObject(r, "label_format", format, (*checker).label)
	if text.present() && !text.is('"') {
		r.keep("label", text, respelling)
	}
	if !text.hasText() {
		return l
	}
	if l == nil {
		l = new(diagram.Label)
	}
	l.Text = r.text(text)
	return l
}

func (r *reader) link(v value) *diagram.Link { return readObject(r, "link", v, (*checker).link) }
