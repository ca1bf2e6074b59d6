package crs

import (
	"slices"
	"strconv"
	"strings"

	"netpipe/network"
)

// An element of well-known text is KEYWORD[values and elements].
type element struct {
	keyword  string
	values   []string
	children []*element
}

// parseWKT reads versions 1 and 2 of well-known text, and Esri's.
func parseWKT(text string) network.CRS {
	projected := []string{"PROJCS", "PROJCRS", "PROJECTEDCRS"}
	geographic := []string{"GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS"}
	local := []string{"LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"}
	elements := parseElements(text)
	at := slices.IndexFunc(elements, func(e *element) bool {
		return slices.Contains(slices.Concat(projected, geographic, local), e.keyword)
	})
	if at < 0 || strings.HasPrefix(squeeze(elements[at].value(0)), "undefined") {
		return network.CRS{}
	}
	system := elements[at]
	d := description{name: system.value(0), geographic: slices.Contains(geographic, system.keyword)}
	d.method = system.child("PROJECTION").value(0) + system.child("CONVERSION").child("METHOD").value(0)
	if id := system.child("AUTHORITY", "ID"); strings.EqualFold(id.value(0), "EPSG") {
		d.code = number(id.value(1))
	}
	units := []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT"}
	unit := system.child(units...)
	if unit == nil {
		unit = system.child("AXIS").child(units...)
	}
	d.unit, _ = strconv.ParseFloat(unit.value(1), 64) // 0 is no unit
	return d.crs()
}

// parseElements returns every element, in the order of the text.
func parseElements(text string) (all []*element) {
	open := []*element{{}}
	start, quoted := 0, false
	for i := range len(text) {
		c := text[i]
		if c == '"' {
			quoted = !quoted
		}
		if quoted || strings.IndexByte("[](),", c) < 0 {
			continue
		}
		word, inner := strings.Trim(text[start:i], "\" \t\r\n"), open[len(open)-1]
		start = i + 1
		if c == '[' || c == '(' {
			e := &element{keyword: strings.ToUpper(word)}
			inner.children, open, all = append(inner.children, e), append(open, e), append(all, e)
			continue
		}
		inner.values = append(inner.values, word)
		if c != ',' && len(open) > 1 {
			open = open[:len(open)-1]
		}
	}
	return all
}

// child returns the first child with one of the keywords. Like value, it accepts a nil element.
func (e *element) child(keywords ...string) *element {
	if e != nil {
		for _, c := range e.children {
			if slices.Contains(keywords, c.keyword) {
				return c
			}
		}
	}
	return nil
}

func (e *element) value(i int) string {
	if e == nil || i >= len(e.values) {
		return ""
	}
	return e.values[i]
}
