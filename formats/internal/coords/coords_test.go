package coords

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"icconv/diagram"
	"icconv/geom"
)

// read places a node at each "x,y".
func read(t *testing.T, points ...string) (d *diagram.Diagram, r *Reader, scaled bool) {
	d, r = &diagram.Diagram{}, &Reader{}
	number := func(text string) *big.Rat {
		value, err := r.Number(text, 1, 1)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	for _, point := range points {
		x, y, _ := strings.Cut(point, ",")
		d.Nodes = append(d.Nodes, diagram.Node{Exact: &geom.ExactPoint{X: number(x), Y: number(y)}})
	}
	return d, r, r.Place(d)
}

func TestFloatsHaveNoExponentAndNoMinusZero(t *testing.T) {
	for f, want := range map[float64]string{math.Copysign(0, -1): "0", 1e21: "1000000000000000000000", -1e-7: "-0.0000001"} {
		if got := string(AppendFloat(nil, f)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPositionsAreWrittenWithEveryDigitRead(t *testing.T) {
	const point = "0.12345678901234567890123,-9007199254740993"
	if d, r, _ := read(t, point); string(AppendPagePoint(nil, d, 0)) != point || r.Grid(d) != nil {
		t.Errorf("got %s, on the grid %v", AppendPagePoint(nil, d, 0), r.Grid(d))
	}
}

func TestHugePositionsAreScaledTogether(t *testing.T) {
	zeros := strings.Repeat("0", 400)
	d, r, scaled := read(t, "1"+zeros+",0", "0,4"+zeros)
	if !scaled || !Finite(d.Nodes[1].Pos.Y) || d.Nodes[1].Pos.Y != 4*d.Nodes[0].Pos.X {
		t.Errorf("got %v and %v", d.Nodes[0].Pos, d.Nodes[1].Pos)
	}
	d.Grid = r.Grid(d)
	if !OnGrid(d) || string(AppendY(nil, d, 1)) != "4"+zeros {
		t.Errorf("y is %s", AppendY(nil, d, 1))
	}
}

func TestAGridIsDroppedOnceANodeHasMoved(t *testing.T) {
	for last, kept := range map[string]bool{"40,110": true, "41,110": false} {
		d, _, _ := read(t, "10,20", "70,20", last)
		points := AppendGridPoint(AppendGridPoint(AppendGridPoint(nil, "0", "0"), "2", "0"), "1", "3")
		AdoptGrid(d, points, "rac")
		if OnGrid(d) != kept || (d.Layout == "rac") != kept {
			t.Errorf("with a node at %s, the grid is %v", last, d.Grid)
		}
	}
}
