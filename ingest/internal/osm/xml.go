package osm

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"netpipe/network"
)

// IsXML reports whether the head of a text is that of an OpenStreetMap XML file.
func IsXML(head string) bool { return strings.HasPrefix(head, "<") && strings.Contains(head, "<osm") }

// ReadXML decodes an XML file that is already in UTF-8, whatever it declares.
func ReadXML(ctx context.Context, file string, text io.Reader) (*Extract, error) {
	d := xml.NewDecoder(text)
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var p parser
	for p.err == nil {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		token, err := d.Token()
		if err == io.EOF {
			return join(file, p.extract), nil
		}
		switch t := token.(type) {
		case xml.StartElement:
			p.start(t)
		case xml.EndElement:
			p.end(t.Name.Local)
		case nil:
			p.err = &network.Error{Problem: "the XML is malformed: " + reason(err), Remedy: "fetch or save the extract again"}
		}
	}
	line, _ := d.InputPos()
	p.err.File, p.err.Place = file, fmt.Sprint("line ", line)
	return nil, p.err
}

// reason returns an XML error without its position.
func reason(err error) string {
	var syntax *xml.SyntaxError
	if errors.As(err, &syntax) {
		return syntax.Msg
	}
	return err.Error()
}

// A parser gathers the parts of the node, way or relation that is open.
type parser struct {
	extract Extract
	err     *network.Error

	id      int64
	deleted bool
	nodes   []int64
	members []member
	tags    tags
}

func (p *parser) start(e xml.StartElement) {
	switch e.Name.Local {
	case "node", "way", "relation":
		p.id, p.nodes, p.members, p.tags = p.integer(e, "id"), p.nodes[:0], p.members[:0], p.tags[:0]
		p.deleted = attribute(e, "action") == "delete" || attribute(e, "visible") == "false"
		if e.Name.Local == "node" && !p.deleted {
			p.addNode(p.id, e)
		}
	case "nd":
		if attribute(e, "ref") == "" && len(p.members) > 0 {
			return // the outline that Overpass writes into a relation's member
		}
		id := p.integer(e, "ref")
		p.nodes = append(p.nodes, id)
		if attribute(e, "lat") != "" {
			p.addNode(id, e)
		}
	case "member":
		p.members = append(p.members, member{attribute(e, "type"), p.integer(e, "ref"), attribute(e, "role")})
	case "tag":
		p.tags = append(p.tags, tag{attribute(e, "k"), attribute(e, "v")})
	case "osmChange":
		p.err = &network.Error{Problem: "this is a list of changes, not an extract", Remedy: "apply it to one with osmium apply-changes"}
	}
}

func (p *parser) end(name string) {
	switch {
	case p.deleted:
	case name == "node":
		p.extract.addGate(p.id, p.tags)
	case name == "way":
		p.extract.addWay(way{p.id, p.nodes, p.tags})
	case name == "relation":
		p.extract.addRelation(relation{p.id, p.members, p.tags})
	}
}

func (p *parser) addNode(id int64, e xml.StartElement) {
	n, _ := newNode(id, p.degrees(e, "lon", 180), p.degrees(e, "lat", 90))
	p.extract.nodes = append(p.extract.nodes, n)
}

func (p *parser) degrees(e xml.StartElement, name string, limit float64) float64 {
	v, err := network.ParseNumber(attribute(e, name))
	if err != nil || v < -limit || v > limit {
		p.err = &network.Error{Column: name, Value: attribute(e, name), Problem: fmt.Sprintf("degrees from -%v to %v are needed", limit, limit)}
	}
	return v
}

func (p *parser) integer(e xml.StartElement, name string) int64 {
	v, err := strconv.ParseInt(attribute(e, name), 10, 64)
	if err != nil {
		p.err = &network.Error{Column: name, Value: attribute(e, name), Problem: "a whole number is needed"}
	}
	return v
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
