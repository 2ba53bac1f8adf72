package shape

import "icconv/geom"

// HalfOf returns the part of a polygon on the side of a line, through a point, to which inward points.
// This is one step of Sutherland and Hodgman's clipping (1974).
func HalfOf(polygon []geom.Point, through, inward geom.Point) (part []geom.Point) {
	for i, p := range polygon {
		q := polygon[(i+1)%len(polygon)]
		a, b := p.Sub(through).Dot(inward), q.Sub(through).Dot(inward)
		if a >= 0 {
			part = append(part, p)
		}
		if a*b < 0 {
			part = append(part, p.Lerp(q, a/(a-b)))
		}
	}
	return part
}

// Between returns the part of a polyline between two distances along it.
func Between(line []geom.Point, from, to float64) []geom.Point {
	start, _ := geom.Along(line, from)
	end, _ := geom.Along(line, to)
	part, distance := []geom.Point{start}, 0.0
	for i := 1; i < len(line); i++ {
		distance += line[i].Sub(line[i-1]).Len()
		if from < distance && distance < to {
			part = append(part, line[i])
		}
	}
	return append(part, end)
}

// Beside returns a polyline that runs to the left of line. The offset is asked for each share of the length.
func Beside(line []geom.Point, offset func(share float64) float64) []geom.Point {
	const sharpest = 0.25 // one plus the cosine of a turn: beyond it a mitre would be a spike
	moved := make([]geom.Point, len(line))
	length, distance := geom.Length(line), 0.0
	for i, p := range line {
		before, after := p.Sub(line[max(i-1, 0)]), line[min(i+1, len(line)-1)].Sub(p)
		distance += before.Len()
		before, after = before.Unit(), after.Unit()
		mitre := before.Add(after).Left().Scale(1 / max(1+before.Dot(after), sharpest))
		moved[i] = p.Add(mitre.Scale(offset(distance / max(length, 1e-9))))
	}
	return moved
}
