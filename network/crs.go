package network

import (
	"math"

	"github.com/paulmach/orb"
)

// Units say what a coordinate measures.
type Units string

// The units. Mercator is Web Mercator's metres, which are ground metres only at the equator.
const (
	UnknownUnits Units = ""
	Degrees      Units = "degrees"
	Metres       Units = "m"
	Feet         Units = "ft"
	SurveyFeet   Units = "us-ft"
	Mercator     Units = "mercator"
)

// A CRS is as much of a coordinate reference system as measuring needs.
// Coordinates are never transformed from one system to another.
type CRS struct {
	Name  string // "EPSG:27700" where the code is known; empty if none was declared
	Units Units
}

// The WGS 84 ellipsoid.
const (
	equator       = 6378137.0
	flattening    = 1 / 298.257223563
	eccentricity2 = flattening * (2 - flattening)
	radian        = math.Pi / 180
)

// Scale returns the ground metres in one unit of x and of y near p.
// Unknown units count as metres.
func (c CRS) Scale(p orb.Point) (x, y float64) {
	switch c.Units {
	case Degrees:
		return degreeScale(p[1])
	case Mercator:
		latitude := unproject(p)[1]
		x, y = degreeScale(latitude)
		return x / (equator * radian), y * math.Cos(latitude*radian) / (equator * radian)
	case Feet:
		return 0.3048, 0.3048
	case SurveyFeet:
		return 1200.0 / 3937, 1200.0 / 3937
	}
	return 1, 1
}

// Distance returns the ground metres between two points, the same either way round.
func (c CRS) Distance(a, b orb.Point) float64 {
	switch c.Units {
	case Degrees:
		return geodesic(a, b)
	case Mercator:
		return geodesic(unproject(a), unproject(b))
	}
	scale, _ := c.Scale(a)
	return scale * norm(a[0]-b[0], a[1]-b[1])
}

// Length returns the ground metres along a line.
func (c CRS) Length(line orb.LineString) float64 {
	length := 0.0
	for i := 1; i < len(line); i++ {
		length += c.Distance(line[i-1], line[i])
	}
	return length
}

func norm(x, y float64) float64 { return math.Sqrt(float64(x*x) + float64(y*y)) }

func unproject(p orb.Point) orb.Point {
	return orb.Point{p[0] / (equator * radian), math.Atan(math.Sinh(p[1]/equator)) / radian}
}

// degreeScale returns the metres in a degree of longitude and of latitude.
func degreeScale(latitude float64) (x, y float64) {
	sin, cos := math.Sincos(latitude * radian)
	w2 := 1 - eccentricity2*sin*sin
	normal := equator / math.Sqrt(w2)
	return normal * cos * radian, normal * (1 - eccentricity2) / w2 * radian
}

// geodesic is the distance on the ellipsoid, within a millionth for the short
// segments of a street and within 0.002% across an ocean.
func geodesic(a, b orb.Point) float64 {
	dx, dy := math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1])
	if dx > 180 {
		dx = 360 - dx
	}
	if dx < 0.2 && dy < 0.2 {
		x, y := degreeScale((a[1] + b[1]) / 2)
		return norm(dx*x, dy*y)
	}
	// Lambert's formula: the great circle between the reduced latitudes, corrected for the flattening.
	u, v := reduced(min(a[1], b[1])), reduced(max(a[1], b[1]))
	sinP, cosP := math.Sincos((u + v) / 2)
	sinQ, cosQ := math.Sincos((v - u) / 2)
	sinL := math.Sin(dx * radian / 2)
	h := sinQ*sinQ + math.Cos(u)*math.Cos(v)*sinL*sinL
	h = min(max(h, 1e-30), 1-1e-15)
	arc := 2 * math.Asin(math.Sqrt(h))
	x := (arc - math.Sin(arc)) * sinP * sinP * cosQ * cosQ / (1 - h)
	y := (arc + math.Sin(arc)) * cosP * cosP * sinQ * sinQ / h
	return equator * (arc - flattening/2*(x+y))
}

func reduced(latitude float64) float64 {
	return math.Atan((1 - flattening) * math.Tan(latitude*radian))
}
