package readable

import (
	"errors"
	"slices"

	"icconv/geom"
	"icconv/icplanar"
	"icconv/verify"
)

// ErrNotSquare means that no drawing with square crossings was found for a NIC-planar embedding. Unlike an IC-planar
// one, it need not have any.
var ErrNotSquare = errors.New("no drawing with square crossings was found")

// inClass reports whether a drawing's crossings share no more than the part's class allows.
func (c *part) inClass(report *verify.Report) bool {
	if c.class == icplanar.ClassIC {
		return report.IC == verify.Yes
	}
	_, err := c.class.Embed(c.embedding.Graph(), report.Crossings)
	return err == nil
}

// squareShared is square for crossings that may share a vertex. Squaring one then disturbs the next, but less each
// time round.
func squareShared(c *candidate) {
	const (
		mostRounds = 300
		settled    = 1e-7 // of a typical edge
	)
	var before []geom.Point
	for range mostRounds {
		before = append(before[:0], c.at...)
		for j := range c.g.crossings() {
			ends := c.g.ends(j)
			a, b := c.at[ends[0]], c.at[ends[1]]
			u, v := c.at[ends[2]].Sub(a), c.at[ends[3]].Sub(b)
			if det := u.Cross(v); det != 0 {
				c.at[c.g.n+j] = a.Add(u.Scale(b.Sub(a).Cross(v) / det))
			}
		}
		square(c, false)
		if slices.EqualFunc(before, c.at, func(p, q geom.Point) bool { return p.Sub(q).Len() < settled*c.scale }) {
			return
		}
	}
}
