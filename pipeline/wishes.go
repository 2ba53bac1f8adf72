package pipeline

import "icconv/diagram"

// A wishKind is a set of the things that a file may ask of a layout and that a reader would miss.
type wishKind uint8

const (
	rankWishes wishKind = 1 << iota
	pinWishes

	everyWish = rankWishes | pinWishes
)

// noteUnhonoured counts the wishes that are not among the honoured kinds.
func noteUnhonoured(d *diagram.Diagram, honoured wishKind) {
	if honoured&rankWishes == 0 {
		for range d.Wishes.Ranks {
			d.NoteUnhonoured("ranks")
		}
	}
	if honoured&pinWishes == 0 {
		for v := range d.Nodes {
			if d.Nodes[v].Pinned {
				d.NoteUnhonoured("pinned positions")
				d.Nodes[v].Pinned = false
			}
		}
	}
}
