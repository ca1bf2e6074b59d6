package pipeline

import (
	"context"

	"netpipe/network"
	"netpipe/schemas"
)

// A Row is one row of a matrix.
type Row struct {
	Origin, Destination string

	// Values are the cost and then the skims, all +Inf if there is no path.
	// The slice is reused for the next row.
	Values []float64
}

// Rows is like [Matrix], but gives the rows to a function, one at a time and in
// order, instead of writing them. It stops at the function's first error and returns it.
// The options that describe an output have no effect.
func Rows(ctx context.Context, o Options, yield func(Row) error) (*schemas.Summary, error) {
	o.Report = ""
	r := newRun(ctx, "matrix", o)
	p := r.newProfile(o)
	return r.execute(
		stage{"read", p.read},
		stage{"model", p.build},
		stage{do: r.gate},
		stage{do: p.dropInputs},
		stage{"decompose", p.compress},
		stage{do: p.dropGraph},
		stage{"search", func() error { return p.yieldRows(yield) }},
		stage{do: r.gate},
	)
}

func (p *profile) yieldRows(yield func(Row) error) error {
	origins, destinations := texts(p.origins.ids), texts(p.destinations.ids)
	values := make([]float64, len(p.measures))
	summary := schemas.Output{Measures: p.measureNames(), Origins: len(origins), Destinations: len(destinations)}
	err := p.search(nil, func(b *network.Block) func() error {
		return func() error {
			for row := range b.Rows() {
				for m := range values {
					values[m] = b.Values[m][row]
				}
				origin, destination := b.Pair(row)
				if err := yield(Row{origins[origin], destinations[destination], values}); err != nil {
					return err
				}
			}
			return nil
		}
	}, &summary)
	p.run.summary.Outputs = append(p.run.summary.Outputs, summary)
	return err
}

func texts(ids network.IDs) []string {
	all := make([]string, ids.Len())
	for i := range all {
		all[i] = ids.Text(i)
	}
	return all
}
