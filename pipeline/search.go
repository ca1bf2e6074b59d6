package pipeline

import (
	"netpipe/network"
	"netpipe/schemas"
	"netpipe/shortest"
)

// search gives a sink the profile's rows, or one shard's of them, and adds what it found to a summary.
func (p *profile) search(shard *schemas.Shard, sink network.Sink, summary *schemas.Output) error {
	if err := p.restore(); err != nil {
		return err
	}
	p.run.enter("search")
	q, first := p.query(shard)
	stats, err := shortest.Matrix(p.run.ctx, p.decomposition, p.ends, q, shifted(p.counted(sink, q, first), first))
	if err != nil {
		return err
	}
	if stats.Engine == shortest.Sweep {
		p.run.carve("contract", stats.Preparing)
	}
	summary.Rows, summary.LeftOut, summary.Engine, summary.Kernel = stats.Rows, stats.LeftOut, stats.Engine, stats.Kernel
	summary.Unreachable += stats.Unreachable
	summary.Verified += stats.Verified
	p.explainNulls(stats, first)
	return nil
}

// query returns what a shard asks of the engine, and the first of its origins.
func (p *profile) query(shard *schemas.Shard) (q shortest.Query, first int) {
	q = shortest.Query{
		Origins: p.origins.zones, Destinations: p.destinations.zones,
		MaxCost: p.o.MaxCost, Nearest: p.o.Nearest,
		Engine: p.o.Engine, Verify: p.o.Verify, Graph: p.graph,
	}
	if p.hasSystem {
		q.System = p.ends.Zones()
		q.Intrazonal, q.IntrazonalK, _ = p.o.intrazonal() // validate has seen any error
	}
	if p.pairs != nil {
		lo, hi := span(shard, len(p.pairs.Origin))
		q.Pairs = &shortest.PairList{Origin: p.pairs.Origin[lo:hi], Destination: p.pairs.Destination[lo:hi]}
		return q, 0
	}
	lo, hi := span(shard, len(q.Origins))
	q.Origins = q.Origins[lo:hi]
	return q, lo
}

// shifted renumbers a shard's origins as the whole matrix's.
func shifted(sink network.Sink, by int) network.Sink {
	if by == 0 {
		return sink
	}
	return func(b *network.Block) func() error {
		moved := *b
		if b.Sparse {
			moved.Origin = make([]int32, len(b.Origin))
			for i, origin := range b.Origin {
				moved.Origin[i] = origin + int32(by)
			}
		} else {
			moved.First += by
		}
		return sink(&moved)
	}
}

// counted reports progress as blocks are committed: in pairs if they are listed, else in origins.
func (p *profile) counted(sink network.Sink, q shortest.Query, first int) network.Sink {
	rows := 0
	return tee(sink, func(b *network.Block) func() error {
		return func() error {
			switch rows += b.Rows(); {
			case q.Pairs != nil:
				p.run.progress(rows, len(q.Pairs.Origin))
			case b.Rows() > 0:
				last, _ := b.Pair(b.Rows() - 1)
				p.run.progress(last+1-first, len(q.Origins))
			}
			return nil
		}
	})
}
