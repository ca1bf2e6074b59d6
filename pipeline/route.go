package pipeline

import (
	"context"
	"slices"
	"strings"

	"netpipe/export"
	"netpipe/internal/words"
	"netpipe/network"
	"netpipe/schemas"
	"netpipe/shortest"

	"github.com/paulmach/orb"
)

// Route writes the path behind each of o.Pairs, as a table or as GeoJSON lines.
func Route(ctx context.Context, o Options) (*schemas.Summary, error) {
	r := newRun(ctx, "route", o)
	p := r.newProfile(o)
	return r.execute(
		stage{do: r.validateRoute},
		stage{do: p.refuseStored},
		stage{"read", p.read},
		stage{"model", p.build},
		stage{do: r.gate},
		stage{"search", p.writeRoutes},
	)
}

func (r *run) validateRoute() error {
	if r.o.Pairs == "" {
		return usagef("route needs --pairs FILE, a table of origin,destination")
	}
	return r.validateTable()
}

// routeBatch is the number of paths held at a time.
const routeBatch = 1 << 14

// routes are a batch of rows of the table.
type routes struct {
	origin, destination []int32
	values              [][]float64
	nodes               []string
	lines               []orb.Geometry
}

func (p *profile) writeRoutes() error {
	if slices.Contains(p.measureNames(), "nodes") {
		return usagef("route has a column of its own named nodes: rename the measure, as in -s n=nodes")
	}
	drawn, err := p.drawn("paths")
	if err != nil {
		return err
	}
	return p.run.saveTable(schemas.Routes(p.measureNames()), func(w *tableWriter) error {
		total := len(p.pairs.Origin)
		for lo := 0; lo < total; lo += routeBatch {
			hi := min(lo+routeBatch, total)
			batch, err := p.trace(p.pairs.Origin[lo:hi], p.pairs.Destination[lo:hi])
			if err != nil {
				return err
			}
			if err := w.write(hi-lo, batch.columns(&p.selection, drawn)...); err != nil {
				return err
			}
			w.unreachable += countNulls(batch.values[0])
			p.run.progress(hi, total)
		}
		if w.unreachable > 0 {
			p.run.log.Warnf("no path for %s of the %s; netpipe check says why", words.Number(w.unreachable), words.Count(total, "pair"))
		}
		return nil
	})
}

// trace finds the paths of some pairs.
func (p *profile) trace(origin, destination []int32) (*routes, error) {
	batch := &routes{origin: origin, destination: destination, values: make([][]float64, len(p.measures))}
	from, to := make([]int32, len(origin)), make([]int32, len(origin))
	for i := range origin {
		from[i], to[i] = p.origins.zones[origin[i]], p.destinations.zones[destination[i]]
	}
	return batch, shortest.Paths(p.run.ctx, p.graph, p.ends, from, to, func(pair int, path network.Path) error {
		for m, value := range path.Values {
			batch.values[m] = append(batch.values[m], value)
		}
		nodes, line := p.model.Trace(int(from[pair]), int(to[pair]), path)
		batch.nodes = append(batch.nodes, strings.Join(texts(p.net.Nodes.Pick(nodes)), " "))
		if len(line) < 2 {
			batch.lines = append(batch.lines, nil)
		} else {
			batch.lines = append(batch.lines, line)
		}
		return nil
	})
}

func (b *routes) columns(s *selection, drawn bool) []any {
	columns := []any{export.Picked{IDs: s.origins.ids, At: b.origin}, export.Picked{IDs: s.destinations.ids, At: b.destination}}
	for _, values := range b.values {
		columns = append(columns, values)
	}
	columns = append(columns, b.nodes)
	if drawn {
		columns = append(columns, b.lines)
	}
	return columns
}
