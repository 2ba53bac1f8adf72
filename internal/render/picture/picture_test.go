package picture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"strings"
	"testing"

	"icconv/geom"
)

func drawing(content string) []byte {
	return []byte(`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="0 0 10 10">` + content + `</svg>`)
}

func TestNothingThatRunsOrLoadsIsKept(t *testing.T) {
	for _, content := range []string{
		`<script>BAD</script>`, `<rect onload="BAD"/>`, `<rect ONCLICK="BAD"/>`, `<a href="javascript:BAD"><rect/></a>`,
		`<foreignObject><p>BAD</p></foreignObject>`, `<image href="BAD.png"/>`, `<use xlink:href="BAD.svg#a"/>`,
		`<image href="data:image/svg+xml;base64,BAD"/>`, `<set attributeName="href" to="BAD"/>`, `<style>@import "BAD";</style>`,
		`<rect fill="url(BAD)"/>`, `<rect style="fill: u\72l(BAD)"/>`, `<x:script xmlns:x="http://www.w3.org/1999/xhtml">BAD</x:script>`,
	} {
		p, err := Open(drawing(content + `<circle r="7"/>`))
		if err != nil || bytes.Contains(p.Data, []byte("BAD")) || !bytes.Contains(p.Data, []byte(`<circle r="7"`)) {
			t.Errorf("%s gives %+v, %v", content, p, err)
		}
	}
}

// claiming returns a PNG file whose header states a size that its data does not have.
func claiming(t *testing.T, side uint32) []byte {
	var file bytes.Buffer
	if err := png.Encode(&file, image.NewGray(image.Rect(0, 0, 1, 1))); err != nil {
		t.Fatal(err)
	}
	data := file.Bytes()
	binary.BigEndian.PutUint32(data[16:], side)
	binary.BigEndian.PutUint32(data[20:], side)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return data
}

func TestUnusableFilesSayWhy(t *testing.T) {
	copies := `<g id="g0"><rect/></g>`
	for i := range 30 {
		copies += fmt.Sprintf(`<g id="g%d"><use href="#g%d"/><use href="#g%[2]d"/></g>`, i+1, i)
	}
	for _, c := range []struct {
		data []byte
		why  string
	}{
		{[]byte("hello"), "not PNG"}, {[]byte("\x89PNG"), "damaged"}, {claiming(t, 50_000), "pass the limit"}, {claiming(t, 9), "damaged"},
		{[]byte("<svg/>"), "no usable size"}, {drawing(copies), "limit"}, {drawing(`<use id="a" href="#a"/>`), "limit"},
		{drawing(`<path d="M0 0H900000" stroke="red" stroke-dasharray="1"/>`), "too intricate"},
		{drawing(`<mask id="m"><rect mask="url(#m)"/><rect mask="url(#m)"/></mask><rect mask="url(#m)"/>`), "too intricate"},
	} {
		p, err := Open(c.data)
		if err == nil {
			_, _, err = p.Pixels(10, 10, nil)
		}
		if err == nil || !strings.Contains(err.Error(), c.why) {
			t.Errorf("%.150q gives %v, want %q", c.data, err, c.why)
		}
	}
}

func TestOwnSize(t *testing.T) {
	for attributes, want := range map[string]geom.Size{
		`width="1in" height="48"`: {W: 72, H: 36}, `viewBox="0 0 40 20"`: {W: 30, H: 15}, `width="60pt" viewBox="0,0,2,1"`: {W: 60, H: 30},
	} {
		if p, err := Open([]byte("<svg " + attributes + "/>")); err != nil || p.Size != want {
			t.Errorf("%s: %+v, %v", attributes, p, err)
		}
	}
}

// sketch paints a drawing and spells the colours at the middles of its nine squares: red, green, blue, black or none.
func sketch(t *testing.T, content string) (colours string, unpainted []string) {
	t.Helper()
	p, err := Open(drawing(content))
	if err != nil {
		t.Fatal(err)
	}
	pixels, unpainted, err := p.Pixels(60, 60, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i := range 9 {
		c := color.NRGBAModel.Convert(pixels.At(10+i%3*20, 10+i/3*20)).(color.NRGBA)
		switch {
		case c.A < 100:
			colours += "."
		case c.R > 160:
			colours += "r"
		case c.G > 100:
			colours += "g"
		case c.B > 160:
			colours += "b"
		default:
			colours += "k"
		}
	}
	return colours[:3] + " " + colours[3:6] + " " + colours[6:], unpainted
}

func TestPainting(t *testing.T) {
	const whole = `width="10" height="10"`
	for content, want := range map[string]string{
		`<rect width="3" height="10"/>`:                                              "k.. k.. k..",
		`<g fill="red"><circle cx="5" cy="5" r="4"/></g>`:                            ".r. rrr .r.",
		`<rect width="3" height="10" transform="rotate(90 5 5)" style="fill:#00f"/>`: "bbb ... ...",
		`<path d="M0 0H10V10H0zM3 3h4v4h-4z" fill-rule="evenodd"/>`:                  "kkk k.k kkk",
		`<path d="M0 0H10V10H0zM3 3h4v4h-4z"/>`:                                      "kkk kkk kkk",
		`<path d="M1 6a4 4 0 018 0z" fill="rgb(0,100%,0)"/>`:                         "... ggg ...",
		`<path d="M0 7a5 6 0 0 1 10 0z" fill="rgb(0,100%,0)"/>`:                      ".g. ggg ...",
		`<polyline points="0,1.6 8.4,1.6 8.4,10" fill="none" stroke="blue"/>`:        "bbb ..b ..b",
		`<path d="M0 5H10" stroke="red" stroke-dasharray="3 4"/>`:                    "... r.r ...",
		`<style>.a{fill:red} #b{fill:blue}</style><rect class="a" fill="green" ` + whole + `/><rect id="b" class="a" width="3" height="3"/>`:       "brr rrr rrr",
		`<defs><rect id="r" width="3" height="3"/></defs><use href="#r" x="7" y="7" fill="red"/>`:                                                  "... ... ..r",
		`<clipPath id="c"><rect width="10" height="3"/></clipPath><rect clip-path="url(#c)" ` + whole + `/>`:                                       "kkk ... ...",
		`<mask id="m"><rect fill="white" width="3" height="10"/></mask><rect mask="url(#m)" ` + whole + `/>`:                                       "k.. k.. k..",
		`<g opacity="0.2"><rect ` + whole + `/></g><rect display="none" ` + whole + `/>`:                                                           "... ... ...",
		`<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient><rect fill="url(#g)" ` + whole + `/>`: "rkb rkb rkb",
	} {
		if got, unpainted := sketch(t, content); got != want || unpainted != nil {
			t.Errorf("%s\nis %s, want %s; unpainted: %v", content, got, want, unpainted)
		}
	}
}

func TestWhatIsNotPaintedIsNamed(t *testing.T) {
	_, unpainted := sketch(t, `<pattern id="p"/><filter id="f"/><rect width="9" height="9" fill="url(#p)" filter="url(#f)"/><image href="x.png"/>`)
	if got := strings.Join(unpainted, ", "); got != "filters, patterns, images in other files" {
		t.Error(got)
	}
}

func FuzzSVG(f *testing.F) {
	f.Add(`<g transform="matrix(1 0 0 1 2 2)" opacity=".5"><path d="M1 1c1 2 3 4 5 6s1 1 2 2q1 1 2 0t1 1A3 2 20 1 0 4 4z" stroke="red" stroke-linecap="round" stroke-dasharray="1 2"/></g>`)
	f.Add(`<radialGradient id="g" fx="0" spreadMethod="reflect"><stop offset="50%"/></radialGradient><rect rx="2" width="9" height="9" fill="url(#g)" fill-rule="evenodd" stroke="#1234"/>`)
	f.Fuzz(func(t *testing.T, content string) {
		p, err := Open(drawing(content))
		if err != nil {
			return
		}
		if bytes.Contains(p.Data, []byte("<script")) {
			t.Fatalf("%s", p.Data)
		}
		p.Pixels(16, 16, nil) // it may fail, but not panic
	})
}
