package input

import (
	"math/big"
	"strconv"
	"strings"

	"icconv/diagram"
	"icconv/internal/limits"
)

// Decimal reads a decimal number, with or without an exponent, exactly. Errors carry the given position.
func Decimal(text string, line, col int) (*big.Rat, error) {
	text = strings.TrimSpace(text)
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return new(big.Rat).SetInt64(n), nil
	}
	tooLong := len(text) > limits.CoordinateDigits
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		// An exponent out of range comes back clamped, which is all that is needed here.
		exponent, _ := strconv.ParseInt(text[i+1:], 10, 32)
		tooLong = tooLong || int64(i)+max(exponent, -exponent) > limits.CoordinateDigits
	}
	if tooLong {
		return nil, Exceeded(line, col, "digits in a coordinate", limits.CoordinateDigits)
	}
	// big.Rat would also take fractions and other bases.
	if strings.Trim(text, "0123456789+-.eE") == "" {
		if value, ok := new(big.Rat).SetString(text); ok {
			return value, nil
		}
	}
	return nil, diagram.Malformed(line, col, "%.40q is not a finite decimal number", text)
}
