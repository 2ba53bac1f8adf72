package ipe

import (
	"cmp"
	"io"
	"iter"

	"github.com/beevik/etree"

	"icconv/diagram"
	"icconv/formats/internal/xmldoc"
	"icconv/internal/input"
)

// Sniff reports whether head, in UTF-8, starts like an Ipe XML file, or like a PDF file, which may be Ipe's.
func Sniff(head []byte) bool { return isPDF(head) || xmldoc.RootTag(head) == "ipe" }

// Decode yields the graph that the first view of each page shows, from an XML or a PDF file that Ipe saved. Vertices are
// marks, circles, and closed shapes that hold a text or end a path; edges are paths between them; a text names the vertex
// that it stands in or beside, or else labels an edge. The diagram's warnings report each reading that is a guess, and
// what attaches to nothing.
func Decode(r io.Reader) iter.Seq2[*diagram.Diagram, error] {
	return func(yield func(*diagram.Diagram, error) bool) {
		doc, err := readDocument(r)
		if err != nil {
			yield(nil, err)
			return
		}
		for index := range doc.pages {
			if !yield(doc.graph(index)) {
				return
			}
		}
	}
}

// A document is a whole file. Nothing changes it once it is read.
type document struct {
	tree    *xmldoc.Tree
	cascade cascade
	pages   []*etree.Element
}

func readDocument(r io.Reader) (*document, error) {
	raw, err := input.ReadAll(r)
	if err == nil && isPDF(raw) {
		raw, err = sourceOfPDF(raw)
	}
	if err != nil {
		return nil, err
	}
	return parseDocument(raw)
}

func parseDocument(raw []byte) (*document, error) {
	tree, err := xmldoc.Parse(raw)
	if err != nil {
		return nil, err
	}
	doc := &document{tree: tree, cascade: readCascade(tree.Root), pages: tree.Root.SelectElements("page")}
	if tree.Root.Tag != "ipe" || len(doc.pages) == 0 {
		return nil, tree.Malformed(tree.Root, "not an Ipe figure: there is no <page> in an <ipe>")
	}
	return doc, nil
}

func (doc *document) graph(index int) (*diagram.Diagram, error) {
	page, title := doc.pages[index], ""
	if info := doc.tree.Root.SelectElement("info"); info != nil {
		title = info.SelectAttrValue("title", "")
	}
	d := &diagram.Diagram{Name: cmp.Or(page.SelectAttrValue("title", ""), title), Format: "ipe"}
	d.Line, _ = doc.tree.Position(page)
	if index == 0 {
		d.Warnings = doc.tree.Warnings
	}
	f := &figure{document: doc, pageIndex: index, d: d}
	f.readPage(page)
	if f.err == nil {
		d.Source = recoverGraph(f)
	}
	if f.err != nil {
		return nil, f.err
	}
	return d, nil
}
