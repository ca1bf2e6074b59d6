package pipeline

import (
	"context"
	"math"

	"netpipe/analyze/relay"
	"netpipe/internal/words"
	"netpipe/network"
	"netpipe/schemas"
)

// RelayOptions are the settings of [Relay].
type RelayOptions struct {
	Options
	Range *float64 // the most that a leg may cost; needed
	Dwell string   // optional: the column of each station's dwell
}

// Relay writes the fewest legs, and the least dwell, between each pair of zones,
// for a vehicle that has a limited range and may stop at any zone.
func Relay(ctx context.Context, o RelayOptions) (*schemas.Summary, error) {
	r := newRun(ctx, "analyze relay", o.Options)
	p := r.newProfile(o.Options)
	return r.execute(
		stage{do: o.validateRelay},
		stage{do: r.validateCounts},
		stage{do: p.prepareSearch},
		stage{do: func() error { return p.writeRelay(o) }},
	)
}

func (o RelayOptions) validateRelay() error {
	switch {
	case o.Range == nil:
		return usagef("relay needs --range X, the most that a leg may cost")
	case o.Float32 && o.Dwell == "":
		return usagef("--float32 is for the dwell, as legs are whole numbers: add --dwell COL, or leave it out")
	case o.Origins != "" || o.Destinations != "":
		return usagef("relay takes its stations from --zones, not from --origins or --destinations")
	}
	return checkAmount("range", *o.Range)
}

func (p *profile) writeRelay(o RelayOptions) (err error) {
	var q relay.Query
	c := counting{
		table: schemas.Relay(), options: map[string]any{"range": *o.Range},
		produce: func(sink network.Sink) error { return relay.Matrix(p.run.ctx, q, sink) },
	}
	if o.Dwell == "" {
		c.table.Columns = c.table.Columns[:3]
	} else {
		c.options["dwell"] = o.Dwell
		if q.Dwell, err = p.dwells(o.Dwell); err != nil {
			return err
		}
	}
	if q.InRange, err = p.within(p.origins, p.origins, *o.Range); err != nil {
		return err
	}
	t, err := p.saveCounts(c)
	if err != nil {
		return err
	}
	if most := len(t.pairs) - 1; most > 0 {
		worst := t.example[most]
		p.run.factf("diameter", "%s, as from %s to %s; that many are needed by %s", words.Count(most, "leg"),
			p.origins.ids.Text(worst[0]), p.origins.ids.Text(worst[1]), t.share(t.pairs[most]))
	}
	if t.null > 0 {
		p.run.factf("cut off", "no journey at this range for %s", t.share(t.null))
	}
	return nil
}

// dwells reads each zone's dwell from the zones file or, without one, from its node's row.
func (p *profile) dwells(name string) ([]float64, error) {
	table := p.zones.Table
	if p.o.Zones == "" {
		table = p.net.NodeTable
	}
	if table == nil {
		return nil, usagef("--dwell is a column of the zones or the nodes: name their file with --zones or --nodes")
	}
	column := table.Find(name)
	if column < 0 {
		return nil, table.MissingColumn(name)
	}
	dwells := make([]float64, p.zones.IDs.Len())
	for zone := range dwells {
		row := zone
		if p.o.Zones == "" {
			site := p.model.Sites[zone]
			if site.Node < 0 || p.net.NodeRow[site.Node] < 0 {
				return nil, &network.Error{File: table.File, Problem: "there is no row for station " + p.zones.IDs.Text(zone), Remedy: "add one with its " + name}
			}
			row = int(p.net.NodeRow[site.Node])
		}
		dwell, err := table.Columns[column].Number(row)
		if err != nil {
			return nil, table.NumberError(row, column, err, "write 0 for a station with no dwell")
		}
		if dwell < 0 || math.IsInf(dwell, 0) {
			return nil, table.CellError(row, column, "a dwell must be finite, and 0 or more", "correct it, or leave the station out")
		}
		dwells[zone] = dwell
	}
	return dwells, nil
}
