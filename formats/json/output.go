package json

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"unicode/utf8"

	"icconv/formats/internal/coords"
)

const flushAt = 256 << 10

// An output writes the keys that every element has directly, which is many times faster than
// reflection, and leaves the rarer objects to encoding/json. It keeps the first error.
type output struct {
	w   io.Writer
	buf []byte
	err error

	recording bool // the object has members of the author's, whose keys must not clash
	written   []string
}

func (o *output) flush() {
	if o.err == nil {
		_, o.err = o.w.Write(o.buf)
	}
	o.buf = o.buf[:0]
}

func (o *output) raw(text string) { o.buf = append(o.buf, text...) }

// key starts any member but an object's first.
func (o *output) key(name string) {
	if o.recording {
		o.written = append(o.written, name)
	}
	o.buf = append(append(append(o.buf, `, "`...), name...), `": `...)
}

func (o *output) list(n int, item func(i int)) {
	o.raw("[")
	for i := 0; i < n && o.err == nil; i++ {
		if i > 0 {
			o.raw(", ")
		}
		item(i)
		if len(o.buf) >= flushAt {
			o.flush()
		}
	}
	o.raw("]")
}

// flag writes a member if it is true.
func (o *output) flag(key string, set bool) {
	if set {
		o.key(key)
		o.raw("true")
	}
}

// text writes a member if it is not empty.
func (o *output) text(key, text string) {
	if text != "" {
		o.key(key)
		o.buf = appendString(o.buf, text)
	}
}

func (o *output) finite(f float64) {
	if !coords.Finite(f) && o.err == nil {
		o.err = errors.New("a position or size is not finite")
	}
}

func (o *output) float(f float64) {
	o.finite(f)
	o.buf = coords.AppendFloat(o.buf, f)
}

func (o *output) number(key string, f float64) {
	o.key(key)
	o.float(f)
}

// tidy takes the noise of arithmetic off a number that was computed for the file.
func tidy(f float64) float64 {
	if math.Abs(f) > 1e9 {
		return f
	}
	return math.Round(f*1e6) / 1e6
}

// object writes a member unless it is its type's zero value.
func (o *output) object(key string, object any) {
	if reflect.ValueOf(object).IsZero() {
		return
	}
	o.key(key)
	buffer := bytes.NewBuffer(o.buf)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(object); err != nil && o.err == nil {
		o.err = fmt.Errorf("cannot write a %s: %w", key, err)
	}
	o.buf = bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
}

// A lastMember repeats what was written for a value, since most elements share their neighbour's style.
type lastMember[T comparable] struct {
	value   T
	written []byte
}

func (m *lastMember[T]) write(o *output, value *T, afresh func()) {
	if *value == m.value && !o.recording {
		o.buf = append(o.buf, m.written...)
		return
	}
	start := len(o.buf)
	afresh()
	m.value, m.written = *value, append(m.written[:0], o.buf[start:]...)
}

func appendString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case ' ' <= r && r <= '~':
			dst = append(dst, byte(r))
		case r == '\n':
			dst = append(dst, `\n`...)
		case r < 0xa0 || r == '\u2028' || r == '\u2029': // some readers end a line at these
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
