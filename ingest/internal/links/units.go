package links

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"netpipe/ingest/internal/fields"
	"netpipe/network"
)

// settleUnits sets the network's system from --units, else what is declared, else the coordinates.
func (b *builder) settleUnits(declared network.CRS) error {
	net, given := b.net, network.Units(b.Units)
	net.CRS = declared
	if !net.Lines && net.Points == nil {
		if given != "" {
			b.Log.Warnf("--units has no effect, as the network has no coordinates")
		}
		return nil
	}
	outside, found := b.outsideDegrees()
	switch {
	case given == network.Metres && declared.Units == network.Mercator, given == "" && declared.Units == network.Mercator:
		b.Log.Infof("lengths in Web Mercator are corrected to ground metres")
	case given != "" && declared.Units != network.UnknownUnits && given != declared.Units:
		b.Log.Warnf("--units %s overrides %s, which the input declares", given, describe(declared))
		net.CRS = network.CRS{Units: given}
	case given != "":
		net.CRS.Units = given
	case declared == network.CRS{} && !found:
		b.Log.Guessf("coordinates are degrees of longitude and latitude (else give --units)")
		net.CRS.Units = network.Degrees
	}
	if net.CRS.Units != network.Degrees || !found {
		return nil
	}
	err := &network.Error{
		File:    b.table.File,
		Problem: fmt.Sprintf("coordinates should be degrees, but %.10g %.10g is no longitude and latitude", outside[0], outside[1]),
		Remedy:  "give the true units with --units m, ft or us-ft",
	}
	if fields.InDegrees(orb.Point{outside[1], outside[0]}) {
		err.Remedy = "swap the coordinates so that longitude is first, or " + err.Remedy
	}
	return err
}

// outsideDegrees returns a point of the network that cannot be in degrees.
func (b *builder) outsideDegrees() (outside orb.Point, found bool) {
	search := func(points []orb.Point) {
		if i := slices.IndexFunc(points, func(p orb.Point) bool { return !fields.InDegrees(p) }); i >= 0 {
			outside, found = points[i], true
		}
	}
	search(b.net.Points)
	for row := 0; row < len(b.table.Geometry) && !found; row++ {
		for _, line := range linesOf(b.table.Geometry[row]) {
			search(line)
		}
	}
	return outside, found
}

func describe(c network.CRS) string {
	if c.Name == "" {
		return string(c.Units)
	}
	return fmt.Sprintf("%s (%s)", c.Name, c.Units)
}
