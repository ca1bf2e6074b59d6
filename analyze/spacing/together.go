package spacing

import (
	"context"
	"slices"

	"netpipe/analyze"
	"netpipe/analyze/internal/bitset"
	"netpipe/analyze/internal/budget"
)

// Together yields every maximal set of sites of which each is near every other,
// in both directions. It is otherwise like [Apart].
//
// The method is Bron and Kerbosch's, with the pivot that leaves the fewest branches.
func Together(ctx context.Context, near *analyze.Relation, steps int64, yield func(sites []int32) error) error {
	c := &cliques{graph: symmetric(near, bitset.Set.And), meter: budget.New(ctx, steps), yield: yield}
	if n := len(c.graph); n > 0 {
		c.extend(bitset.Full(n), bitset.New(n))
	}
	return c.meter.Err()
}

type cliques struct {
	graph         []bitset.Set
	chosen, sites []int32
	scratch       []bitset.Set // per depth: room for three sets
	meter         *budget.Meter
	yield         func([]int32) error
}

// extend lists the maximal cliques made of the chosen sites and some candidates.
// The tried sites would fit too, but every clique with one of them is listed already.
func (c *cliques) extend(candidates, tried bitset.Set) {
	depth, words := len(c.chosen), len(candidates)
	if candidates.Count() == 0 {
		if tried.Count() == 0 && c.meter.Spend(budget.Row*depth) {
			c.sites = append(c.sites[:0], c.chosen...)
			slices.Sort(c.sites)
			c.meter.Stop(c.yield(c.sites))
		}
		return
	}
	if depth == len(c.scratch) {
		c.scratch = append(c.scratch, make(bitset.Set, 3*words))
	}
	room := c.scratch[depth]
	for v := range room[:words].AndNot(candidates, c.graph[c.pivot(candidates, tried)]).All() {
		if !c.meter.Spend(20 + 4*words) {
			return
		}
		c.chosen = append(c.chosen, int32(v))
		c.extend(room[words:2*words].And(candidates, c.graph[v]), room[2*words:].And(tried, c.graph[v]))
		c.chosen = c.chosen[:depth]
		candidates.Remove(v)
		tried.Add(v)
	}
}

// pivot returns the site that is near the most candidates. Every clique still
// to be listed has a site that is not its neighbour.
func (c *cliques) pivot(candidates, tried bitset.Set) (pivot int) {
	most, size := -1, candidates.Count()
	for i, sites := range [...]bitset.Set{tried, candidates} {
		for v := range sites.All() {
			c.meter.Spend(4 + len(sites))
			if shared := candidates.Shared(c.graph[v]); shared > most {
				pivot, most = v, shared
			}
			if most >= size-i { // a candidate is not its own neighbour
				return pivot
			}
		}
	}
	return pivot
}
