package spacing

import (
	"context"
	"errors"
	"slices"
	"testing"

	"netpipe/analyze"
	"netpipe/analyze/internal/analyzetest"
	"netpipe/analyze/internal/bitset"
	"netpipe/analyze/internal/budget"
)

type lister func(context.Context, *analyze.Relation, int64, func([]int32) error) error

func list(t *testing.T, f lister, near *analyze.Relation) (sets [][]int32) {
	t.Helper()
	err := f(t.Context(), near, analyzetest.Unlimited, func(sites []int32) error {
		sets = append(sets, slices.Clone(sites))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.SortFunc(sets, slices.Compare)
	return sets
}

// bruteForce keeps each subset whose members are just the sites that go with all its others.
func bruteForce(n int, compatible func(a, b int) bool) (sets [][]int32) {
	for mask := 1; mask < 1<<n; mask++ {
		var set []int32
		fitting := 0
		for a := range n {
			fits := true
			for b := 0; b < n && fits; b++ {
				fits = a == b || mask>>b&1 == 0 || compatible(a, b)
			}
			if fits {
				fitting, set = fitting|1<<a, append(set, int32(a))
			}
		}
		if fitting == mask {
			sets = append(sets, set)
		}
	}
	slices.SortFunc(sets, slices.Compare)
	return sets
}

func check(t *testing.T, near *analyze.Relation) {
	t.Helper()
	n, _ := near.Size()
	apart := bruteForce(n, func(a, b int) bool { return !near.Has(a, b) && !near.Has(b, a) })
	if got := list(t, Apart, near); !slices.EqualFunc(got, apart, slices.Equal) {
		t.Fatalf("%v apart: got %v, want %v", analyzetest.Lists(near), got, apart)
	}
	together := bruteForce(n, func(a, b int) bool { return near.Has(a, b) && near.Has(b, a) })
	if got := list(t, Together, near); !slices.EqualFunc(got, together, slices.Equal) {
		t.Fatalf("%v together: got %v, want %v", analyzetest.Lists(near), got, together)
	}
}

func TestEveryTinyGraph(t *testing.T) {
	for n := range 7 {
		for links := range analyzetest.Graphs(n) {
			near := analyze.NewRelation(n, n)
			for _, l := range links {
				near.Add(int(l.From), int(l.To))
				near.Add(int(l.To), int(l.From))
			}
			check(t, near)
		}
	}
}

func TestRandomOneWay(t *testing.T) {
	rng := analyzetest.Rand()
	for range 200 {
		n := 1 + rng.IntN(12)
		check(t, analyzetest.RandomRelation(rng, n, n, rng.Float64()))
	}
}

func TestMethodsAgreeOnComplements(t *testing.T) {
	const n = 150
	near := analyzetest.Within(analyzetest.Rand(), n, 0.6)
	far := analyzetest.Relation(n, n, func(i, j int) bool { return !near.Has(i, j) })
	if apart, together := list(t, Apart, near), list(t, Together, far); len(apart) == 0 || !slices.EqualFunc(apart, together, slices.Equal) {
		t.Errorf("got %d sets apart and %d together", len(apart), len(together))
	}
}

func TestFreethExample(t *testing.T) {
	near := analyze.NewRelation(10, 10)
	for _, l := range [][2]int{
		{1, 2}, {1, 10}, {2, 7}, {5, 10}, {5, 7}, {4, 10}, {8, 10}, {3, 10}, {9, 10}, {6, 10},
		{7, 10}, {7, 9}, {3, 8}, {4, 8}, {3, 4}, {6, 9}, {3, 9}, {8, 9}, {4, 9},
	} {
		near.Add(l[0]-1, l[1]-1)
	}
	want := [][]int32{
		{1, 3, 5, 6}, {1, 3, 6, 7}, {1, 4, 5, 6}, {1, 4, 6, 7}, {1, 5, 6, 8}, {1, 5, 9},
		{1, 6, 7, 8}, {2, 3, 5, 6}, {2, 4, 5, 6}, {2, 5, 6, 8}, {2, 5, 9}, {2, 10},
	}
	got := list(t, Apart, near)
	for _, set := range got {
		for i := range set {
			set[i]++
		}
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v", got)
	}
}

func triangles(n int) *analyze.Relation {
	return analyzetest.Relation(n, n, func(i, j int) bool { return i/3 == j/3 })
}

func moonMoser(n int) *analyze.Relation {
	return analyzetest.Relation(n, n, func(i, j int) bool { return i/3 != j/3 })
}

func TestMoonMoser(t *testing.T) {
	if apart, together := len(list(t, Apart, triangles(30))), len(list(t, Together, moonMoser(30))); apart != 59049 || together != 59049 {
		t.Errorf("got %d and %d sets, want 3^10", apart, together)
	}
}

func TestStops(t *testing.T) {
	enough := errors.New("enough")
	for near, f := range map[*analyze.Relation]lister{triangles(300): Apart, moonMoser(300): Together} {
		calls := 0
		if err := f(t.Context(), near, analyzetest.Unlimited, func([]int32) error { calls++; return enough }); err != enough || calls != 1 {
			t.Errorf("got %v after %d sets", err, calls)
		}
		if err := f(t.Context(), near, 1e6, func([]int32) error { return nil }); !errors.Is(err, analyze.ErrBudget) {
			t.Errorf("got %v, want a spent budget", err)
		}
		if err := f(analyzetest.Cancelled(), near, analyzetest.Unlimited, func([]int32) error { return nil }); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want a cancellation", err)
		}
	}
}

func BenchmarkApart(b *testing.B) {
	for _, c := range []struct {
		name string
		near *analyze.Relation
	}{
		{"random", analyzetest.RandomRelation(analyzetest.Rand(), 60, 60, 0.1)},
		{"sites", analyzetest.Within(analyzetest.Rand(), 60, 0.3)},
		{"moon-moser", triangles(30)},
	} {
		graph := symmetric(c.near, bitset.Set.Or)
		run := func(order []int32) func(*testing.B) {
			return func(b *testing.B) {
				for b.Loop() {
					if err := independent(graph, order, budget.New(b.Context(), analyzetest.Unlimited), func([]int32) error { return nil }); err != nil {
						b.Fatal(err)
					}
				}
			}
		}
		b.Run(c.name+"/paper", run(byDegree(graph)))
		b.Run(c.name+"/plain", run(slices.Sorted(slices.Values(byDegree(graph)))))
	}
}
