package dot

import (
	"cmp"
	"strings"

	"icconv/diagram"
)

// expand returns the value of an attribute that is not a label, with its escapes and entities replaced.
func (in *interpreter) expand(value string, n names) string {
	if value == "" || !in.spend(len(value), 0) {
		return ""
	}
	n.plain = true
	return decodeEntities(in.substitute(value, n))
}

// link reads the URL, tooltip and target whose names start with prefix, over those of base.
// It returns base, which may be nil, if there are none.
func (in *interpreter) link(a attrs, prefix string, base *diagram.Link, n names) *diagram.Link {
	var url, href, tooltip, target string
	for _, at := range a {
		switch name, found := strings.CutPrefix(at.name, prefix); {
		case !found:
		case name == "URL":
			url = at.value
		case name == "href":
			href = at.value
		case name == "tooltip":
			tooltip = at.value
		case name == "target":
			target = at.value
		}
	}
	url = cmp.Or(href, url)
	if url == "" && tooltip == "" && (target == "" || base == nil) || !in.spend(len(tooltip), 0) {
		return base
	}
	var link diagram.Link
	if base != nil {
		link = *base
	}
	return &diagram.Link{URL: cmp.Or(in.expand(url, n), link.URL), Target: cmp.Or(in.expand(cmp.Or(target, a.get("target")), n), link.Target),
		Tooltip: cmp.Or(plainLabel(in.substitute(tooltip, n)).Text, link.Tooltip)}
}

// edgeLinks gives each part of an edge its link. The plain URL serves those that have none of their own.
func (in *interpreter) edgeLinks(extra *diagram.EdgeExtra, a attrs, n names) {
	general := in.link(a, "", nil, n)
	extra.Link = in.link(a, "edge", general, n)
	part := func(prefix string, shown bool) *diagram.Link {
		link := in.link(a, prefix, general, n)
		if link == general && (!shown || general == nil || general.URL == extra.Link.URL) {
			return nil
		}
		return link
	}
	extra.LabelLink = part("label", a.get("label") != "")
	extra.SourceLink, extra.TargetLink = part("tail", extra.SourceLabel != nil), part("head", extra.TargetLabel != nil)
}
