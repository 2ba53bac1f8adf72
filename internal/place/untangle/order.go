package untangle

import (
	"math"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/internal/place/arrange"
	"icconv/internal/place/tidy"
)

func (m *model) describe() {
	m.plain = &arrange.Problem{Graph: icplanar.Graph{N: len(m.Boxes)}, Flow: m.Flow}
	for _, box := range m.Boxes {
		m.plain.Sizes = append(m.plain.Sizes, box.Size)
	}
	for _, l := range m.Links {
		needs := arrange.EdgeNeeds{Count: l.Count, Length: l.Length, Ports: l.Ports, Label: l.Label}
		if l.Directed {
			needs.Forward = 1
		}
		m.plain.Graph.Edges, m.plain.Edges = append(m.plain.Graph.Edges, icplanar.Edge{l.From, l.To}), append(m.plain.Edges, needs)
	}
}

// arrange mirrors the drawing and exchanges like leaves of one group, to follow the written order. Boxes may then overlap.
func (s *state) arrange() {
	s.rearrange(tidy.Flips(s.plain), func(int32) uint64 { return 0 })
}

// arrangeFinally is arrange by only those changes that keep every clearance.
func (s *state) arrangeFinally() {
	flips := slices.DeleteFunc(tidy.Flips(s.plain), func(flip geom.Point) bool {
		return slices.ContainsFunc(s.links, func(l link) bool { return l.ported }) || slices.ContainsFunc(s.groups, func(g int32) bool {
			frame := s.Boxes[g].Frame
			return frame.Title.H > 0 && (flip.Y < 0 || frame.Align != 0)
		})
	})
	s.rearrange(flips, func(b int32) uint64 {
		kind := math.Float64bits(s.sizes[b].w) + 31*math.Float64bits(s.sizes[b].h)
		for _, e := range s.incident[b] {
			kind += 61 * math.Float64bits(s.Links[e].Label.W)
		}
		return kind
	})
}

func (s *state) rearrange(flips []geom.Point, kindOf func(leaf int32) uint64) {
	if len(s.Boxes) > tidy.MostArranged {
		return
	}
	at, kinds := make([]geom.Point, len(s.Boxes)), make([]uint64, len(s.Boxes))
	for b := range int32(len(at)) {
		at[b], kinds[b] = s.at(b), kindOf(b)+uint64(2*s.items[b].parent)
		if s.items[b].kind == group {
			kinds[b] = uint64(2*b + 1)
		}
	}
	flip, place := tidy.Arrange(s.plain, at, tidy.Freedom{Flips: flips, Kinds: kinds})
	for _, v := range s.leaves {
		s.put(v, tidy.Flip(at[place[v]], flip))
	}
	s.refresh()
}
