package match

import (
	"context"
	"errors"
	"slices"
	"testing"

	"netpipe/analyze"
	"netpipe/analyze/internal/analyzetest"
)

// bruteForce tries every choice for every row.
func bruteForce(lists [][]int32, used uint64) int {
	if len(lists) == 0 {
		return 0
	}
	most := bruteForce(lists[1:], used)
	for _, column := range lists[0] {
		if used>>column&1 == 0 {
			most = max(most, 1+bruteForce(lists[1:], used|1<<column))
		}
	}
	return most
}

// plain is Hopcroft and Karp's method on plain lists.
func plain(lists [][]int32, columns int) (pairs int) {
	rowOf, paired := slices.Repeat([]int{-1}, columns), make([]bool, len(lists))
	for before := -1; before < pairs; {
		before = pairs
		level := make([]int, len(lists))
		var queue []int
		for row := range lists {
			if !paired[row] {
				level[row], queue = 1, append(queue, row)
			}
		}
		for i := 0; i < len(queue); i++ {
			for _, column := range lists[queue[i]] {
				if row := rowOf[column]; row >= 0 && level[row] == 0 {
					level[row], queue = level[queue[i]]+1, append(queue, row)
				}
			}
		}
		var augment func(row int) bool
		augment = func(row int) bool {
			next := level[row] + 1
			level[row] = 0
			for _, column := range lists[row] {
				if other := rowOf[column]; other < 0 || level[other] == next && augment(other) {
					rowOf[column] = row
					return true
				}
			}
			return false
		}
		for row := range lists {
			if !paired[row] && augment(row) {
				paired[row] = true
				pairs++
			}
		}
	}
	return pairs
}

func check(t *testing.T, r *analyze.Relation, want int) {
	t.Helper()
	columnOf, err := Largest(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	used := map[int32]bool{}
	for row, column := range columnOf {
		if column >= 0 {
			if used[column] || !r.Has(row, int(column)) {
				t.Fatalf("%v is no pairing of %v", columnOf, analyzetest.Lists(r))
			}
			used[column] = true
		}
	}
	if len(used) != want {
		t.Fatalf("got %d pairs, want %d, of %v", len(used), want, analyzetest.Lists(r))
	}
}

func TestEveryTinyRelation(t *testing.T) {
	for _, size := range [][2]int{{0, 2}, {2, 0}, {3, 4}, {4, 3}, {4, 4}} {
		for r := range analyzetest.Relations(size[0], size[1]) {
			check(t, r, bruteForce(analyzetest.Lists(r), 0))
		}
	}
}

func TestRandom(t *testing.T) {
	rng := analyzetest.Rand()
	for range 500 {
		rows, columns, sparse := 1+rng.IntN(150), 1+rng.IntN(150), rng.Float64()/20
		crowd, scarce := rng.IntN(rows), rng.IntN(columns) // the first rows compete for the first columns
		r := analyzetest.Relation(rows, columns, func(i, j int) bool {
			if i < crowd && j < scarce {
				return rng.Float64() < 0.9
			}
			return rng.Float64() < sparse
		})
		check(t, r, plain(analyzetest.Lists(r), columns))
	}
}

func TestCancelled(t *testing.T) {
	if _, err := Largest(analyzetest.Cancelled(), analyze.NewRelation(1, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// Each side includes making its lists from the relation.
func BenchmarkLargest(b *testing.B) {
	const n = 5000
	for _, c := range []struct {
		name    string
		density float64
	}{{"99%", 0.99}, {"50%", 0.5}, {"1%", 0.01}} {
		r := analyzetest.RandomRelation(analyzetest.Rand(), n, n, c.density)
		b.Run(c.name+"/paper", func(b *testing.B) {
			for b.Loop() {
				if _, err := Largest(b.Context(), r); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(c.name+"/plain", func(b *testing.B) {
			for b.Loop() {
				plain(analyzetest.Lists(r), n)
			}
		})
	}
}
