package network

import (
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"
)

func TestDistanceOnTheEllipsoid(t *testing.T) {
	for _, c := range []struct { // from PROJ's geod +ellps=WGS84 -I
		a, b   orb.Point
		metres float64
	}{
		{orb.Point{30, 0}, orb.Point{30, 0.01}, 1105.7428},
		{orb.Point{4.9, 52.37}, orb.Point{4.91, 52.38}, 1304.6065},
		{orb.Point{151.2, -33.85}, orb.Point{151.39, -33.66}, 27459.2032},
		{orb.Point{10, 78}, orb.Point{10.19, 78.19}, 21659.6105},
		{orb.Point{179.99, -17}, orb.Point{-179.99, -17}, 2129.7166},
		{orb.Point{2, 48}, orb.Point{2.3, 48.1}, 24977.3936},
		{orb.Point{-74, 40.7}, orb.Point{-0.1, 51.5}, 5587819.5174},
		{orb.Point{0, 0}, orb.Point{90, 0}, 10018754.1714},
		{orb.Point{0, 0}, orb.Point{0, 90}, 10001965.7293},
	} {
		degrees := CRS{Units: Degrees}
		if got := degrees.Distance(c.a, c.b); math.Abs(got/c.metres-1) > 2e-5 || got != degrees.Distance(c.b, c.a) {
			t.Errorf("%v to %v: %.4f m, want %.4f", c.a, c.b, got, c.metres)
		}
		if c.b[1] == 90 {
			continue // off the Mercator map
		}
		line := project.LineString(orb.LineString{c.a, c.b}, project.WGS84.ToMercator)
		if got := (CRS{Units: Mercator}).Length(line); math.Abs(got/c.metres-1) > 2e-5 {
			t.Errorf("%v to %v in Web Mercator: %.4f m, want %.4f", c.a, c.b, got, c.metres)
		}
	}
}

func TestLengthInThePlane(t *testing.T) {
	line := orb.LineString{{0, 0}, {3, 4}, {3, 3936}}
	for units, want := range map[Units]float64{Metres: 3937, UnknownUnits: 3937, Feet: 1199.9976, SurveyFeet: 1200} {
		if got := (CRS{Units: units}).Length(line); math.Abs(got-want) > 1e-9 {
			t.Errorf("%q: %v m, want %v", units, got, want)
		}
	}
}

func TestScaleAgreesWithDistance(t *testing.T) {
	for units, p := range map[Units]orb.Point{Degrees: {5, 60}, Mercator: {5e5, 8e6}, Feet: {1, 1}} {
		const step = 1e-3
		c := CRS{Units: units}
		x, y := c.Scale(p)
		east, north := c.Distance(p, orb.Point{p[0] + step, p[1]}), c.Distance(p, orb.Point{p[0], p[1] + step})
		if math.Abs(x*step/east-1) > 1e-4 || math.Abs(y*step/north-1) > 1e-4 {
			t.Errorf("%s: scales %v and %v, but steps of %v and %v m", units, x, y, east, north)
		}
	}
}
