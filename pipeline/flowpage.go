package pipeline

import "icconv/geom"

// addPage passes on the page that the author wants, as Graphviz's size and ratio state it.
func (l *layering) addPage() {
	wishes, page := &l.d.Wishes, l.size(l.d.MaxSize)
	proportions := l.size(geom.Size{W: 1, H: wishes.Aspect})
	l.PageIsSize = page.W > 0 && page.H > 0
	if l.PageIsSize {
		l.Page = page
	} else if wishes.Aspect > 0 {
		l.Page = proportions
	}
	switch {
	case wishes.Aspect > 0:
		l.Stretch = func(natural geom.Size) geom.Size { return scaled(proportions, timesToHold(proportions, natural)) }
	case wishes.FillPage && l.PageIsSize:
		l.Stretch = func(natural geom.Size) geom.Size { return scaled(page, max(1, timesToHold(page, natural))) }
	case wishes.ExpandPage && l.PageIsSize:
		l.Stretch = func(natural geom.Size) geom.Size { return scaled(natural, max(1, 1/timesToHold(page, natural))) }
	}
}

// timesToHold returns the factor by which outer must be scaled to just hold inner.
func timesToHold(outer, inner geom.Size) float64 { return max(inner.W/outer.W, inner.H/outer.H) }

func scaled(s geom.Size, factor float64) geom.Size {
	return geom.Size{W: s.W * factor, H: s.H * factor}
}
