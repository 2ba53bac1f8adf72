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
			found, now := decode(want), decode(got)
			switch filepath.Ext(path) {
			case ".ipe":
				forgetEdgeLabelPlaces(found)
			case ".dot":
				letRecordsGrow(found, now)
			}
			demand(t, "", now, found)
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

// letRecordsGrow allows for DOT's sizes being least ones. The release gave a record's fields less room than Graphviz does.
func letRecordsGrow(found, now any) {
	nodes := now.(map[string]any)["nodes"].([]any)
	for v, node := range found.(map[string]any)["nodes"].([]any) {
		before := node.(map[string]any)
		format, _ := before["label_format"].(map[string]any)
		if table, _ := format["table"].(map[string]any); table["record"] != true || v >= len(nodes) {
			continue
		}
		for _, side := range []string{"width", "height"} {
			if length := nodes[v].(map[string]any)[side].(json.Number); must(length.Float64()) > must(before[side].(json.Number).Float64()) {
				before[side] = length
			}
		}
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
