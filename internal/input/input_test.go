package input

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"icconv/diagram"
	"icconv/internal/limits"
)

func TestDecimalsAreExact(t *testing.T) {
	for text, want := range map[string]string{
		" -7 ": "-7", "010": "10", "+0.1": "1/10", ".5": "1/2", "25E-3": "1/40", "1e21": "1000000000000000000000",
		"18446744073709551617": "18446744073709551617", "010.50": "21/2",
	} {
		if got, err := Decimal(text, 1, 1); err != nil || got.RatString() != want {
			t.Errorf("%q is %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestOtherNumbersAreRefusedWithTheirPlace(t *testing.T) {
	for kind, texts := range map[error][]string{
		diagram.ErrMalformed: {"", "-", "1/2", "0x10", "1_000", "NaN", "Inf", "1,5", "1e", "1.2.3"},
		diagram.ErrLimit:     {"1e99999999999999999999", "1e-2000000000", strings.Repeat("9", limits.CoordinateDigits+1)},
	} {
		for _, text := range texts {
			if _, err := Decimal(text, 3, 4); !errors.Is(err, kind) || !strings.HasPrefix(err.Error(), "3:4: ") {
				t.Errorf("%.30q gives %v, want %v", text, err, kind)
			}
		}
	}
}

func TestAFailedReadGivesNoPartOfTheFile(t *testing.T) {
	data, err := ReadAll(io.MultiReader(strings.NewReader("graph {"), iotest.ErrReader(io.ErrClosedPipe)))
	if data != nil || !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %q, %v", data, err)
	}
}
