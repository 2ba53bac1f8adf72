package icplanar

// densePart returns the size of a subgraph that has more edges than the class allows, or zeros if it finds none.
// It tries what remains as vertices of least degree are removed one by one.
func (c Class) densePart(around [][]int) (n, m int) {
	n = len(around)
	degree := make([]int, n)
	var buckets [][]int32
	for v := range around {
		degree[v] = len(around[v])
		for len(buckets) <= degree[v] {
			buckets = append(buckets, nil)
		}
		buckets[degree[v]] = append(buckets[degree[v]], int32(v))
		m += degree[v]
	}
	m /= 2
	for least := 0; n > 4; {
		if m > c.maxEdges(n) {
			return n, m
		}
		for len(buckets[least]) == 0 {
			least++
		}
		last := len(buckets[least]) - 1
		u := buckets[least][last]
		if buckets[least] = buckets[least][:last]; degree[u] != least {
			continue
		}
		n, m, degree[u], least = n-1, m-least, -1, max(0, least-1)
		for _, v := range around[u] {
			if degree[v] > 0 {
				degree[v]--
				buckets[degree[v]] = append(buckets[degree[v]], int32(v))
			}
		}
	}
	return 0, 0
}
