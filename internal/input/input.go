// Package input reads untrusted bytes and numbers within the limits.
package input

import (
	"fmt"
	"io"

	"icconv/diagram"
	"icconv/internal/limits"
)

// Exceeded returns the error for more of what (a plural) than limit allows.
func Exceeded(line, col int, what string, limit int) *diagram.Error {
	return &diagram.Error{Line: line, Col: col, Kind: diagram.ErrLimit,
		Message: fmt.Sprintf("too many %s: the limit is %d", what, limit)}
}

// ReadAll reads r to its end, unless it holds more than limits.FileBytes.
func ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limits.FileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > limits.FileBytes {
		return nil, Exceeded(0, 0, "bytes in the file", limits.FileBytes)
	}
	return data, nil
}
