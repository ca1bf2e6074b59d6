package fields

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// pointOf returns the point that stands for a geometry, or false if it holds only lines.
func pointOf(g orb.Geometry) (orb.Point, bool) {
	var points orb.MultiPoint
	var polygons []orb.Polygon
	lines := false
	Parts(g, func(part orb.Geometry) {
		switch part := part.(type) {
		case orb.Point:
			points = append(points, part)
		case orb.Polygon:
			if len(part) > 0 && len(part[0]) > 0 {
				polygons = append(polygons, part)
			}
		default:
			lines = true
		}
	})
	switch {
	case polygons != nil:
		return interior(largest(polygons, func(p orb.Polygon) float64 { return planar.Area(p) })), true
	case points != nil:
		centre := points.Bound().Center()
		return largest(points, func(p orb.Point) float64 { return -planar.DistanceSquared(p, centre) }), true
	}
	return Nowhere(), !lines
}

func largest[T any](items []T, size func(T) float64) T {
	best, most := items[0], math.Inf(-1)
	for _, item := range items {
		if s := size(item); s > most {
			best, most = item, s
		}
	}
	return best
}

// Parts visits each point, line and polygon of a geometry, which may be nil.
func Parts(g orb.Geometry, visit func(orb.Geometry)) {
	switch whole := g.(type) {
	case nil:
	case orb.MultiPoint:
		eachPart(whole, visit)
	case orb.MultiLineString:
		eachPart(whole, visit)
	case orb.MultiPolygon:
		eachPart(whole, visit)
	case orb.Collection:
		eachPart(whole, visit)
	default:
		visit(g)
	}
}

func eachPart[T orb.Geometry](parts []T, visit func(orb.Geometry)) {
	for _, part := range parts {
		Parts(part, visit)
	}
}

// interior returns a polygon's centroid if that is inside it, else the middle
// of the widest stretch of the polygon at the centroid's height.
func interior(polygon orb.Polygon) orb.Point {
	rings := slices.DeleteFunc(slices.Clone(polygon), func(r orb.Ring) bool { return len(r) < 3 })
	if len(rings) == 0 {
		return polygon[0][0]
	}
	centre, _ := planar.CentroidArea(rings)
	var crossings []float64
	for _, ring := range rings {
		a := ring[len(ring)-1]
		for _, b := range ring {
			if (a[1] > centre[1]) != (b[1] > centre[1]) {
				crossings = append(crossings, a[0]+(centre[1]-a[1])*(b[0]-a[0])/(b[1]-a[1]))
			}
			a = b
		}
	}
	slices.Sort(crossings)
	best, widest := rings[0][0], 0.0
	for i := 1; i < len(crossings); i += 2 {
		left, right := crossings[i-1], crossings[i]
		if left < centre[0] && centre[0] < right {
			return centre
		}
		if right-left > widest {
			best, widest = orb.Point{(left + right) / 2, centre[1]}, right-left
		}
	}
	return best
}
