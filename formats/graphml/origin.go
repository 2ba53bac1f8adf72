package graphml

import (
	"slices"

	"icconv/diagram"
)

// FromYEd reports whether d was read from a file with graphics by yEd or yFiles. Those that [Encode] added do not count.
func FromYEd(d *diagram.Diagram) bool {
	src, ok := d.Source.(*source)
	return ok && src.keys.byYEd()
}

func (ks keys) byYEd() bool {
	return slices.ContainsFunc(ks.list, func(k *key) bool {
		return (k.name == "nodegraphics" || k.name == "nodegeometry") && !k.isOurs()
	})
}
