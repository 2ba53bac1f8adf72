package arrange

// A Role is what a directed edge is to the cycles of its graph.
type Role uint8

// The roles. Turning every Closing edge round leaves no cycle.
const (
	OffCycle Role = iota
	OnCycle
	Closing
)

// Roles classifies the edges by a depth-first search in written order, from the sources first, so that a cycle closes
// where a reader expects it to. The cycles are Tarjan's strongly connected components. An edge is from its first
// vertex to its second.
func Roles(n int, edges [][2]int) []Role {
	out, entered := make([][]int, n), make([]bool, n)
	for e, ends := range edges {
		out[ends[0]], entered[ends[1]] = append(out[ends[0]], e), true
	}
	roles := make([]Role, len(edges))
	number, component, onPath := make([]int, n), make([]int, n), make([]bool, n)
	var open []int // the vertices whose component is not known yet
	count := 0
	var visit func(v int) (low int)
	visit = func(v int) int {
		count++
		number[v], onPath[v], open = count, true, append(open, v)
		low := count
		for _, e := range out[v] {
			switch w := edges[e][1]; {
			case number[w] == 0:
				low = min(low, visit(w))
			case onPath[w]:
				roles[e], low = Closing, min(low, number[w])
			case component[w] == 0:
				low = min(low, number[w])
			}
		}
		onPath[v] = false
		for low == number[v] && component[v] == 0 {
			component[open[len(open)-1]], open = low, open[:len(open)-1]
		}
		return low
	}
	for _, sourcesOnly := range [2]bool{true, false} {
		for v := range n {
			if number[v] == 0 && !(sourcesOnly && entered[v]) {
				visit(v)
			}
		}
	}
	for e, ends := range edges {
		if roles[e] != Closing && component[ends[0]] == component[ends[1]] {
			roles[e] = OnCycle
		}
	}
	return roles
}
