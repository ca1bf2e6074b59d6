package pipeline

import (
	"context"
	"errors"

	"netpipe/export"
	"netpipe/network"
	"netpipe/schemas"
)

// Matrix writes the zone-to-zone matrix to o.Output, or else to o.Stdout.
func Matrix(ctx context.Context, o Options) (*schemas.Summary, error) {
	r := newRun(ctx, "matrix", o)
	p := r.newProfile(o)
	m := r.newMatrix(p)
	defer m.discard()
	return r.execute(
		stage{do: m.validate},
		stage{"read", p.read},
		stage{do: m.skipIfUpToDate},
		stage{"model", p.build},
		stage{do: r.gate},
		stage{do: p.dropInputs},
		stage{"decompose", p.compress},
		stage{do: p.dropGraph},
		stage{"search", m.write},
		stage{"save", m.save},
		stage{do: r.writeReport},
	)
}

// A matrix is one output: the measures of one or more profiles over the same pairs.
type matrix struct {
	run      *run
	o        Options // the first profile's
	profiles []*profile

	format  export.Format
	origin  schemas.Provenance
	pending []part    // still to be written
	written []*output // complete, but not yet in place

	// observe, if set, also sees every block that is written.
	observe network.Sink
}

func (r *run) newMatrix(p *profile) *matrix {
	return &matrix{run: r, o: p.o, profiles: []*profile{p}}
}

// validate settles the format and refuses options that it cannot honour.
func (m *matrix) validate() (err error) {
	if m.o.Shards > 0 {
		return m.validateShards()
	}
	if m.format, err = matrixFormat(m.o); err != nil {
		return err
	}
	if m.o.IfChanged && (m.o.Output == "" || !recordsProvenance(m.format)) {
		return usagef("--if-changed needs an output that records its inputs: add -o FILE.parquet or -o FILE.arrow")
	}
	return nil
}

// layout returns the matrix's rows and, once the profiles are built, its columns.
func (m *matrix) layout() network.Layout {
	layout := network.Layout{Origins: m.profiles[0].origins.ids, Destinations: m.profiles[0].destinations.ids}
	for _, p := range m.profiles {
		layout.Measures = append(layout.Measures, p.measureNames()...)
	}
	return layout
}

// write computes the pending parts. A shard is put in place at once, so that a
// killed run loses one at most; any other output waits for save.
func (m *matrix) write() error {
	if err := m.watchForReport(); err != nil {
		return err
	}
	for _, part := range m.pending {
		out, err := m.run.create(part.path)
		if err != nil {
			return err
		}
		m.written = append(m.written, out)
		if err := m.writePart(out, part); err != nil {
			return err
		}
		if part.shard != nil {
			if err := m.run.do(stage{"save", m.save}, stage{do: m.removeSurplusParts}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *matrix) writePart(out *output, part part) error {
	origin := m.origin
	origin.Shard = part.shard
	return out.encodeMatrix(m.layout(), m.run.exportOptions(m.o, m.format), &origin, func(sink network.Sink) error {
		sink = tee(sink, m.observe)
		if len(m.profiles) > 1 {
			return m.combine(part, sink, &out.summary)
		}
		return m.profiles[0].search(part.shard, sink, &out.summary)
	})
}

// save puts what has been written in place.
func (m *matrix) save() error {
	for _, out := range m.written {
		if err := out.commit(); err != nil {
			return err
		}
	}
	m.written = nil
	return nil
}

// discard drops what was written but not saved.
func (m *matrix) discard() {
	for _, out := range m.written {
		out.discard()
	}
}

// tee gives each block to two sinks. The second may be nil.
func tee(first, second network.Sink) network.Sink {
	if second == nil {
		return first
	}
	return func(b *network.Block) func() error {
		commitFirst, commitSecond := first(b), second(b)
		return func() error { return errors.Join(commitFirst(), commitSecond()) }
	}
}
