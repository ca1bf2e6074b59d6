package relay

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"netpipe/analyze"
	"netpipe/analyze/internal/analyzetest"
	"netpipe/analyze/internal/rows"
)

// floyd finds the least of a cost per leg plus a cost per station between.
func floyd(r *analyze.Relation, leg float64, between []float64) []float64 {
	n := len(between)
	d := slices.Repeat([]float64{math.Inf(1)}, n*n)
	for i, list := range analyzetest.Lists(r) {
		for _, j := range list {
			d[i*n+int(j)] = leg
		}
		d[i*n+i] = 0
	}
	for k := range n {
		for i := range n {
			for j := range n {
				d[i*n+j] = min(d[i*n+j], d[i*n+k]+between[k]+d[k*n+j])
			}
		}
	}
	return d
}

func solve(t *testing.T, q Query) (legs, dwell []float64) {
	t.Helper()
	if err := Matrix(t.Context(), q, analyzetest.Collect(&legs, &dwell)); err != nil {
		t.Fatal(err)
	}
	return legs, dwell
}

func check(t *testing.T, q Query) {
	t.Helper()
	legs, dwell := solve(t, q)
	if !slices.Equal(legs, floyd(q.InRange, 1, make([]float64, len(q.Dwell)))) || !slices.Equal(dwell, floyd(q.InRange, 0, q.Dwell)) {
		t.Fatalf("%v with dwells %v: got legs %v and dwell %v", analyzetest.Lists(q.InRange), q.Dwell, legs, dwell)
	}
}

func TestEveryTinyRelation(t *testing.T) {
	for r := range analyzetest.Relations(4, 4) {
		if r.Has(0, 0) && r.Has(1, 1) && !r.Has(2, 2) && !r.Has(3, 3) {
			check(t, Query{r, []float64{7, 0, 3, 3}})
		}
	}
}

func TestRandom(t *testing.T) {
	rng := analyzetest.Rand()
	for range 150 {
		dwell := make([]float64, 1+rng.IntN(80))
		for i := range dwell {
			dwell[i] = float64(rng.IntN(30))
		}
		check(t, Query{analyzetest.RandomRelation(rng, len(dwell), len(dwell), math.Pow(rng.Float64(), 3)), dwell})
		check(t, Query{analyzetest.Within(rng, len(dwell), rng.Float64()), dwell})
	}
}

// From 0 to 4, station 1 gives the fewest legs and stations 2 and 3 the least
// dwell, which breadth-first order misses. In floating point their sum is not 0.3.
func TestLeastDwellTakesMoreLegs(t *testing.T) {
	r := analyze.NewRelation(5, 5)
	for _, leg := range [][2]int{{0, 1}, {1, 4}, {0, 2}, {2, 3}, {3, 4}} {
		r.Add(leg[0], leg[1])
	}
	if legs, dwell := solve(t, Query{r, []float64{5, 60, 0.1, 0.2, 5}}); legs[4] != 2 || dwell[4] != 0.3 {
		t.Errorf("got %v legs and dwell %v, want 2 and 0.3", legs[4], dwell[4])
	}
}

func TestManyBlocks(t *testing.T) {
	const n = 700
	var legs []float64
	line := analyzetest.Relation(n, n, func(i, j int) bool { return j == i+1 || j == i-1 })
	if err := Matrix(t.Context(), Query{InRange: line}, analyzetest.Collect(&legs)); err != nil || len(legs) != n*n {
		t.Fatal(len(legs), err)
	}
	for cell, got := range legs {
		if want := math.Abs(float64(cell/n - cell%n)); got != want {
			t.Fatalf("cell %d is %v, want %v", cell, got, want)
		}
	}
	if err := Matrix(analyzetest.Cancelled(), Query{InRange: line}, analyzetest.Collect()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// plainLegs searches plain lists breadth first, and also stops once all are found.
func plainLegs(ctx context.Context, r *analyze.Relation) error {
	lists := analyzetest.Lists(r)
	n := len(lists)
	return rows.Stream(ctx, rows.Shape{Origins: n, Destinations: n, Measures: 1}, func() rows.Filler {
		var queue []int32
		return func(origin int, cells [][]float64) {
			legs := cells[0]
			for i := range legs {
				legs[i] = -1
			}
			legs[origin], queue = 0, append(queue[:0], int32(origin))
			for i := 0; i < len(queue) && len(queue) < n; i++ {
				for _, w := range lists[queue[i]] {
					if legs[w] < 0 {
						legs[w], queue = legs[queue[i]]+1, append(queue, w)
					}
				}
			}
		}
	}, analyzetest.Collect())
}

func BenchmarkLegs(b *testing.B) {
	for _, c := range []struct {
		name  string
		reach float64
	}{{"97%", 1}, {"48%", 0.5}, {"1%", 0.06}} {
		r := analyzetest.Within(analyzetest.Rand(), 3000, c.reach)
		b.Run(c.name+"/paper", func(b *testing.B) {
			for b.Loop() {
				if err := Matrix(b.Context(), Query{InRange: r}, analyzetest.Collect()); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(c.name+"/plain", func(b *testing.B) {
			for b.Loop() {
				if err := plainLegs(b.Context(), r); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
