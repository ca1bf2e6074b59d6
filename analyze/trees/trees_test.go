package trees

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"netpipe/analyze"
	"netpipe/analyze/internal/analyzetest"
)

// bruteForce returns, as masks of links, the sets of nodes-1 links that close no circuit.
func bruteForce(c *Component) (trees []uint64) {
	part := make([]int32, c.nodes)
subsets:
	for subset := range uint64(1) << len(c.links) {
		if bits.OnesCount64(subset) != c.nodes-1 {
			continue
		}
		for v := range part {
			part[v] = int32(v)
		}
		tree := uint64(0)
		for i, l := range c.links {
			if subset>>i&1 == 0 {
				continue
			}
			a, b := part[l.ends[0]], part[l.ends[1]]
			if a == b {
				continue subsets
			}
			for v := range part {
				if part[v] == a {
					part[v] = b
				}
			}
			tree |= 1 << l.index
		}
		trees = append(trees, tree)
	}
	return trees
}

func count(t *testing.T, c *Component) Count {
	t.Helper()
	n, err := c.Count(t.Context(), analyzetest.Unlimited)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func check(t *testing.T, nodes int, links []analyze.Link) {
	t.Helper()
	for _, c := range Components(nodes, links) {
		var got []uint64
		err := c.Trees(t.Context(), analyzetest.Unlimited, func(links []int32) error {
			tree := uint64(0)
			for _, link := range links {
				tree |= 1 << link
			}
			got = append(got, tree)
			return nil
		})
		slices.Sort(got)
		want := bruteForce(c)
		if err != nil || len(want) == 0 || !slices.Equal(got, want) {
			t.Fatalf("%v: got trees %b, %v; want %b", links, got, err, want)
		}
		if n := count(t, c); n.Exact.Int64() != int64(len(want)) || math.Abs(n.Log10-math.Log10(float64(len(want)))) > 1e-12 {
			t.Fatalf("%v: counted %v, want %d", links, n, len(want))
		}
		nodes -= c.Nodes()
	}
	if nodes != 0 {
		t.Fatalf("%v: %d nodes are in no component", links, nodes)
	}
}

func TestEveryTinyGraph(t *testing.T) {
	for n := range 6 {
		for links := range analyzetest.Graphs(n) {
			check(t, n, links)
		}
	}
}

func TestRandom(t *testing.T) {
	rng := analyzetest.Rand()
	for range 1000 {
		n := 1 + rng.IntN(11)
		check(t, n, analyzetest.RandomLinks(rng, n, rng.IntN(16), 1))
	}
}

func complete(n int) *Component {
	return Components(n, analyzetest.Graph(n, func(int, int) bool { return true }))[0]
}

func grid(width, height int) *Component {
	return Components(width*height, analyzetest.Grid(width, height))[0]
}

func TestCompleteGraphs(t *testing.T) {
	for _, n := range []int64{2, 3, 7, 18, 19, 90} {
		want := new(big.Int).Exp(big.NewInt(n), big.NewInt(n-2), nil)
		if got := count(t, complete(int(n))).Exact; got.Cmp(want) != 0 {
			t.Errorf("K%d: got %v, want %v", n, got, want)
		}
	}
}

func TestLadders(t *testing.T) {
	before, want := big.NewInt(0), big.NewInt(1)
	for rungs := 1; rungs <= 1000; rungs++ {
		if rungs < 50 || rungs == 1000 {
			if got := count(t, grid(2, rungs)).Exact; got.Cmp(want) != 0 {
				t.Errorf("%d rungs: got %v, want %v", rungs, got, want)
			}
		}
		before, want = want, before.Sub(new(big.Int).Lsh(want, 2), before)
	}
}

func TestLogarithmOnly(t *testing.T) {
	const rungs = 18_000
	want := rungs*math.Log10(2+math.Sqrt(3)) - math.Log10(2*math.Sqrt(3))
	if got := count(t, grid(2, rungs)); got.Exact != nil || math.Abs(got.Log10-want) > 1e-7 {
		t.Errorf("past MaxDigits: got %v, want only the logarithm %v", got, want)
	}
	if got, err := grid(2, 1000).Count(t.Context(), 1e6); err != nil || got.Exact != nil || got.Log10 < 571 {
		t.Errorf("on a small budget: got %v, %v", got, err)
	}
}

func TestFactoring(t *testing.T) {
	ring := append(analyzetest.Grid(100, 1), analyze.Link{From: 99, To: 0})
	for c, most := range map[*Component]int{Components(100, ring)[0]: 1, complete(7): 16807 / 50} {
		products := 0
		if err := c.Products(t.Context(), analyzetest.Unlimited, func(Product) error { products++; return nil }); err != nil || products == 0 || products > most {
			t.Errorf("%d nodes: got %d products, %v; want 1 to %d", c.nodes, products, err, most)
		}
	}
}

func TestStops(t *testing.T) {
	c, enough, calls := grid(30, 30), errors.New("enough"), 0
	if err := c.Trees(t.Context(), analyzetest.Unlimited, func([]int32) error { calls++; return enough }); err != enough || calls != 1 {
		t.Errorf("got %v after %d trees", err, calls)
	}
	if err := c.Products(t.Context(), 1e7, func(Product) error { return nil }); !errors.Is(err, analyze.ErrBudget) {
		t.Errorf("listing: got %v, want a spent budget", err)
	}
	if _, err := c.Count(t.Context(), 1000); !errors.Is(err, analyze.ErrBudget) {
		t.Errorf("counting: got %v, want a spent budget", err)
	}
	if _, err := c.Count(analyzetest.Cancelled(), analyzetest.Unlimited); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}

// oneAtATime is connected expansion with pruning but no factoring. It returns the number of trees.
func oneAtATime(l *lister, boundary []arc, missing int) (trees int) {
	if missing == 0 {
		return 1
	}
	for i, a := range boundary {
		l.joined[a.head] = true
		rest := boundary[i+1:]
		for len(rest) > 0 && rest[0].head == a.head {
			rest = rest[1:]
		}
		n := oneAtATime(l, l.widen(rest, l.arcs[a.head]), missing-1)
		if l.joined[a.head] = false; n == 0 {
			break
		}
		trees += n
	}
	return trees
}

func BenchmarkList(b *testing.B) {
	for _, c := range []struct {
		name string
		*Component
		trees int
	}{{"complete-8", complete(8), 262144}, {"grid-4x4", grid(4, 4), 100352}} {
		b.Run(c.name+"/paper", func(b *testing.B) {
			products := 0
			for b.Loop() {
				if err := c.Products(b.Context(), analyzetest.Unlimited, func(Product) error { products++; return nil }); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(products/b.N), "products")
		})
		b.Run(c.name+"/plain", func(b *testing.B) {
			l := &lister{arcs: make([][]arc, c.nodes), joined: make([]bool, c.nodes)}
			for _, link := range c.links {
				u, v := link.ends[0], link.ends[1]
				l.arcs[u], l.arcs[v] = append(l.arcs[u], arc{head: v}), append(l.arcs[v], arc{head: u})
			}
			for _, out := range l.arcs {
				slices.SortFunc(out, func(a, b arc) int { return int(a.head - b.head) })
			}
			l.joined[0] = true
			for b.Loop() {
				if n := oneAtATime(l, l.arcs[0], c.nodes-1); n != c.trees {
					b.Fatalf("got %d trees", n)
				}
			}
		})
	}
}
