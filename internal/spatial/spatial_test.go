package spatial

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"
)

func randomBox(r *rand.Rand) orb.Bound {
	p := orb.Point{float64(r.IntN(60)), float64(r.IntN(60))}
	return orb.Bound{Min: p, Max: orb.Point{p[0] + float64(r.IntN(4)), p[1] + float64(r.IntN(4))}}
}

func TestAgainstScan(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{0, 1, fanout, fanout + 1, 65, 1000} {
		boxes := make([]orb.Bound, n)
		for i := range boxes {
			boxes[i] = randomBox(r)
		}
		improper := []orb.Bound{{Min: orb.Point{9, 9}}, {Max: orb.Point{math.NaN(), 1}}, {Max: orb.Point{math.Inf(1), 99}}}
		index := New(slices.Concat(boxes, improper))
		for range 100 {
			query := randomBox(r)
			distance := func(item int32) float64 {
				b, p := boxes[item], query.Min
				return math.Hypot(2*(p[0]-min(max(p[0], b.Min[0]), b.Max[0])), p[1]-min(max(p[1], b.Min[1]), b.Max[1]))
			}
			var found, offered, want []int32
			index.Search(query, func(item int32) bool {
				found = append(found, item)
				return true
			})
			reach := math.Inf(1)
			index.Nearest(query.Min, 2, 1, func(item int32) float64 {
				offered, reach = append(offered, item), min(reach, distance(item))
				return reach
			})
			for item := range int32(n) {
				if boxes[item].Intersects(query) {
					want = append(want, item)
				}
				if distance(item) <= reach && !slices.Contains(offered, item) {
					t.Fatalf("%v is within %g of %v, but was not offered", boxes[item], reach, query.Min)
				}
			}
			if slices.Sort(found); !slices.Equal(found, want) {
				t.Fatalf("found %v, want %v", found, want)
			}
			if len(offered) > 100 {
				t.Fatalf("offered %d of %d boxes", len(offered), n)
			}
		}
	}
}

func TestSearchStops(t *testing.T) {
	visits := 0
	New(make([]orb.Bound, 100)).Search(orb.Bound{}, func(int32) bool {
		visits++
		return visits < 20
	})
	if visits != 20 {
		t.Errorf("%d visits, want 20", visits)
	}
}

func TestCurveIsContinuous(t *testing.T) {
	const side = 32
	var cells [side * side][2]float64
	for i := range uint32(len(cells)) {
		cells[hilbert(i%side, i/side)] = [2]float64{float64(i % side), float64(i / side)}
	}
	for i, b := range cells[1:] {
		if a := cells[i]; math.Abs(a[0]-b[0])+math.Abs(a[1]-b[1]) != 1 {
			t.Fatalf("the curve jumps from %v to %v", a, b)
		}
	}
}
