package pipeline

import (
	"cmp"
	"context"
	"math"
	"slices"

	"netpipe/analyze"
	"netpipe/analyze/backbone"
	"netpipe/export"
	"netpipe/internal/words"
	"netpipe/network"
	"netpipe/schemas"

	"github.com/paulmach/orb"
)

// Backbone writes each undirected link's place in the cheapest connected
// network, as a table or as GeoJSON lines.
func Backbone(ctx context.Context, o Options) (*schemas.Summary, error) {
	r := newRun(ctx, "analyze backbone", o)
	p := r.newProfile(o)
	return r.execute(
		stage{do: r.validateTable},
		stage{do: p.prepareUndirected},
		stage{do: r.gate},
		stage{"analyze", p.writeBackbone},
	)
}

func (p *profile) writeBackbone() error {
	drawn, err := p.drawn("links")
	if err != nil {
		return err
	}
	links := p.undirected()
	forest := backbone.New(p.net.Nodes.Len(), links)
	unit, kept, total := p.measures[0], 0, 0.0
	for i, l := range links {
		if forest.InTree[i] {
			kept, total = kept+1, total+unit.Units(l.Cost)
		}
	}
	p.run.factf("backbone", "%s of %s, costing %s, in %s", words.Number(kept), words.Count(len(links), "link"),
		network.Numbers{unit.Value(total)}.Text(0), words.Count(p.net.Nodes.Len()-kept, "component"))
	p.run.enter("save")
	return p.run.saveTable(schemas.Backbone(), func(w *tableWriter) error {
		for lo := 0; lo == 0 || lo < len(links); lo += listingBatch {
			hi := min(lo+listingBatch, len(links))
			columns := p.backboneColumns(links, forest, lo, hi)
			if drawn {
				columns = append(columns, p.courses(links[lo:hi]))
			}
			if err := cmp.Or(p.run.ctx.Err(), w.write(hi-lo, columns...)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (p *profile) backboneColumns(links []analyze.Link, forest backbone.Forest, lo, hi int) []any {
	unit := p.measures[0]
	nodes := func() export.Picked { return export.Picked{IDs: p.net.Nodes, At: slices.Repeat([]int32{-1}, hi-lo)} }
	from, to, criticalFrom, criticalTo := nodes(), nodes(), nodes(), nodes()
	cost, reduced := make([]float64, hi-lo), make([]float64, hi-lo)
	for row, l := range links[lo:hi] {
		from.At[row], to.At[row], cost[row] = l.From, l.To, l.Cost
		if at := forest.Critical[lo+row]; at >= 0 {
			critical := links[at]
			criticalFrom.At[row], criticalTo.At[row] = critical.From, critical.To
			reduced[row] = unit.Value(unit.Units(l.Cost) - unit.Units(critical.Cost))
		} else if l.From == l.To {
			reduced[row] = math.NaN()
		}
	}
	return []any{from, to, cost, forest.InTree[lo:hi], reduced, criticalFrom, criticalTo}
}

// courses returns each link's shape from its From to its To, or nil where it has none.
func (p *profile) courses(links []analyze.Link) []orb.Geometry {
	shapes := make([]orb.Geometry, len(links))
	for i, l := range links {
		if course := p.course(l); course != nil {
			shapes[i] = course
		}
	}
	return shapes
}

func (p *profile) course(l analyze.Link) orb.LineString {
	course := slices.Clone(p.net.Shape(int(l.Source), new([2]orb.Point)))
	if l.From != p.net.From[l.Source] {
		slices.Reverse(course)
	}
	return course
}
