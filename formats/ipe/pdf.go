package ipe

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"icconv/diagram"
	"icconv/internal/input"
	"icconv/internal/limits"
)

// Ipe keeps a document's XML in a stream of its PDF file. It writes plain objects whose dictionaries do not nest and
// give their length directly, so finding them needs no PDF parser.
var (
	streamObject = regexp.MustCompile(`(\d+) 0 obj\s*<<([^<>]*)>>\s*stream\r?\n`)
	streamLength = regexp.MustCompile(`/Length\s+(\d+)`)
	ipeType      = regexp.MustCompile(`/Type\s*/Ipe\b`)
	// A bitmap names the objects that hold its colours and, perhaps, its opacities.
	bitmapReference = regexp.MustCompile(`(<bitmap\s[^<>]*?)pdfObject="(\d+)(?: (\d+))?"([^<>]*?)/>`)
)

func isPDF(head []byte) bool { return bytes.HasPrefix(head, []byte("%PDF-")) }

// sourceOfPDF returns the XML file that Ipe would save in place of a PDF file.
func sourceOfPDF(pdf []byte) ([]byte, error) {
	streams := map[string][]byte{}
	var source []byte
	var packed bool
	for rest := pdf; ; {
		at := streamObject.FindSubmatchIndex(rest)
		if at == nil {
			break
		}
		number, dictionary := string(rest[at[2]:at[3]]), rest[at[4]:at[5]]
		rest = rest[at[1]:]
		length := 0
		if stated := streamLength.FindSubmatch(dictionary); stated != nil {
			length, _ = strconv.Atoi(string(stated[1])) // too large a number comes back clamped
		}
		length = min(length, len(rest))
		streams[number], rest = rest[:length], rest[length:]
		if ipeType.Match(dictionary) {
			source, packed = streams[number], bytes.Contains(dictionary, []byte("/FlateDecode"))
		}
	}
	if source == nil {
		return nil, diagram.Unsupported(0, 0, "this PDF file holds no Ipe figure: it was exported, cut off or written by another "+
			"program; use the file that Ipe saved, or convert it with pdftoipe")
	}
	if packed {
		var err error
		if source, err = inflate(source); err != nil {
			return nil, err
		}
	}
	return withBitmaps(source, streams)
}

func inflate(packed []byte) (data []byte, err error) {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err == nil {
		data, err = input.ReadAll(r)
	}
	if err != nil && !errors.Is(err, diagram.ErrLimit) {
		return nil, diagram.Malformed(0, 0, "the Ipe figure in this PDF file is damaged: %v", err)
	}
	return data, err
}

// withBitmaps copies the images that source refers to into it.
func withBitmaps(source []byte, streams map[string][]byte) ([]byte, error) {
	var out []byte
	done := 0
	for _, at := range bitmapReference.FindAllSubmatchIndex(source, -1) {
		colours, found := streams[string(source[at[4]:at[5]])]
		lengths, data := fmt.Sprintf(`length="%d"`, len(colours)), colours
		if at[6] >= 0 {
			alpha := streams[string(source[at[6]:at[7]])]
			lengths += fmt.Sprintf(` alphaLength="%d"`, len(alpha))
			data, found = bytes.Join([][]byte{colours, alpha}, nil), found && alpha != nil
		}
		if !found {
			return nil, diagram.Malformed(0, 0, "the Ipe figure in this PDF file is damaged: one of its images is missing")
		}
		out = fmt.Appendf(out, "%s%s%s encoding=\"base64\">\n", source[done:at[3]], lengths, source[at[8]:at[9]])
		out, done = append(base64.StdEncoding.AppendEncode(out, data), "\n</bitmap>"...), at[1]
		if len(out) > limits.FileBytes {
			return nil, input.Exceeded(0, 0, "bytes in the file", limits.FileBytes)
		}
	}
	return append(out, source[done:]...), nil
}
