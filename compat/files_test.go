package compat

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"icconv/internal/testenv"
)

// TestReleasedFilesOpenWhole opens each file in testdata/written, which a release wrote, and demands all that the
// release itself found in it. That is in testdata/read, from "icconv -K keep -Tjson".
func TestReleasedFilesOpenWhole(t *testing.T) {
	for _, path := range must(filepath.Glob("testdata/written/*")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			want := must(os.ReadFile(filepath.Join("testdata", "read", filepath.Base(path)+".json")))
			got := testenv.Run(t, nil, "icconv", "-K", "keep", "-Tjson", path)
			found := decode(want)
			if filepath.Ext(path) == ".ipe" {
				forgetEdgeLabelPlaces(found)
			}
			demand(t, "", decode(got), found)
		})
	}
}

// forgetEdgeLabelPlaces drops what the release did not find in an Ipe figure, but worked out anew.
func forgetEdgeLabelPlaces(drawing any) {
	for _, edge := range drawing.(map[string]any)["edges"].([]any) {
		format, _ := edge.(map[string]any)["label_format"].(map[string]any)
		delete(format, "at")
	}
}

func decode(text []byte) (value any) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	must(0, decoder.Decode(&value))
	return value
}

// demand reports what want has and got lacks. Further keys are no fault.
func demand(t *testing.T, path string, got, want any) {
	t.Helper()
	switch want := want.(type) {
	case map[string]any:
		fields, _ := got.(map[string]any)
		for key, field := range want {
			isRoute := key == "points" || key == "bezier"
			if isRoute && fields["points"] == nil && isStraight(field) {
				continue // a single segment need not be spelled out
			}
			demand(t, path+"."+key, fields[key], field)
		}
	case []any:
		items, _ := got.([]any)
		if len(items) != len(want) {
			t.Errorf("%s has %d items, and had %d", path, len(items), len(want))
			return
		}
		for i, item := range want {
			demand(t, fmt.Sprintf("%s[%d]", path, i), items[i], item)
		}
	default:
		if got != want && !sameLength(got, want) {
			t.Errorf("%s is %v, and was %v", path, got, want)
		}
	}
}

// tolerance, in points, is more than writing rounds away and less than anyone sees.
const tolerance = 0.05

func isStraight(route any) bool {
	var points [][2]float64
	must(0, json.Unmarshal(must(json.Marshal(route)), &points))
	first, last := points[0], points[len(points)-1]
	dx, dy := last[0]-first[0], last[1]-first[1]
	return !slices.ContainsFunc(points, func(p [2]float64) bool {
		return math.Abs((p[0]-first[0])*dy-(p[1]-first[1])*dx) >= tolerance*math.Hypot(dx, dy)
	})
}

// sameLength allows for rounding in decimals, which are points. Integers may be on a grid, and must be exact.
func sameLength(got, want any) bool {
	a, isNumber := got.(json.Number)
	b, wasNumber := want.(json.Number)
	return isNumber && wasNumber && strings.Contains(string(a+b), ".") && math.Abs(must(a.Float64())-must(b.Float64())) <= tolerance
}
