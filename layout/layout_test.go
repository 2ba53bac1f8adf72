package layout

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
	"time"

	"icconv/families"
	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/grid/augment"
	"icconv/verify"
)

type layoutFunc func(context.Context, *icplanar.Embedding, Options) (*Drawing, error)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// ragged returns a random IC-plane graph. Half are embedded afresh, which moves parts into kites and sides away from them.
func ragged(seed uint64, most int) *icplanar.Embedding {
	random := rand.New(rand.NewPCG(seed, 0))
	n := 3 + random.IntN(most-2)
	e := must(families.Random(n, random.IntN(n/4+1), min(1, 1.3*random.Float64()), seed))
	if seed%2 == 0 {
		g := e.Graph()
		random.Shuffle(len(g.Edges), func(i, j int) { g.Edges[i], g.Edges[j] = g.Edges[j], g.Edges[i] })
		e = must(icplanar.Embed(g, e.Crossings))
	}
	return e
}

// judge checks d by a sweep, which shares nothing with the skeleton's certificate.
func judge(t *testing.T, e *icplanar.Embedding, d *Drawing, square, upright bool) {
	t.Helper()
	report := must(verify.Drawing(t.Context(), verify.Input{Grid: d.Points, Edges: e.Graph().Edges}, verify.Options{CrossingsOnly: true}))
	if report.Valid != verify.Yes || !icplanar.SameCrossings(report.Crossings, e.Crossings) || square && report.RightAngled != verify.Yes {
		t.Fatalf("bad drawing of %+v: %+v", e, report)
	}
	for _, c := range e.Crossings {
		ax, ay := d.Points.At(c[0][0])
		if bx, by := d.Points.At(c[0][1]); upright && ax.Cmp(bx) != 0 && ay.Cmp(by) != 0 {
			t.Fatalf("the crossing %v is tilted", c)
		}
	}
	if d.RotationChanged == keepsRotation(e, d.Points) {
		t.Fatalf("RotationChanged is wrongly %v for %+v", d.RotationChanged, e)
	}
}

func rounds(full int) uint64 {
	if testing.Short() {
		return uint64(full / 30)
	}
	return uint64(full)
}

func TestStraightFitsItsGrid(t *testing.T) {
	for seed := range rounds(6000) {
		e := ragged(seed, 60)
		d := must(Straight(t.Context(), e, Options{Construction: seed%7 == 0}))
		judge(t, e, d, false, false)
		if w, h := d.Points.Extent(); seed%7 != 0 && max(w.Int64(), h.Int64()) > int64(len(e.Rotation)+len(e.Crossings)) {
			t.Fatalf("seed %d: %v × %v for n = %d, k = %d", seed, w, h, len(e.Rotation), len(e.Crossings))
		}
	}
}

func TestRACIsSquare(t *testing.T) {
	for seed := range rounds(2100) {
		e := ragged(seed, 30)
		judge(t, e, must(RAC(t.Context(), e, Options{Effort: 0.2, Construction: seed%3 == 0})), true, false)
	}
}

func TestRACAxisIsUpright(t *testing.T) {
	missed := uint64(0)
	for seed := range rounds(300) {
		e := ragged(seed, 40)
		if d, err := RACAxis(t.Context(), e, Options{Construction: seed%2 == 0}); errors.Is(err, ErrNoAxisDrawing) {
			missed++
		} else {
			judge(t, e, must(d, err), true, true)
		}
	}
	if missed > rounds(300)/10 {
		t.Errorf("missed %d", missed)
	}
}

func TestRACDrawerAloneSolvesMostSmallGraphs(t *testing.T) {
	drawn := 0
	for seed := range uint64(100) {
		e := must(families.Random(24, 2+int(seed%4), 1, seed))
		if byLifts(t.Context(), e, must(augment.New(e)), Options{}, rand.New(rand.NewPCG(seed, 0))) != nil {
			drawn++
		}
	}
	if drawn < 80 {
		t.Errorf("drew %d of 100", drawn)
	}
}

func TestExponentialFamily(t *testing.T) {
	for _, k := range []int{1, 2, 3, 5, 10, 25, 50, 100} {
		e := must(families.Exponential(k))
		d := must(RAC(t.Context(), e, Options{}))
		judge(t, e, d, true, false)
		if w, h := d.Points.Extent(); w.BitLen()+h.BitLen() < k || d.OuterChanged {
			t.Errorf("G_%d on %v × %v contradicts Theorem 3", k, w, h)
		}
	}
}

func TestTinyGraphs(t *testing.T) {
	for _, e := range []*icplanar.Embedding{
		{}, {Rotation: [][]int{{}}}, {Rotation: [][]int{{}, {}}}, {Rotation: [][]int{{1}, {0}}},
		{Rotation: [][]int{{2}, {3}, {0}, {1}}, Crossings: []icplanar.Crossing{{{0, 2}, {1, 3}}}},
		{Rotation: [][]int{{1, 2, 3}, {2, 3, 0}, {3, 0, 1}, {0, 1, 2}}, Crossings: []icplanar.Crossing{{{0, 2}, {1, 3}}}},
	} {
		for _, layout := range []layoutFunc{Straight, RAC, RACAxis} {
			judge(t, e, must(layout(t.Context(), e, Options{})), true, true)
			judge(t, e, must(layout(t.Context(), e, Options{Construction: true})), false, false)
		}
	}
}

func TestSketchIsFollowed(t *testing.T) {
	e := &icplanar.Embedding{Rotation: [][]int{{1}, {0, 2}, {1, 3}, {2}}}
	d := must(RAC(t.Context(), e, Options{Sketch: []geom.Point{{X: 0}, {X: 70}, {X: 140}, {X: 210}}}))
	if w, h := d.Points.Extent(); w.Int64() != 3 || h.Int64() != 0 {
		t.Errorf("a path became %v × %v", w, h)
	}
}

func TestBadInputAndCancellation(t *testing.T) {
	var input *icplanar.InputError
	if _, err := RAC(t.Context(), &icplanar.Embedding{Rotation: [][]int{{1}, {}}}, Options{}); !errors.As(err, &input) {
		t.Errorf("a one-sided rotation gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, layout := range []layoutFunc{Straight, RAC, RACAxis} {
		if _, err := layout(ctx, must(families.Densest(100, 0)), Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func benchmark(b *testing.B, layout layoutFunc, n int) {
	e := must(families.Random(n, n/10, 1, 1))
	for b.Loop() {
		d, err := layout(b.Context(), e, Options{})
		if errors.Is(err, ErrNoAxisDrawing) {
			continue
		}
		w, h := must(d, err).Points.Extent()
		b.ReportMetric(float64(max(w.BitLen(), h.BitLen())), "bits")
	}
}

func BenchmarkStraight100k(b *testing.B) { benchmark(b, Straight, 100_000) }
func BenchmarkRAC5k(b *testing.B)        { benchmark(b, RAC, 5000) }
func BenchmarkRAC100k(b *testing.B)      { benchmark(b, RAC, 100_000) }
func BenchmarkRACAxis200(b *testing.B)   { benchmark(b, RACAxis, 200) }

func TestRACCompactsALargeGraphUntilTheDeadline(t *testing.T) {
	e, err := families.Random(2000, 250, 0.8, 1)
	if err != nil {
		t.Fatal(err)
	}
	for deadline, compact := range map[time.Time]bool{{}: true, time.Unix(1, 0): false} {
		d, err := RAC(t.Context(), e, Options{Deadline: deadline})
		if err != nil {
			t.Fatal(err)
		}
		if width, _ := d.Points.Extent(); (width.BitLen() <= 20) != compact {
			t.Errorf("with the deadline %v, the width has %d bits", deadline, width.BitLen())
		}
	}
}
