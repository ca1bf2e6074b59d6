package components

import (
	"math/rand/v2"
	"testing"
)

const n = 12

// closure returns which vertices reach which, by Warshall's algorithm.
func closure(reach [n][n]bool) [n][n]bool {
	for k := range n {
		reach[k][k] = true
		for i := range n {
			for j := range n {
				reach[i][j] = reach[i][j] || reach[i][k] && reach[k][j]
			}
		}
	}
	return reach
}

func TestAgainstClosure(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		var arcs, edges [n][n]bool
		firstOut, head, sets, merges := []int32{0}, []int32(nil), NewSets(n), 0
		for v := range int32(n) {
			for range r.IntN(4) {
				w := r.Int32N(n)
				head, arcs[v][w], edges[v][w], edges[w][v] = append(head, w), true, true, true
				if sets.Union(v, w) {
					merges++
				}
			}
			firstOut = append(firstOut, int32(len(head)))
		}
		component, count := Strong(firstOut, head)
		reach, joined := closure(arcs), closure(edges)
		used, roots := map[int32]bool{}, map[int32]bool{}
		for v := range int32(n) {
			used[component[v]], roots[sets.Find(v)] = true, true
			for w := range int32(n) {
				if (component[v] == component[w]) != (reach[v][w] && reach[w][v]) || reach[v][w] && component[v] < component[w] {
					t.Fatalf("%v %v: components %v", firstOut, head, component)
				}
				if joined[v][w] != (sets.Find(v) == sets.Find(w)) {
					t.Fatalf("%v %v: the sets of %d and %d are wrong", firstOut, head, v, w)
				}
			}
		}
		if len(used) != count || len(roots) != n-merges {
			t.Fatalf("counted %d components of %d, and %d sets of %d", count, len(used), n-merges, len(roots))
		}
	}
}
