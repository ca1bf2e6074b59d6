// Package spacing lists the full sets of sites that keep apart, or lie together.
// They are the maximal independent sets and the maximal cliques of a graph.
//
// There may be 3^(n/3) of either, so they are streamed, under a budget of steps.
package spacing

import (
	"cmp"
	"context"
	"slices"

	"netpipe/analyze"
	"netpipe/analyze/internal/bitset"
	"netpipe/analyze/internal/budget"
)

// Apart yields every maximal set of sites of which none is near another, in
// either direction. A set is ascending, and valid during the call only.
// The search ends at yield's first error, or with [analyze.ErrBudget].
//
// The method is that of Tsukiyama, Ide, Ariyoshi and Shirakawa, with the sites
// in descending order of degree (Freeth, Compression Methods for Graph
// Algorithms, 1985, chapter 6). It takes O(nm) time from one set to the next.
func Apart(ctx context.Context, near *analyze.Relation, steps int64, yield func(sites []int32) error) error {
	graph := symmetric(near, bitset.Set.Or)
	return independent(graph, byDegree(graph), budget.New(ctx, steps), yield)
}

// symmetric combines each site's row and column, and leaves out the site itself.
func symmetric(r *analyze.Relation, combine func(s, a, b bitset.Set) bitset.Set) []bitset.Set {
	n, _ := r.Size()
	graph, transpose := make([]bitset.Set, n), r.Transpose()
	for v := range graph {
		graph[v] = combine(transpose.Row(v), transpose.Row(v), r.Row(v))
		graph[v].Remove(v)
	}
	return graph
}

func byDegree(graph []bitset.Set) []int32 {
	order, degree := make([]int32, len(graph)), make([]int, len(graph))
	for v := range graph {
		order[v], degree[v] = int32(v), graph[v].Count()
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(degree[b], degree[a]) })
	return order
}

// A backtracker holds a maximal independent set of the first x vertices, and
// extends it to one more. Vertices are the sites in the order of their testing.
type backtracker struct {
	vertex    []int32   // per site
	adjacent  [][]int32 // per vertex, ascending
	earlier   [][]int32 // per vertex: the part of adjacent that comes before it
	members   []int32   // per vertex: its neighbours in the set, so 0 for a member
	displaced []int32   // a stack of the members that made way for later ones
	sites     []int32
	meter     *budget.Meter
	yield     func([]int32) error
}

func independent(graph []bitset.Set, order []int32, meter *budget.Meter, yield func([]int32) error) error {
	n := len(graph)
	if n == 0 {
		return nil
	}
	b := &backtracker{
		vertex: make([]int32, n), adjacent: make([][]int32, n), earlier: make([][]int32, n),
		members: make([]int32, n), meter: meter, yield: yield,
	}
	for v, site := range order {
		b.vertex[site] = int32(v)
		b.adjacent[v] = make([]int32, 0, graph[site].Count())
	}
	for v, site := range order {
		b.earlier[v] = b.adjacent[v]
		for other := range graph[site].All() {
			w := b.vertex[other]
			b.adjacent[w] = append(b.adjacent[w], int32(v))
		}
	}
	b.extend(0)
	return meter.Err()
}

func (b *backtracker) extend(x int32) {
	if int(x) == len(b.members) {
		b.emit()
		return
	}
	if !b.meter.Spend(10 + 4*len(b.earlier[x])) {
		return
	}
	conflicts := int32(0)
	for _, y := range b.earlier[x] {
		if b.members[y] == 0 {
			conflicts++
		}
	}
	if conflicts > 0 {
		b.members[x] = conflicts
		b.extend(x + 1)
		b.members[x] = 0
	}
	if b.meter.Err() != nil {
		return
	}
	base := len(b.displaced)
	if b.admit(x) {
		b.extend(x + 1)
	}
	b.count(b.earlier[x], x, -1)
	for _, y := range b.displaced[base:] {
		b.count(b.adjacent[y], x, +1)
	}
	b.displaced = b.displaced[:base]
}

// admit puts x into the set in place of its neighbours. It reports whether the
// set is still maximal, and is not one that another branch of the search finds.
func (b *backtracker) admit(x int32) bool {
	fresh := true
	for _, y := range b.earlier[x] {
		if b.members[y] == 0 {
			b.displaced = append(b.displaced, y)
			b.meter.Spend(2 * len(b.adjacent[y]))
			if b.count(b.adjacent[y], x, -1) {
				fresh = false
			}
		}
		b.members[y]++
	}
	return fresh
}

// count changes the tally of each vertex before x, and reports whether any fell to 0.
func (b *backtracker) count(vertices []int32, x, change int32) (freed bool) {
	for _, z := range vertices {
		if z >= x {
			break
		}
		if b.members[z] += change; b.members[z] == 0 {
			freed = true
		}
	}
	return freed
}

func (b *backtracker) emit() {
	b.sites = b.sites[:0]
	for site, v := range b.vertex {
		if b.members[v] == 0 {
			b.sites = append(b.sites, int32(site))
		}
	}
	if b.meter.Spend(len(b.vertex) + budget.Row*len(b.sites)) {
		b.meter.Stop(b.yield(b.sites))
	}
}
