package pipeline

import (
	"cmp"
	"slices"

	"netpipe/analyze"
	"netpipe/export"
	"netpipe/internal/words"
	"netpipe/network"
	"netpipe/shortest"
)

// validateAnalysis is a stage of the analyses whose table has no shapes.
func (r *run) validateAnalysis() error {
	format, err := tableFormat(r.o)
	if format == export.GeoJSON {
		return usagef("%s has no shapes to write as GeoJSON\n  write .parquet, .arrow or .csv", r.summary.Command)
	}
	return err
}

// validateCounts is a stage of the analyses that write a matrix of counts.
func (r *run) validateCounts() error {
	_, err := matrixFormat(r.o)
	return err
}

// byID returns the side in ascending order of id, and where each of its zones
// stood before. An analysis of that order owes nothing to the order of rows.
func (s side) byID() (side, []int32) {
	order := count(0, s.ids.Len())
	slices.SortFunc(order, func(a, b int32) int {
		if s.ids.Texts != nil {
			return cmp.Compare(s.ids.Texts[a], s.ids.Texts[b])
		}
		return cmp.Compare(s.ids.Ints[a], s.ids.Ints[b])
	})
	sorted := side{ids: s.ids.Pick(order), from: s.from}
	for _, at := range order {
		sorted.zones = append(sorted.zones, s.zones[at])
	}
	return sorted, order
}

// prepareSearch takes a profile as far as its decomposition.
func (p *profile) prepareSearch() error {
	return p.run.do(stage{"read", p.read}, stage{"model", p.build}, stage{do: p.run.gate}, stage{"decompose", p.compress})
}

// within returns the pairs that cost no more than a limit, at a bit for each.
func (p *profile) within(origins, destinations side, limit float64) (*analyze.Relation, error) {
	p.run.enter("search")
	defer p.run.enter("analyze")
	reach := analyze.NewRelation(len(origins.zones), len(destinations.zones))
	q := shortest.Query{Origins: origins.zones, Destinations: destinations.zones, MaxCost: new(max(limit, 0)), Engine: p.o.Engine}
	_, err := shortest.Matrix(p.run.ctx, p.decomposition, p.ends, q, p.counted(func(b *network.Block) func() error {
		return func() error {
			for row, cost := range b.Values[0] {
				if cost <= limit {
					reach.Add(b.Pair(row))
				}
			}
			return nil
		}
	}, q, 0))
	return reach, err
}

// prepareLinks reads and prices a network for an analysis that has no zones and seeks no paths.
func (p *profile) prepareLinks() error {
	p.anyService, p.noPaths = true, true
	return p.run.do(stage{do: p.refuseStored}, stage{"read", p.readNetwork}, stage{"model", p.build})
}

// prepareUndirected is prepareLinks for an analysis that ignores directions.
func (p *profile) prepareUndirected() error {
	if err := p.prepareLinks(); err != nil || p.net.Inner == nil {
		return err
	}
	return &network.Error{
		File: p.o.Network, Problem: "a timetable has services, not the plain links that this analysis needs",
		Remedy: "give a table of links between stops, or the streets",
	}
}

// undirected returns the network's open links without their directions.
func (p *profile) undirected() []analyze.Link {
	links := analyze.Undirected(p.net, p.model.LinkCosts())
	if len(links) < p.net.Links() {
		p.run.log.Infof("there are %s: opposite one-way links count as one, and closed links as none", words.Count(len(links), "undirected link"))
	}
	return links
}
