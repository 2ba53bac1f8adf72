package geom

// Length returns the length of a polyline.
func Length(line []Point) float64 {
	sum := 0.0
	for i := 1; i < len(line); i++ {
		sum += line[i].Sub(line[i-1]).Len()
	}
	return sum
}

// Along returns the point at a distance along a polyline, or its end, and the line's unit direction there.
func Along(line []Point, distance float64) (point, direction Point) {
	direction = Point{X: 1}
	for i := 1; i < len(line); i++ {
		step := line[i].Sub(line[i-1])
		length := step.Len()
		if length > 0 {
			direction = step.Scale(1 / length)
			if distance <= length {
				return line[i-1].Add(direction.Scale(distance)), direction
			}
		}
		distance -= length
	}
	return line[len(line)-1], direction
}

// DistanceToSegment returns how far p is from the segment ab.
func (p Point) DistanceToSegment(a, b Point) float64 {
	step := b.Sub(a)
	if square := step.Dot(step); square > 0 {
		a = a.Add(step.Scale(max(0, min(1, p.Sub(a).Dot(step)/square))))
	}
	return p.Sub(a).Len()
}

// Corners returns r's corners, counter-clockwise from Min.
func (r Rect) Corners() [4]Point {
	return [4]Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
}

// DistanceToPoint returns how far p is from r: 0 if it is inside.
func (r Rect) DistanceToPoint(p Point) float64 {
	return Point{max(r.Min.X-p.X, p.X-r.Max.X, 0), max(r.Min.Y-p.Y, p.Y-r.Max.Y, 0)}.Len()
}

// DistanceToSegment returns how far the segment ab is from r: 0 if it enters.
func (r Rect) DistanceToSegment(a, b Point) float64 {
	if _, _, hit := r.Clip(a, b); hit {
		return 0
	}
	least := min(r.DistanceToPoint(a), r.DistanceToPoint(b))
	for _, corner := range r.Corners() {
		least = min(least, corner.DistanceToSegment(a, b))
	}
	return least
}
