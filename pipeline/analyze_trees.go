package pipeline

import (
	"context"
	"fmt"

	"netpipe/analyze"
	"netpipe/analyze/trees"
	"netpipe/internal/words"
	"netpipe/schemas"
)

// TreesOptions are the settings of [Trees].
type TreesOptions struct {
	Options
	Limits
	List   bool // list the trees as products of link sets, instead of counting them
	Expand bool // list them one by one
}

// Trees counts or lists the spanning trees of each component of a network.
func Trees(ctx context.Context, o TreesOptions) (*schemas.Summary, error) {
	r := newRun(ctx, "analyze trees", o.Options)
	p := r.newProfile(o.Options)
	p.costOptional = true
	return r.execute(
		stage{do: o.validateTrees},
		stage{do: r.validateAnalysis},
		stage{do: p.prepareUndirected},
		stage{do: r.gate},
		stage{"analyze", func() error { return p.writeTrees(o) }},
	)
}

func (o TreesOptions) validateTrees() error {
	if o.Limit != 0 && !o.List && !o.Expand {
		return usagef("--limit cuts a list of trees: add --list or --expand")
	}
	return o.Limits.validate()
}

func (p *profile) writeTrees(o TreesOptions) error {
	links := p.undirected()
	components := trees.Components(p.net.Nodes.Len(), links)
	if !o.List && !o.Expand {
		return p.countTrees(components, o.Limits)
	}
	table, noun, list := schemas.TreeProducts(), "product", treeListing.products
	if o.Expand {
		table, noun, list = schemas.Trees(), "tree", treeListing.trees
	}
	return p.run.saveListing(table, p.net.Nodes, noun, o.Limits, func(l *listing) error {
		for i, c := range components {
			if c.Nodes() == 1 { // its one tree has no link to list
				break
			}
			if err := list(treeListing{l, links, int32(i + 1)}, p.run.ctx, c, o.steps()); err != nil {
				return err
			}
		}
		return nil
	})
}

func (p *profile) countTrees(components []*trees.Component, limits Limits) error {
	var numbers, nodes []int64
	var counts []string
	for i, c := range components {
		count, err := c.Count(p.run.ctx, limits.steps())
		if err != nil {
			return limits.explain(err, p.o.Network)
		}
		text := fmt.Sprintf("10^%.6f", count.Log10)
		switch {
		case count.Exact != nil:
			text = count.Exact.String()
		case count.Log10 >= trees.MaxDigits:
			p.run.log.Infof("a count of more than %s digits is given by its logarithm, as 10^X", words.Number(trees.MaxDigits))
		default:
			p.run.log.Warnf("the count of component %d is given by its logarithm, as the budget is spent; raise --budget for its digits", i+1)
		}
		numbers, nodes, counts = append(numbers, int64(i+1)), append(nodes, int64(c.Nodes())), append(counts, text)
	}
	return p.run.saveTable(schemas.TreeCounts(), func(w *tableWriter) error { return w.write(len(counts), numbers, nodes, counts) })
}

// A treeListing lists the trees of one component.
type treeListing struct {
	*listing
	links     []analyze.Link
	component int32
}

func (l treeListing) products(ctx context.Context, c *trees.Component, steps int64) error {
	return c.Products(ctx, steps, func(product trees.Product) error {
		if err := l.next(); err != nil {
			return err
		}
		number := int32(0)
		add := func(factor int32, branch trees.Branch) {
			number++
			for _, i := range branch {
				l.add(l.component, l.items, factor, number, i+1, l.links[i].From, l.links[i].To)
			}
		}
		for i, factor := range product.Factors {
			for _, branch := range factor {
				add(int32(i+1), branch)
			}
		}
		for _, branch := range product.Broken {
			if len(branch) > 1 { // else it is dropped whole
				add(-1, branch)
			}
		}
		return nil
	})
}

func (l treeListing) trees(ctx context.Context, c *trees.Component, steps int64) error {
	return c.Trees(ctx, steps, func(tree []int32) error {
		if err := l.next(); err != nil {
			return err
		}
		for _, i := range tree {
			l.add(l.component, l.items, i+1, l.links[i].From, l.links[i].To)
		}
		return nil
	})
}
