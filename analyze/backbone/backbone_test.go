package backbone

import (
	"slices"
	"testing"

	"netpipe/analyze"
	"netpipe/analyze/internal/analyzetest"
)

// bruteForce offers each link in turn to a forest, and searches that for a path between its ends.
func bruteForce(nodes int, links []analyze.Link) Forest {
	f := Forest{InTree: make([]bool, len(links)), Critical: slices.Repeat([]int32{-1}, len(links))}
	incident := make([][]int32, nodes)
	var dearest func(from, to, via int32) (int32, bool)
	dearest = func(from, to, via int32) (int32, bool) {
		if from == to {
			return -1, true
		}
		for _, i := range incident[from] {
			if i == via {
				continue
			}
			if j, ok := dearest(links[i].From+links[i].To-from, to, i); ok {
				if j < 0 || links[i].Cost > links[j].Cost || links[i].Cost == links[j].Cost && i > j {
					j = i
				}
				return j, true
			}
		}
		return -1, false
	}
	for cost := 0.0; cost < 10; cost++ {
		for i, l := range links {
			if l.Cost != cost {
				continue
			}
			var joined bool
			if f.Critical[i], joined = dearest(l.From, l.To, -1); !joined {
				f.InTree[i] = true
				incident[l.From], incident[l.To] = append(incident[l.From], int32(i)), append(incident[l.To], int32(i))
			}
		}
	}
	return f
}

func check(t *testing.T, nodes int, links []analyze.Link) {
	t.Helper()
	if got, want := New(nodes, links), bruteForce(nodes, links); !slices.Equal(got.InTree, want.InTree) || !slices.Equal(got.Critical, want.Critical) {
		t.Fatalf("%v: got %v, want %v", links, got, want)
	}
}

func TestEveryTinyGraph(t *testing.T) {
	rng := analyzetest.Rand()
	for n := range 7 {
		for links := range analyzetest.Graphs(n) {
			for i := range links {
				links[i].Cost = float64(rng.IntN(4))
			}
			check(t, n, links)
		}
	}
}

func TestRandom(t *testing.T) {
	rng := analyzetest.Rand()
	for range 500 {
		n := 1 + rng.IntN(80)
		check(t, n, analyzetest.RandomLinks(rng, n, rng.IntN(3*n), 10))
	}
}

// The chords and critical links are those of Reyes-Aldasoro's Table 3.1. The
// tree's other links are not in the table; they are placed to fit it, at cost 10.
func TestTable31(t *testing.T) {
	var links []analyze.Link
	for _, l := range [][3]int32{
		{3, 2, 21}, {6, 7, 25}, {9, 8, 22}, {11, 8, 23}, {16, 15, 20}, {15, 11, 15}, {1, 2, 10}, {2, 4, 10},
		{3, 7, 10}, {5, 6, 10}, {7, 8, 10}, {7, 10, 10}, {10, 13, 10}, {11, 12, 10}, {14, 15, 10},
	} {
		links = append(links, analyze.Link{From: l[0], To: l[1], Cost: float64(l[2])})
	}
	chords := [][6]int32{ // p, q, cost, k, l, reduced cost
		{1, 3, 47, 3, 2, 26}, {1, 6, 50, 6, 7, 25}, {1, 7, 34, 3, 2, 13}, {2, 8, 29, 3, 2, 8}, {3, 4, 38, 3, 2, 17},
		{3, 6, 29, 6, 7, 4}, {4, 9, 34, 9, 8, 12}, {5, 7, 36, 6, 7, 11}, {5, 10, 62, 6, 7, 37}, {5, 13, 46, 6, 7, 21},
		{7, 11, 39, 11, 8, 16}, {8, 12, 29, 11, 8, 6}, {9, 11, 35, 11, 8, 12}, {9, 12, 41, 11, 8, 18},
		{10, 11, 34, 11, 8, 11}, {11, 13, 46, 11, 8, 23}, {11, 16, 44, 16, 15, 24}, {12, 15, 35, 15, 11, 20},
		{12, 16, 39, 16, 15, 19}, {13, 14, 41, 11, 8, 18}, {14, 16, 36, 16, 15, 16},
	}
	for _, c := range chords {
		links = append(links, analyze.Link{From: c[0], To: c[1], Cost: float64(c[2])})
	}
	f := New(17, links)
	for i, c := range chords {
		if got := links[f.Critical[15+i]]; got.From != c[3] || got.To != c[4] || float64(c[2])-got.Cost != float64(c[5]) {
			t.Errorf("chord %v: critical link is %v", c, got)
		}
	}
}

// BenchmarkAncestors climbs the same tree by heavy paths, and a vertex at a time as the thesis does.
func BenchmarkAncestors(b *testing.B) {
	const side = 300
	links, rng := analyzetest.Grid(side, side), analyzetest.Rand()
	for i := range links {
		links[i].Cost = rng.Float64()
	}
	t := grow(side*side, links)
	b.Run("paths", func(b *testing.B) {
		for b.Loop() {
			for _, l := range links {
				t.ancestor(l.From, l.To)
			}
		}
	})
	b.Run("paper", func(b *testing.B) {
		for b.Loop() {
			for _, l := range links {
				for u, v := l.From, l.To; u != v; {
					u, v = t.parent[min(u, v)], max(u, v)
				}
			}
		}
	})
	b.Run("plain", func(b *testing.B) { walkForest(b, side*side, links) })
}

// walkForest finds each link's critical one by climbing the rooted forest from both its ends.
func walkForest(b *testing.B, nodes int, links []analyze.Link) {
	incident := make([][]analyze.Link, nodes)
	for i, in := range New(nodes, links).InTree {
		if l := links[i]; in {
			incident[l.From], incident[l.To] = append(incident[l.From], l), append(incident[l.To], l)
		}
	}
	parent, depth, cost := make([]int32, nodes), make([]int32, nodes), make([]float64, nodes)
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		for _, l := range incident[queue[0]] {
			if v, w := queue[0], l.From+l.To-queue[0]; w != parent[v] {
				parent[w], depth[w], cost[w], queue = v, depth[v]+1, l.Cost, append(queue, w)
			}
		}
	}
	dearest := make([]float64, len(links))
	for b.Loop() {
		for i, l := range links {
			for u, v := l.From, l.To; u != v; u = parent[u] {
				if depth[u] < depth[v] {
					u, v = v, u
				}
				dearest[i] = max(dearest[i], cost[u])
			}
		}
	}
}
