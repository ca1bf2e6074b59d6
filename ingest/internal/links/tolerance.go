package links

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"netpipe/internal/components"
	"netpipe/internal/spatial"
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
	sets, closed := components.NewSets(len(places)), 0
	for _, g := range gaps {
		i, j := sets.Find(g.a), sets.Find(g.b)
		if i == j || anyPair(places[i], places[j], neighbours) {
			continue
		}
		merged := slices.Concat(places[i], places[j])
		sets.Union(i, j)
		places[i], places[j] = nil, nil
		places[sets.Find(i)] = merged
		closed++
	}
	b.Log.Infof("gaps closed by --tolerance %g: %d", b.Tolerance, closed)
	places = slices.DeleteFunc(places, func(place []mark) bool { return place == nil })
	for _, place := range places {
		slices.SortFunc(place, compareMarks)
	}
	slices.SortFunc(places, func(a, b []mark) int { return compareMarks(a[0], b[0]) })
	return places, nil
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
	boxes := make([]orb.Bound, len(places))
	for i, place := range places {
		boxes[i] = place[0].at.Bound()
	}
	index := spatial.New(boxes)
	for i, place := range places {
		p, before := place[0].at, len(gaps)
		x, y := b.net.CRS.Scale(p)
		dx, dy := 1.01*b.Tolerance/x, 1.01*b.Tolerance/y
		index.Search(orb.Bound{Min: orb.Point{p[0] - dx, p[1] - dy}, Max: orb.Point{p[0] + dx, p[1] + dy}}, func(j int32) bool {
			if int(j) > i {
				if d := b.net.CRS.Distance(p, places[j][0].at); d <= b.Tolerance {
					gaps = append(gaps, gap{int32(i), j, d})
				}
			}
			return true
		})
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
