package pipeline

import (
	"context"
	"math"

	"netpipe/analyze/match"
	"netpipe/export"
	"netpipe/internal/words"
	"netpipe/network"
	"netpipe/schemas"
	"netpipe/shortest"
)

// MatchOptions are the settings of [Match]. It needs Origins, Destinations and MaxCost.
type MatchOptions struct {
	Options
	LeftOver bool // also write a row for each origin and destination without a partner
}

// Match pairs as many origins as it can with destinations of their own within o.MaxCost.
func Match(ctx context.Context, o MatchOptions) (*schemas.Summary, error) {
	r := newRun(ctx, "analyze match", o.Options)
	p := r.newProfile(o.Options)
	return r.execute(
		stage{do: o.validateMatch},
		stage{do: r.validateAnalysis},
		stage{do: p.prepareSearch},
		stage{do: func() error { return p.writeMatch(o.LeftOver) }},
	)
}

func (o MatchOptions) validateMatch() error {
	if o.Origins == "" || o.Destinations == "" || o.MaxCost == nil {
		return usagef("match needs --origins FILE, --destinations FILE and --max-cost X")
	}
	return nil
}

func (p *profile) writeMatch(leftOver bool) error {
	pairs, spareOrigins, spareDestinations, err := p.pairUp()
	if err != nil {
		return err
	}
	costs, err := p.costsOf(pairs)
	if err != nil {
		return err
	}
	p.run.factf("matched", "%s, the most there can be", words.Count(len(costs), "pair"))
	p.noteLeftOver(spareOrigins, p.origins.ids, "origin")
	p.noteLeftOver(spareDestinations, p.destinations.ids, "destination")
	add := func(origin, destination int32) {
		pairs.Origin, pairs.Destination, costs = append(pairs.Origin, origin), append(pairs.Destination, destination), append(costs, math.NaN())
	}
	if leftOver {
		for _, origin := range spareOrigins {
			add(origin, -1)
		}
		for _, destination := range spareDestinations {
			add(-1, destination)
		}
	}
	return p.run.saveTable(schemas.Match(), func(w *tableWriter) error {
		return w.write(len(costs), export.Picked{IDs: p.origins.ids, At: pairs.Origin}, export.Picked{IDs: p.destinations.ids, At: pairs.Destination}, costs)
	})
}

// pairUp returns a largest pairing and those left over, each in the order of its file.
func (p *profile) pairUp() (pairs *shortest.PairList, spareOrigins, spareDestinations []int32, err error) {
	origins, originAt := p.origins.byID()
	destinations, destinationAt := p.destinations.byID()
	reach, err := p.within(origins, destinations, *p.o.MaxCost)
	if err != nil {
		return nil, nil, nil, err
	}
	columnOf, err := match.Largest(p.run.ctx, reach)
	partner, taken := map[int32]int32{}, make([]bool, len(destinationAt))
	for row, column := range columnOf {
		if column >= 0 {
			partner[originAt[row]], taken[destinationAt[column]] = destinationAt[column], true
		}
	}
	pairs = new(shortest.PairList)
	for origin := range int32(len(originAt)) {
		if destination, ok := partner[origin]; ok {
			pairs.Origin, pairs.Destination = append(pairs.Origin, origin), append(pairs.Destination, destination)
		} else {
			spareOrigins = append(spareOrigins, origin)
		}
	}
	for destination, taken := range taken {
		if !taken {
			spareDestinations = append(spareDestinations, int32(destination))
		}
	}
	return pairs, spareOrigins, spareDestinations, err
}

// costsOf searches again for some pairs, which spares keeping the whole matrix.
func (p *profile) costsOf(pairs *shortest.PairList) (costs []float64, err error) {
	p.run.enter("search")
	defer p.run.enter("analyze")
	q := shortest.Query{Origins: p.origins.zones, Destinations: p.destinations.zones, Pairs: pairs, MaxCost: p.o.MaxCost, Engine: p.o.Engine}
	_, err = shortest.Matrix(p.run.ctx, p.decomposition, p.ends, q, func(b *network.Block) func() error {
		return func() error {
			costs = append(costs, b.Values[0]...)
			return nil
		}
	})
	return costs, err
}

func (p *profile) noteLeftOver(zones []int32, ids network.IDs, noun string) {
	if len(zones) > 0 {
		p.run.factf("left over", "%s", words.List(len(zones), noun, func(i int) string { return ids.Text(int(zones[i])) }))
	}
}
