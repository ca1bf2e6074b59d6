package trees

import (
	"context"

	"netpipe/analyze/internal/budget"
)

// Products yields products that hold each spanning tree of the component once.
// A product is valid during the call only. The listing ends at yield's first
// error, or with [netpipe/analyze.ErrBudget].
//
// The method is Chase's connected expansion with factoring, more factoring and
// pruning (sections 5.9 to 5.12), over branches rather than single links.
func (c *Component) Products(ctx context.Context, steps int64, yield func(Product) error) error {
	meter := budget.New(ctx, steps)
	return c.list(meter, func(p Product) {
		if meter.Spend(budget.Row * len(c.links)) {
			meter.Stop(yield(p))
		}
	})
}

// Trees is like [Component.Products], but yields single trees as ascending indexes of links.
func (c *Component) Trees(ctx context.Context, steps int64, yield func(links []int32) error) error {
	meter := budget.New(ctx, steps)
	return c.list(meter, func(p Product) {
		p.expand(func(links []int32) bool {
			if meter.Spend(budget.Row*len(links) + len(c.links)) {
				meter.Stop(yield(links))
			}
			return meter.Err() == nil
		})
	})
}

// A lister grows a connected set of junctions, one factor for each that joins.
type lister struct {
	branches []Branch
	arcs     [][]arc
	joined   []bool  // per junction
	factors  [][]arc // so far
	meter    *budget.Meter
	visit    func(Product)

	// Room for emit.
	product  Product
	members  []Branch
	inFactor []bool
}

func (c *Component) list(meter *budget.Meter, visit func(Product)) error {
	l := &lister{meter: meter, visit: visit}
	l.branches, l.arcs = c.compress()
	l.joined, l.inFactor = make([]bool, len(l.arcs)), make([]bool, len(l.branches))
	l.members = make([]Branch, 0, len(l.branches))
	l.joined[0] = true
	l.grow(l.arcs[0])
	return meter.Err()
}

// grow lists the ways to join the other junctions, given the arcs that may still
// be used to leave the set, in order of head. It reports whether there were any.
//
// Arcs with one head form a factor. Each turn of a loop gives up the factors
// before its own, so once a turn finds nothing, the network has come apart and
// no later turn can do better. That is the pruning, and needs no other test.
func (l *lister) grow(boundary []arc) (found bool) {
	if len(l.factors) == len(l.arcs)-1 {
		l.emit()
		return true
	}
	for first, rest := cut(boundary); len(first) > 0; first, rest = cut(rest) {
		if len(rest) == 0 {
			// More factoring: a tree with just one arc of the boundary may have any of them.
			return l.join(nil, boundary) || found
		}
		turns := 0
		for second, others := cut(rest); len(second) > 0 && l.join(others, first, second); second, others = cut(others) {
			turns++
		}
		if turns == 0 {
			break
		}
		found = true
	}
	return found
}

// cut separates the arcs with the first head from the rest.
func cut(arcs []arc) (first, rest []arc) {
	n := 0
	for n < len(arcs) && arcs[n].head == arcs[0].head {
		n++
	}
	return arcs[:n], arcs[n:]
}

// join adds each factor and the head of its last arc, and grows on from there.
func (l *lister) join(boundary []arc, factors ...[]arc) bool {
	head := func(factor []arc) int32 { return factor[len(factor)-1].head }
	for _, factor := range factors {
		l.joined[head(factor)] = true
	}
	for _, factor := range factors {
		boundary = l.widen(boundary, l.arcs[head(factor)])
	}
	l.factors = append(l.factors, factors...)
	found := l.meter.Spend(100+50*len(boundary)) && l.grow(boundary) // dear, to bound the memory
	l.factors = l.factors[:len(l.factors)-len(factors)]
	for _, factor := range factors {
		l.joined[head(factor)] = false
	}
	return found
}

// widen merges into a copy of the boundary those of a junction's arcs that leave the set.
func (l *lister) widen(boundary, arcs []arc) []arc {
	merged := make([]arc, 0, len(boundary)+len(arcs))
	for _, a := range arcs {
		for len(boundary) > 0 && boundary[0].head <= a.head {
			merged, boundary = append(merged, boundary[0]), boundary[1:]
		}
		if !l.joined[a.head] {
			merged = append(merged, a)
		}
	}
	return append(merged, boundary...)
}

func (l *lister) emit() {
	p, members := &l.product, l.members
	p.Factors, p.Broken = p.Factors[:0], p.Broken[:0]
	clear(l.inFactor)
	for _, factor := range l.factors {
		for _, a := range factor {
			members, l.inFactor[a.branch] = append(members, l.branches[a.branch]), true
		}
		p.Factors = append(p.Factors, members[len(members)-len(factor):])
	}
	for i, branch := range l.branches {
		if !l.inFactor[i] {
			p.Broken = append(p.Broken, branch)
		}
	}
	l.visit(*p)
}
