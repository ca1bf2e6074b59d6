package links

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"netpipe/network"
)

const (
	maxTolerance  = 1000 // metres
	maxNeighbours = 200  // places within the tolerance of any one
)

// A gap is two places within the tolerance of each other.
type gap struct {
	a, b   int32
	metres float64
}

// fuse merges places within the tolerance, nearest first. It never merges two
// that are close along one line, so short links and dense curves keep their length.
func (b *builder) fuse(parts []part, places [][]mark) ([][]mark, error) {
	if b.net.CRS.Units == network.UnknownUnits {
		return nil, &network.Error{File: b.table.File, Problem: "--tolerance is in metres, but the units of the coordinates are unknown", Remedy: "give --units m, ft or us-ft"}
	}
	gaps, err := b.findGaps(places)
	if err != nil {
		return nil, err
	}
	along := b.offsets(parts)
	neighbours := func(m, n mark) bool {
		first := parts[m.part].first
		return m.part == n.part && math.Abs(along[first+int(m.index)]-along[first+int(n.index)]) <= 2*b.Tolerance
	}
	into := make([]int32, len(places)) // the place that each has become part of
	for i := range into {
		into[i] = int32(i)
	}
	root := func(i int32) int32 {
		for ; into[i] != i; i = into[i] {
			into[i] = into[into[i]]
		}
		return i
	}
	closed := 0
	for _, g := range gaps {
		low, high := min(root(g.a), root(g.b)), max(root(g.a), root(g.b))
		if low != high && !anyPair(places[low], places[high], neighbours) {
			places[low], places[high], into[high] = append(places[low], places[high]...), nil, low
			closed++
		}
	}
	b.Log.Infof("gaps closed by --tolerance %g: %d", b.Tolerance, closed)
	return slices.DeleteFunc(places, func(place []mark) bool { return place == nil }), nil
}

func anyPair(a, b []mark, test func(m, n mark) bool) bool {
	return slices.ContainsFunc(a, func(m mark) bool {
		return slices.ContainsFunc(b, func(n mark) bool { return test(m, n) })
	})
}

// offsets returns the metres from the start of its part to every point.
func (b *builder) offsets(parts []part) (along []float64) {
	for _, p := range parts {
		along = append(along, 0)
		for i := 1; i < len(p.line); i++ {
			along = append(along, along[len(along)-1]+b.net.CRS.Distance(p.line[i-1], p.line[i]))
		}
	}
	return along
}

// findGaps returns the gaps from the narrowest, with ties in the order of their coordinates.
func (b *builder) findGaps(places [][]mark) (gaps []gap, err error) {
	for i, place := range places {
		p, before := place[0].at, len(gaps)
		x, y := b.net.CRS.Scale(p)
		dx, dy := 1.01*b.Tolerance/x, 1.01*b.Tolerance/y
		for j := i + 1; j < len(places) && places[j][0].at[0] <= p[0]+dx; j++ { // places ascend in x
			if q := places[j][0].at; math.Abs(q[1]-p[1]) <= dy && b.net.CRS.Distance(p, q) <= b.Tolerance {
				gaps = append(gaps, gap{int32(i), int32(j), b.net.CRS.Distance(p, q)})
			}
		}
		if len(gaps)-before > maxNeighbours {
			return nil, &network.Error{
				File:    b.table.File,
				Problem: fmt.Sprintf("more than %d vertices are within --tolerance %g of %.10g %.10g", maxNeighbours, b.Tolerance, p[0], p[1]),
				Remedy:  "give a smaller tolerance, or check --units",
			}
		}
	}
	slices.SortFunc(gaps, func(g, h gap) int {
		return cmp.Or(cmp.Compare(g.metres, h.metres), cmp.Compare(g.a, h.a), cmp.Compare(g.b, h.b))
	})
	return gaps, nil
}
