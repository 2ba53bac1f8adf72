package plane

// Parts divides vertices into sets that can be joined.
type Parts []int32

// NewParts returns n sets of one vertex each.
func NewParts(n int) Parts {
	p := make(Parts, n)
	for v := range p {
		p[v] = int32(v)
	}
	return p
}

// Root returns the least vertex in v's set.
func (p Parts) Root(v int) int {
	for int(p[v]) != v {
		p[v] = p[p[v]]
		v = int(p[v])
	}
	return v
}

// Join unites the sets of u and v, and reports whether they were apart.
func (p Parts) Join(u, v int) bool {
	u, v = p.Root(u), p.Root(v)
	p[max(u, v)] = int32(min(u, v))
	return u != v
}
