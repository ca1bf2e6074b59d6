package pipeline

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"math"

	"netpipe/internal/words"
	"netpipe/network"
	"netpipe/schemas"
)

// A counting is an analysis that yields a matrix whose first measure is a count.
type counting struct {
	table   schemas.Table
	options map[string]any // the analysis's own, for the output's metadata
	produce func(network.Sink) error
}

// A tally sums up a matrix of counts, leaving out each zone's cell to itself.
type tally struct {
	pairs   []int64  // per count
	example [][2]int // per count: the first origin and destination that have it
	null    int64
}

func (t *tally) add(count int, pairs int64, origin, destination int) {
	for len(t.pairs) <= count {
		t.pairs, t.example = append(t.pairs, 0), append(t.example, [2]int{})
	}
	if t.pairs[count] == 0 {
		t.example[count] = [2]int{origin, destination}
	}
	t.pairs[count] += pairs
}

// share writes a number of pairs with its part of the whole.
func (t *tally) share(pairs int64) string {
	total := t.null
	for _, n := range t.pairs {
		total += n
	}
	return fmt.Sprintf("%s (%.1f%%)", words.Count(pairs, "pair"), 100*float64(pairs)/float64(total))
}

// tallying returns a sink that adds dense blocks to a tally, and reports progress.
func (p *profile) tallying(total *tally) network.Sink {
	return func(b *network.Block) func() error {
		var part tally
		width := len(p.destinations.zones)
		for i := range b.Count {
			origin := b.First + i
			for destination, value := range b.Values[0][i*width : (i+1)*width] {
				switch {
				case p.origins.zones[origin] == p.destinations.zones[destination]:
				case math.IsInf(value, 1):
					part.null++
				default:
					part.add(int(value), 1, origin, destination)
				}
			}
		}
		return func() error {
			total.null += part.null
			for count, pairs := range part.pairs {
				total.add(count, pairs, part.example[count][0], part.example[count][1])
			}
			p.run.progress(b.First+b.Count, len(p.origins.zones))
			return nil
		}
	}
}

// saveCounts writes a matrix of counts to the run's output.
func (p *profile) saveCounts(c counting) (*tally, error) {
	r, t := p.run, new(tally)
	layout := network.Layout{Origins: p.origins.ids, Destinations: p.destinations.ids}
	for _, column := range c.table.Columns[2:] {
		layout.Measures = append(layout.Measures, column.Name)
	}
	origin := provenance(p)
	maps.Copy(origin.Profiles[0], c.options)
	origin.Run = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, origin.Run, r.summary.Command, c.options)))
	format, _ := matrixFormat(r.o) // validateCounts has seen any error
	options := r.exportOptions(r.o, format)
	options.IntegerMeasures = c.table.Columns[2].Type == schemas.Integer

	out, err := r.create(r.o.Output)
	if err != nil {
		return nil, err
	}
	defer out.discard()
	err = out.encodeMatrix(layout, options, &origin, func(sink network.Sink) error { return c.produce(tee(sink, p.tallying(t))) })
	if err != nil {
		return nil, err
	}
	out.summary.Rows, out.summary.Unreachable = int64(layout.Origins.Len())*int64(layout.Destinations.Len()), t.null
	return t, out.commit()
}
