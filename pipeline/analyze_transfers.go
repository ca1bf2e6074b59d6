package pipeline

import (
	"context"
	"slices"

	"netpipe/analyze"
	"netpipe/analyze/transfers"
	"netpipe/internal/words"
	"netpipe/network"
	"netpipe/schemas"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// TransfersOptions are the settings of [Transfers].
type TransfersOptions struct {
	Options
	MaxTransfers *int // a pair that needs more is null
}

// Transfers writes the fewest transfers between each pair of zones, whatever the time taken.
func Transfers(ctx context.Context, o TransfersOptions) (*schemas.Summary, error) {
	r := newRun(ctx, "analyze transfers", o.Options)
	p := r.newProfile(o.Options)
	p.anyService, p.costOptional = true, true
	return r.execute(
		stage{do: o.validateTransfers},
		stage{do: r.validateCounts},
		stage{do: p.refuseStored},
		stage{"read", p.read},
		stage{do: p.needRoutes},
		stage{"model", p.buildUntimed},
		stage{do: r.gate},
		stage{"analyze", func() error { return p.writeTransfers(o.MaxTransfers) }},
	)
}

func (o TransfersOptions) validateTransfers() error {
	if o.MaxTransfers == nil {
		return nil
	}
	return checkAmount("max-transfers", float64(*o.MaxTransfers))
}

func (p *profile) needRoutes() error {
	if p.o.Route == "" && p.net.Route == "" {
		return usagef("transfers needs to know each link's line\n  name that column with --route COL, or give a GTFS feed")
	}
	return nil
}

// buildUntimed builds a model whose cost serves only to close links.
// A timetable has none closed, and a guessed cost that has gaps is done without.
func (p *profile) buildUntimed() error {
	if p.o.Cost != "" {
		return p.build()
	}
	timed := p.net.Inner == nil
	if timed && p.build() == nil {
		return nil
	}
	p.o.Cost = "1"
	err := p.build()
	if timed && err == nil {
		p.run.log.Infof("that cost is not known for every link, so it closes none")
	}
	return err
}

func (p *profile) writeTransfers(most *int) error {
	net, nodes := p.transit()
	q := transfers.Query{MaxTransfers: most}
	for _, zone := range p.origins.zones {
		q.Origins = append(q.Origins, nodes[zone])
	}
	for _, zone := range p.destinations.zones {
		q.Destinations = append(q.Destinations, nodes[zone])
	}
	c := counting{table: schemas.Transfers(), produce: func(sink network.Sink) error { return transfers.Matrix(p.run.ctx, net, q, sink) }}
	none := "no journey"
	if most != nil {
		c.options, none = map[string]any{"max-transfers": *most}, "more, or no journey"
	}
	if net.ShortWalks {
		p.run.log.Infof("a journey may have one short walk before, between and after its rides")
	}
	t, err := p.saveCounts(c)
	if err != nil {
		return err
	}
	for count, pairs := range t.pairs {
		if pairs > 0 {
			p.run.factf("share", "%s: %s", words.Count(count, "transfer"), t.share(pairs))
		}
	}
	if t.null > 0 {
		p.run.factf("share", "%s: %s", none, t.share(t.null))
	}
	return nil
}

// transit returns the open links with their routes, and each zone's node or -1.
//
// A zone part-way along a street gets a node of its own, joined to the street's
// ends and to the other zones on it. The node is blocked, so that the zone is no
// place for anyone else to change.
func (p *profile) transit() (transfers.Network, []int32) {
	net := transfers.Network{Nodes: p.net.Nodes.Len(), Inner: p.net.Inner, Blocked: p.model.Blocked(), ShortWalks: p.net.Inner != nil}
	nodes := make([]int32, len(p.model.Sites))
	onStreet := map[[2]int32][]int{} // the zones between two nodes
	for zone, site := range p.model.Sites {
		if nodes[zone] = site.Node; site.Link >= 0 {
			nodes[zone], net.Blocked = int32(net.Nodes), append(net.Blocked, int32(net.Nodes))
			net.Nodes++
			street := p.street(site.Link)
			onStreet[street] = append(onStreet[street], zone)
		}
	}
	if net.Inner != nil {
		net.Inner = slices.Concat(net.Inner, make([]bool, net.Nodes-len(net.Inner)))
	}
	routes, _ := p.model.Routes()
	for _, l := range analyze.Directed(p.net, p.model.LinkCosts()) {
		halts := []halt{{l.From, 0}, {l.To, 1}}
		for _, zone := range onStreet[p.street(l.Source)] {
			if along, ok := p.along(l, p.model.Sites[zone]); ok {
				halts = append(halts, halt{nodes[zone], along})
			}
		}
		net.Links = appendRuns(net.Links, halts, routes[l.Source])
	}
	return net, nodes
}

// A halt is a node at some fraction of the way along a link.
type halt struct {
	node  int32
	along float64
}

// appendRuns adds a link from each halt to every later one, and a walk between those on one spot.
func appendRuns(links []transfers.Link, halts []halt, route int32) []transfers.Link {
	for _, from := range halts {
		for _, to := range halts {
			switch {
			case from.along < to.along:
				links = append(links, transfers.Link{From: from.node, To: to.node, Route: route})
			case from.along == to.along && from != to:
				links = append(links, transfers.Link{From: from.node, To: to.node, Route: transfers.Walk})
			}
		}
	}
	return links
}

// street returns a link's two nodes, the lower first.
func (p *profile) street(link int32) [2]int32 {
	from, to := p.net.From[link], p.net.To[link]
	return [2]int32{min(from, to), max(from, to)}
}

// along returns how far along a directed link a site on the same street lies,
// unless the link takes another course between the street's nodes.
func (p *profile) along(l analyze.Link, site network.Site) (float64, bool) {
	const sameStreet = 0.01 // metres
	course := p.course(l)
	scaleX, scaleY := p.net.CRS.Scale(site.Point)
	for i, point := range course {
		course[i] = orb.Point{(point[0] - site.Point[0]) * scaleX, (point[1] - site.Point[1]) * scaleY}
	}
	if l.From != p.net.From[site.Link] {
		site.Along = 1 - site.Along
	}
	return site.Along, planar.DistanceFrom(course, orb.Point{}) <= sameStreet
}
