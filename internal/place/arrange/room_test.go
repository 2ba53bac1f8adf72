package arrange

import (
	"testing"

	"icconv/geom"
)

func TestFrameKeepsItsTitleOffTheContent(t *testing.T) {
	content := geom.RectAround(geom.Point{X: 5, Y: -7}, geom.Size{W: 50, H: 30})
	for _, g := range []Group{
		{Title: geom.Size{W: 20, H: 14}, TitleAt: -1},
		{Title: geom.Size{W: 200, H: 14}, TitleAt: 1, TitleBelow: true, Padding: 25},
	} {
		frame := g.Frame()
		box := frame.Around(content)
		title, padded := frame.TitleIn(box), content.Grow(max(g.Padding, 10))
		if box.Union(title).Union(padded) != box || title.Overlaps(padded) || (title.Centre().Y < -7) != g.TitleBelow {
			t.Errorf("%+v: the box is %v and the title %v", g, box, title)
		}
	}
}

func TestRoomForLoopsAndBundlesIsBounded(t *testing.T) {
	size := geom.Size{W: 54, H: 36}
	if WithLoops(size, 0) != size || WithLoops(size, 1).W <= size.W || WithLoops(size, 1000) != WithLoops(size, 100) {
		t.Error("loops get the wrong room")
	}
	for count, want := range map[int]float64{0: 0, 1: 0, 3: ParallelGap, 1000: 12 * ParallelGap} {
		if got := (EdgeNeeds{Count: count}).Bundle(); got != want {
			t.Errorf("a bundle of %d is %v to each side, want %v", count, got, want)
		}
	}
}
