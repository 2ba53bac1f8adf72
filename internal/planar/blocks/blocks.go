// Package blocks splits a graph at its cut vertices.
package blocks

// A Block is a maximal 2-connected subgraph, or a bridge.
type Block struct {
	// Vertices begin with the one nearest to the root of the block's component.
	Vertices []int
	// Edges are pairs of indices into Vertices.
	Edges [][2]int
}

// Split returns the blocks of a simple graph, each before the block that it hangs from.
func Split(n int, edges [][2]int) []Block {
	type visit struct{ vertex, next, low, pending int }
	around := Neighbours(n, edges)
	depth, local := make([]int, n), make([]int, n) // both count from 1
	var blocks []Block
	var pending [][2]int
	var path []visit
	for root := range n {
		if depth[root] > 0 {
			continue
		}
		depth[root] = 1
		for path = append(path[:0], visit{vertex: root, low: 1}); ; {
			at := &path[len(path)-1]
			if u := at.vertex; at.next < len(around[u]) {
				v := around[u][at.next]
				at.next++
				if depth[v] == 0 {
					depth[v] = depth[u] + 1
					path = append(path, visit{vertex: v, low: depth[v], pending: len(pending)})
					pending = append(pending, [2]int{u, v})
				} else if depth[v] < depth[u]-1 {
					pending, at.low = append(pending, [2]int{u, v}), min(at.low, depth[v])
				}
				continue
			}
			if path = path[:len(path)-1]; len(path) == 0 {
				break
			}
			parent := &path[len(path)-1]
			if parent.low = min(parent.low, at.low); at.low >= depth[parent.vertex] {
				blocks = append(blocks, gather(pending[at.pending:], local))
				pending = pending[:at.pending]
			}
		}
	}
	return blocks
}

// gather numbers the ends of edges as they come. It leaves local as it found it, all zero.
func gather(edges [][2]int, local []int) Block {
	b := Block{Edges: make([][2]int, len(edges))}
	for i, e := range edges {
		for side, v := range e {
			if local[v] == 0 {
				b.Vertices = append(b.Vertices, v)
				local[v] = len(b.Vertices)
			}
			b.Edges[i][side] = local[v] - 1
		}
	}
	for _, v := range b.Vertices {
		local[v] = 0
	}
	return b
}

// Neighbours lists each vertex's neighbours in the order of the edges.
func Neighbours(n int, edges [][2]int) [][]int {
	degree := make([]int32, n)
	for _, e := range edges {
		degree[e[0]]++
		degree[e[1]]++
	}
	around, all := make([][]int, n), make([]int, 2*len(edges))
	for v, d := range degree {
		around[v], all = all[:0:d], all[d:]
	}
	for _, e := range edges {
		around[e[0]], around[e[1]] = append(around[e[0]], e[1]), append(around[e[1]], e[0])
	}
	return around
}

// Components lists the vertices of each component, breadth first from its least vertex.
func Components(around [][]int) [][]int {
	seen, all := make([]bool, len(around)), make([]int, 0, len(around))
	var components [][]int
	for root := range around {
		if seen[root] {
			continue
		}
		start := len(all)
		all, seen[root] = append(all, root), true
		for i := start; i < len(all); i++ {
			for _, v := range around[all[i]] {
				if !seen[v] {
					all, seen[v] = append(all, v), true
				}
			}
		}
		components = append(components, all[start:len(all):len(all)])
	}
	return components
}
