package transfers

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"netpipe/analyze"
	"netpipe/analyze/internal/analyzetest"
	"netpipe/analyze/internal/bitset"
)

// bruteForce relaxes states of a node and the link that reached it until none improves.
func bruteForce(net Network, origin int32) []float64 {
	type state struct {
		node, route int32
		walked      bool
	}
	start := state{origin, Walk, false}
	rides := map[state]int{start: 0}
	for changed := true; changed; {
		changed = false
		for s, n := range rides {
			for _, l := range net.Links {
				walk := l.Route == Walk && (net.Inner == nil || !net.Inner[l.From])
				if l.From != s.node || s != start && slices.Contains(net.Blocked, s.node) || walk && s.walked && net.ShortWalks {
					continue
				}
				next, count := state{l.To, l.Route, walk}, n
				if l.Route != Walk && l.Route != s.route {
					count++
				}
				if old, ok := rides[next]; !ok || count < old {
					rides[next], changed = count, true
				}
			}
		}
	}
	transfers := slices.Repeat([]float64{math.Inf(1)}, net.Nodes)
	for s, n := range rides {
		transfers[s.node] = min(transfers[s.node], float64(max(n-1, 0)))
	}
	return transfers
}

// check compares the cells among the first so many nodes.
func check(t *testing.T, net Network, zones int, most *int) {
	t.Helper()
	q := Query{MaxTransfers: most}
	var got, want []float64
	for node := range int32(zones) {
		q.Origins, q.Destinations = append(q.Origins, node), append(q.Destinations, node)
		want = append(want, bruteForce(net, node)[:zones]...)
	}
	for i, transfers := range want {
		if most != nil && transfers > float64(*most) {
			want[i] = math.Inf(1)
		}
	}
	if err := Matrix(t.Context(), net, q, analyzetest.Collect(&got)); err != nil || !slices.Equal(got, want) {
		t.Fatalf("%+v: got %v, %v; want %v", net, got, err, want)
	}
}

func TestEveryTinyNetwork(t *testing.T) {
	ends := [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {2, 0}, {1, 3}}
	for code := range 1 << (2 * len(ends)) {
		net := Network{Nodes: 4, ShortWalks: code%3 == 0}
		for i, e := range ends {
			if route := int32(code>>(2*i)&3) - 1; route < 2 {
				net.Links = append(net.Links, Link{e[0], e[1], route})
			}
		}
		check(t, net, 4, nil)
	}
}

func TestRandom(t *testing.T) {
	rng := analyzetest.Rand()
	for i := range 300 {
		net := Network{Nodes: 3 + rng.IntN(20), ShortWalks: i%2 == 0, Blocked: []int32{0, 2}[:i%3]}
		for _, l := range analyzetest.RandomLinks(rng, net.Nodes, 2*net.Nodes, 5) {
			net.Links = append(net.Links, Link{l.From, l.To, int32(l.Cost) - 1})
		}
		check(t, net, 1+rng.IntN(net.Nodes), nil)
		check(t, net, net.Nodes, new(rng.IntN(3)))
	}
}

func TestRandomTimetables(t *testing.T) {
	rng := analyzetest.Rand()
	for range 20 {
		const stops = 12
		net := Network{Nodes: stops, Inner: make([]bool, stops), ShortWalks: true}
		for _, l := range analyzetest.RandomLinks(rng, stops, 6, 1) {
			net.Links = append(net.Links, Link{l.From, l.To, Walk})
		}
		for route := range int32(5) {
			for i, stop := range rng.Perm(stops)[:4] {
				seat := int32(net.Nodes)
				net.Nodes, net.Inner = net.Nodes+1, append(net.Inner, true)
				if i > 0 {
					net.Links = append(net.Links, Link{seat - 1, seat, route})
				}
				if rng.IntN(4) > 0 {
					net.Links = append(net.Links, Link{int32(stop), seat, route})
				}
				if rng.IntN(4) > 0 {
					net.Links = append(net.Links, Link{seat, int32(stop), Walk})
				}
			}
		}
		check(t, net, stops, nil)
	}
}

func TestCancelled(t *testing.T) {
	q := Query{Origins: []int32{0}, Destinations: []int32{0}}
	if err := Matrix(analyzetest.Cancelled(), Network{Nodes: 1}, q, analyzetest.Collect()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// plainMeets is the plain product of two bit sets, with early exit.
func plainMeets(a, b []uint64) bool {
	for i, word := range a {
		if word&b[i] != 0 {
			return true
		}
	}
	return false
}

func TestMeets(t *testing.T) {
	rng := analyzetest.Rand()
	for range 1000 {
		// Complementary vectors are one short of the summation test; then a bit or two changes.
		n, density := 1+rng.IntN(9000), rng.Float64()
		a := bitset.Set(analyzetest.RandomRelation(rng, 1, n, density*density*density).Row(0))
		b := bitset.New(n).AndNot(bitset.Full(n), a)
		for range rng.IntN(3) {
			a.Remove(rng.IntN(n))
			b.Remove(rng.IntN(n))
		}
		if rng.IntN(2) == 0 {
			a.Add(rng.IntN(n))
		}
		var v, w vector
		v.load(a, n)
		w.load(b, n)
		if got, want := v.meets(&w, n), plainMeets(a, b); got != want {
			t.Fatalf("%d bits: got %v, want %v", n, got, want)
		}
	}
}

// BenchmarkProduct squares a matrix with the partial sums, by plain products
// of a row and a column, and by uniting the rows that each row selects.
func BenchmarkProduct(b *testing.B) {
	const n = 4000
	rng := analyzetest.Rand()
	for _, c := range []struct {
		name   string
		matrix *analyze.Relation
	}{
		{"banded", analyzetest.Relation(n, n, func(i, j int) bool { return max(i-j, j-i) < 200 })},
		{"1%", analyzetest.RandomRelation(rng, n, n, 0.01)},
		{"60%", analyzetest.RandomRelation(rng, n, n, 0.6)},
	} {
		transpose, all, product := c.matrix.Transpose(), bitset.Full(n), bitset.New(n)
		columns := make([]vector, n)
		for j := range columns {
			columns[j].load(transpose.Row(j), n)
		}
		run := func(name string, times func(row bitset.Set)) {
			b.Run(c.name+"/"+name, func(b *testing.B) {
				for b.Loop() {
					for i := range n {
						times(c.matrix.Row(i))
					}
				}
			})
		}
		var v vector
		run("paper", func(row bitset.Set) {
			v.load(row, n)
			multiply(product, &v, columns, all)
		})
		run("plain", func(row bitset.Set) {
			clear(product)
			for j := range columns {
				if plainMeets(row, columns[j].words) {
					product.Add(j)
				}
			}
		})
		run("union", func(row bitset.Set) {
			clear(product)
			for k := range row.All() {
				product.Or(product, c.matrix.Row(k))
			}
		})
	}
}
