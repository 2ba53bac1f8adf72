package planarity

const none = 0

type orientedEdge struct {
	to, low, dart int32
	ref           int32 // the edge that this one's side is relative to
	left          bool  // or, while ref is set, on the side opposite to it
}

// An interval is a run of back edges that must lie on one side, linked by ref from high to low.
type interval struct{ low, high int32 }

// A conflictPair is two intervals that must lie on opposite sides.
type conflictPair struct{ left, right interval }

// A frame is a vertex on the path of the partitioning or the embedding search.
type frame struct {
	vertex, next, end int32
	entry             int32 // the tree edge that led here
	bottom            int32 // how many conflict pairs there were before it
	lowest            int32 // a back edge that reaches as low as the entry does
}

// partition tries to put every back edge on the left or the right of the tree so that none cross.
func (t *Tester) partition() bool {
	n := int32(len(t.vertices) - 1)
	t.frames = resized(t.frames, int(n))
	for root := int32(0); root < n; {
		size, ok := t.partitionTree(root)
		if !ok {
			return false
		}
		root += size
	}
	return true
}

func (t *Tester) partitionTree(root int32) (size int32, ok bool) {
	edges, vertices, path := t.edges, t.vertices, t.frames
	t.pairs = append(t.pairs[:0], conflictPair{}) // an empty pair stops every scan
	path[0] = frame{vertex: root, next: vertices[root].first, end: vertices[root+1].first}
	size = 1
	for depth := 0; ; {
		at := &path[depth]
		var e, bottom, lowest int32
		switch {
		case at.next < at.end:
			e, bottom, lowest = at.next, int32(len(t.pairs)), at.next
			at.next++
			if to := edges[e].to; to > at.vertex {
				depth++
				size++
				path[depth] = frame{to, vertices[to].first, vertices[to+1].first, e, bottom, none}
				continue
			}
			t.pairs = append(t.pairs, conflictPair{right: interval{e, e}})
		case depth == 0:
			return size, true
		default:
			e, bottom, lowest = at.entry, at.bottom, at.lowest
			depth--
			at = &path[depth]
			t.trim(e, at.vertex)
			if edges[e].low >= at.vertex {
				continue
			}
		}
		if at.lowest == none {
			at.lowest = lowest
		} else if !t.constrain(e, bottom, at) {
			return 0, false
		}
	}
}

// extend appends a lower interval to i.
func (t *Tester) extend(i *interval, lower interval) {
	if lower.high == none {
		return
	}
	if i.high == none {
		i.high = lower.high
	} else {
		t.edges[i.low].ref = lower.high
	}
	i.low = lower.low
}

// constrain puts the back edges that leave through e, which are the pairs from bottom up, on one side,
// and those of its earlier siblings that they would cross on the other.
func (t *Tester) constrain(e, bottom int32, at *frame) bool {
	edges, pairs := t.edges, t.pairs
	var merged conflictPair
	top := int32(len(pairs) - 1)
	for ; top >= bottom; top-- {
		own := pairs[top].right
		if left := pairs[top].left; left.high != none {
			if own.high != none {
				return false
			}
			own = left
		}
		if edges[own.low].low > edges[at.entry].low {
			t.extend(&merged.right, own)
		} else {
			edges[own.low].ref = at.lowest
		}
	}
	for low := edges[e].low; ; top-- {
		p := pairs[top]
		leftConflicts, rightConflicts := edges[p.left.high].low > low, edges[p.right.high].low > low
		if leftConflicts == rightConflicts {
			if leftConflicts {
				return false
			}
			break
		}
		if rightConflicts {
			p.left, p.right = p.right, p.left
		}
		t.extend(&merged.right, p.right)
		t.extend(&merged.left, p.left)
	}
	t.pairs = pairs[:top+1]
	if merged.left.high != none || merged.right.high != none {
		t.pairs = append(t.pairs, merged)
	}
	return true
}

// trim drops the back edges that end at parent, as the search returns there along the tree edge e.
func (t *Tester) trim(e, parent int32) {
	edges := t.edges
	top := len(t.pairs) - 1
	for ; top > 0; top-- {
		p := &t.pairs[top]
		// The missing edge's -1 is the largest unsigned number.
		if min(uint32(edges[p.left.low].low), uint32(edges[p.right.low].low)) != uint32(parent) {
			break
		}
		edges[p.left.low].left = true
	}
	t.pairs = t.pairs[:top+1]
	p := &t.pairs[top]
	t.trimInterval(&p.left, p.right.low, parent)
	t.trimInterval(&p.right, p.left.low, parent)
	if edges[e].low < parent {
		edges[e].ref = p.right.high
		if edges[p.left.high].low > edges[p.right.high].low {
			edges[e].ref = p.left.high
		}
	}
}

func (t *Tester) trimInterval(i *interval, opposite, parent int32) {
	for t.edges[i.high].to == parent {
		i.high = t.edges[i.high].ref
	}
	if i.high == none && i.low != none {
		t.edges[i.low].ref, t.edges[i.low].left = opposite, true
		i.low = none
	}
}
