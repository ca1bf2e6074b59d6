package check

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"netpipe/internal/words"
	"netpipe/network"
)

// rounded writes a number to three significant digits, or as a whole number if it has more.
func rounded(v float64) string {
	if v >= 100 && v < 1e15 {
		return strconv.FormatFloat(math.Round(v), 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 3, 64)
}

func (c *checker) distance(metres float64) string {
	switch {
	case c.net.CRS.Units == network.UnknownUnits:
		return rounded(metres) + " units"
	case metres >= 1000:
		return rounded(metres/1000) + " km"
	}
	return rounded(math.Round(metres*1000)/1000) + " m"
}

func (c *checker) nodeNames(nodes []int32) string {
	return words.List(len(nodes), "node", func(i int) string { return c.net.Nodes.Text(int(nodes[i])) })
}

// linkName returns a link's place in its file, with its nodes if the user named them.
func (c *checker) linkName(link int) string {
	place := c.net.Table.Place(c.net.RowOf(link))
	if !c.net.Named || c.net.Inner != nil {
		return place
	}
	return fmt.Sprintf("%s (%s to %s)", place, c.net.Nodes.Text(int(c.net.From[link])), c.net.Nodes.Text(int(c.net.To[link])))
}

// courses returns the links' lines, or nil if none is known.
func (c *checker) courses(links ...int) orb.Geometry {
	var lines orb.MultiLineString
	var buffer [2]orb.Point
	for _, link := range links {
		if shape := c.net.Shape(link, &buffer); shape != nil {
			lines = append(lines, slices.Clone(shape))
		}
	}
	switch len(lines) {
	case 0:
		return nil
	case 1:
		return lines[0]
	}
	return lines
}

// Spot returns a point at a finding, if it has a place.
func Spot(f network.Finding) (orb.Point, bool) {
	switch g := f.Geometry.(type) {
	case nil:
		return orb.Point{}, false
	case orb.LineString:
		return g[(len(g)-1)/2], true
	case orb.MultiLineString:
		return g[0][0], true
	}
	return f.Geometry.Bound().Center(), true
}
