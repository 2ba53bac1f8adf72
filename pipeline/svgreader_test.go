package pipeline_test

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/geom"
)

// This file reads an SVG back as a viewer sees it, with y down. It shares no code with the painters.

// A stroke is one painted shape, with its curves flattened. A closed one repeats its first point.
type stroke []geom.Point

// A painted is a node, an edge or a group.
type painted struct {
	strokes []stroke
	texts   map[string]geom.Point // the middle of each line of text
}

// A picture holds the elements by class and title: "node a", "edge a->b". Parallel edges share a title.
type picture map[string][]painted

func pictureOf(t testing.TB, d *diagram.Diagram) picture {
	t.Helper()
	document := etree.NewDocument()
	if err := document.ReadFromBytes(write(t, d, "svg")); err != nil {
		t.Fatal(err)
	}
	p := picture{}
	for _, title := range document.FindElements("//g[@class]/title") {
		class, _, _ := strings.Cut(title.Parent().SelectAttrValue("class", ""), " ")
		if class == "graph" {
			continue
		}
		element := painted{texts: map[string]geom.Point{}}
		element.add(title.Parent())
		p[class+" "+title.Text()] = append(p[class+" "+title.Text()], element)
	}
	return p
}

// only returns the one element of a name.
func (p picture) only(t testing.TB, name string) painted {
	t.Helper()
	if len(p[name]) != 1 || len(p[name][0].strokes) == 0 {
		t.Fatalf("%s is not painted exactly once: %v", name, p[name])
	}
	return p[name][0]
}

// count returns the number of elements of a class that paint a shape.
func (p picture) count(class string) (count int) {
	for name, elements := range p {
		for _, element := range elements {
			if len(element.strokes) > 0 && strings.HasPrefix(name, class+" ") {
				count++
			}
		}
	}
	return count
}

// shows reports whether an element of the class has the text as one of its lines.
func (p picture) shows(class, text string) bool {
	for name, elements := range p {
		for _, element := range elements {
			if _, found := element.texts[text]; found && strings.HasPrefix(name, class+" ") {
				return true
			}
		}
	}
	return false
}

func (p *painted) add(e *etree.Element) {
	number := func(name string) float64 { return must(strconv.ParseFloat(e.SelectAttrValue(name, "0"), 64)) }
	switch e.Tag {
	case "ellipse":
		const sides = 128
		var ring stroke
		for i := range sides {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
			ring = append(ring, geom.Point{X: number("cx") + number("rx")*cos, Y: number("cy") + number("ry")*sin})
		}
		p.strokes = append(p.strokes, append(ring, ring[0]))
	case "polygon":
		p.strokes = append(p.strokes, tracePath("M"+e.SelectAttrValue("points", "")+"Z"))
	case "path":
		p.strokes = append(p.strokes, tracePath(e.SelectAttrValue("d", "")))
	case "text":
		const halfEm, middleAboveBaseline = 0.5, 0.3 // rough, as a viewer's font is unknown
		size := number("font-size")
		shift := map[string]float64{"start": 0.5, "end": -0.5}[e.SelectAttrValue("text-anchor", "start")]
		p.texts[e.Text()] = geom.Point{X: number("x") + shift*halfEm*size*float64(len(e.Text())), Y: number("y") - middleAboveBaseline*size}
	}
	for _, child := range e.ChildElements() {
		p.add(child)
	}
}

var (
	pathCommand = regexp.MustCompile(`[A-Za-z][^A-Za-z]*`)
	pathPoint   = regexp.MustCompile(`(-?[\d.]+)[, ](-?[\d.]+)`)
)

func tracePath(data string) (line stroke) {
	for _, command := range pathCommand.FindAllString(data, -1) {
		var points []geom.Point
		for _, xy := range pathPoint.FindAllStringSubmatch(command, -1) {
			points = append(points, geom.Point{X: must(strconv.ParseFloat(xy[1], 64)), Y: must(strconv.ParseFloat(xy[2], 64))})
		}
		switch command[0] {
		case 'M', 'L':
			line = append(line, points...)
		case 'C':
			const pieces = 24
			for c := range slices.Chunk(points, 3) {
				from := line[len(line)-1]
				for i := 1.0; i <= pieces; i++ {
					t, s := i/pieces, 1-i/pieces
					line = append(line, from.Scale(s*s*s).Add(c[0].Scale(3*s*s*t)).Add(c[1].Scale(3*s*t*t)).Add(c[2].Scale(t*t*t)))
				}
			}
		case 'Z':
			line = append(line, line[0])
		default:
			panic("unknown path command " + command)
		}
	}
	return line
}

func (s stroke) distance(p geom.Point) float64 {
	least := math.Inf(1)
	for i := 1; i < len(s); i++ {
		along := s[i].Sub(s[i-1])
		share := min(1, max(0, p.Sub(s[i-1]).Dot(along)/max(along.Dot(along), 1e-12)))
		least = min(least, p.Sub(s[i-1].Lerp(s[i], share)).Len())
	}
	return least
}

// depth returns how far p is inside a closed stroke, or 0.
func (s stroke) depth(p geom.Point) float64 {
	inside := false
	for i := 1; i < len(s); i++ {
		if a, b := s[i-1], s[i]; a.Y > p.Y != (b.Y > p.Y) && p.X < a.Lerp(b, (p.Y-a.Y)/(b.Y-a.Y)).X {
			inside = !inside
		}
	}
	if !inside {
		return 0
	}
	return s.distance(p)
}

// deepest returns how far the line reaches into a closed stroke.
func (s stroke) deepest(line stroke) (depth float64) {
	const step = 2
	box := geom.Bounds(s...)
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		enter, leave, hit := box.Clip(a, b)
		for share := enter; hit && share <= leave; share += step / b.Sub(a).Len() {
			depth = max(depth, s.depth(a.Lerp(b, share)))
		}
	}
	return depth
}

// gap returns the distance from the closest point of the given strokes to s.
func (s stroke) gap(others ...stroke) float64 {
	least := math.Inf(1)
	for _, p := range slices.Concat(others...) {
		least = min(least, s.distance(p))
	}
	return least
}

// area returns what a closed stroke encloses.
func (s stroke) area() (area float64) {
	for i := 1; i < len(s); i++ {
		area += s[i-1].Cross(s[i]) / 2
	}
	return math.Abs(area)
}
