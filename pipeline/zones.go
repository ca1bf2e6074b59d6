package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"netpipe/ingest"
	"netpipe/model"
	"netpipe/network"
	"netpipe/shortest"
)

// A selection is the zones of a run and the cells wanted between them.
type selection struct {
	zones     *network.Zones // all that are joined to the graph
	hasSystem bool           // they are a zone system, not just the origins and destinations

	origins, destinations side
	pairs                 *shortest.PairList // nil for every pair
}

// A side is a matrix's origins or its destinations.
type side struct {
	ids   network.IDs
	zones []int32 // indexes into the selection's zones
	from  string  // where they were listed, for messages
}

// selectZones settles the zone system and picks the origins, destinations and pairs.
func (p *profile) selectZones() error {
	system, from, err := p.zoneSystem()
	if err != nil {
		return err
	}
	origins, err := p.readList("origins", p.o.Origins, system != nil)
	if err != nil {
		return err
	}
	destinations, err := p.readList("destinations", p.o.Destinations, system != nil)
	if err != nil {
		return err
	}
	pairs, err := p.readPairs()
	if err != nil {
		return err
	}
	if system != nil && system == p.net.Zones && p.arePlaces(origins) && p.arePlaces(destinations) {
		p.run.log.Guessf("the origins and destinations are places of their own, not zones of %s", p.o.Network)
		system = nil
	}

	switch {
	case system != nil:
		err = p.selectFrom(system, from, origins, destinations)
	case p.o.Intrazonal != "" || p.o.BlockZones != nil && *p.o.BlockZones:
		err = usagef("--block-zones and --intrazonal need a zone system: name it with --zones FILE")
	case origins != nil && destinations != nil:
		err = p.selectPlaces(origins, destinations)
	case pairs != nil:
		if origins == nil {
			origins = namedIn(pairs.Origins, pairs.Table)
		}
		if destinations == nil {
			destinations = namedIn(pairs.Destinations, pairs.Table)
		}
		err = p.selectPlaces(origins, destinations)
	case origins != nil || destinations != nil:
		err = usagef("%s has no zones of its own, so --origins and --destinations are needed together\n"+
			"  or name the zones to choose from, with --zones FILE or --all-nodes", p.o.Network)
	case p.zonesOptional:
		return nil
	default:
		err = usagef("%s has no zones of its own\n  name them with --zones FILE, or take every node with --all-nodes", p.o.Network)
	}
	if err == nil && pairs != nil {
		err = p.selectPairs(pairs)
	}
	if err != nil {
		return err
	}
	p.run.summary.Network.Zones = p.zones.IDs.Len()
	p.net, p.zones, err = ingest.Attach(p.net, p.zones, cmp.Or(p.o.SnapLimit, model.DefaultSnapLimit), p.run.log)
	return err
}

// zoneSystem returns the zone system, if there is one, and where it comes from.
func (p *profile) zoneSystem() (system *network.Zones, from string, err error) {
	switch {
	case p.o.Zones != "":
		system, err = p.readZones("zones", p.o.Zones, ingest.ZoneOptions{ID: p.o.ZoneID, Layer: p.o.ZoneLayer})
		return system, p.o.Zones, err
	case p.o.AllNodes:
		return allNodes(p.net), p.o.Network, nil
	case (p.o.ZoneID != "" || p.o.ZoneLayer != "") && p.o.Origins == "" && p.o.Destinations == "":
		return nil, "", usagef("--zone-id and --zone-layer describe a zones file, but none is named: add --zones FILE")
	}
	return p.net.Zones, p.o.Network, nil
}

// allNodes makes a zone of every node that is a place.
func allNodes(net *network.Network) *network.Zones {
	if net.Inner == nil {
		return &network.Zones{IDs: net.Nodes}
	}
	var ids []string
	for node, inner := range net.Inner {
		if !inner {
			ids = append(ids, net.Nodes.Text(node))
		}
	}
	return &network.Zones{IDs: network.NewIDs(ids)}
}

// readList reads origins or destinations. A list that only picks from a zone
// system need not have the zones file's id column.
func (p *profile) readList(role, path string, picks bool) (*network.Zones, error) {
	list, err := p.readZones(role, path, ingest.ZoneOptions{ID: p.o.ZoneID, Layer: p.o.ZoneLayer})
	if err != nil && picks && path != "-" && p.o.ZoneID+p.o.ZoneLayer != "" {
		if plain, err := p.readZones(role, path, ingest.ZoneOptions{}); err == nil {
			return plain, nil
		}
	}
	return list, err
}

// arePlaces reports whether a list holds places of its own rather than some of the format's zones:
// points beside a transit feed's stops, or located zones whose ids the format does not know.
func (p *profile) arePlaces(list *network.Zones) bool {
	if list == nil || list.Points == nil && list.Nodes.Len() == 0 {
		return false
	}
	if p.net.Inner != nil {
		return true
	}
	known := p.net.Zones.IDs.Index()
	for i := range list.IDs.Len() {
		if _, ok := known(list.IDs.Text(i)); ok {
			return false
		}
	}
	return true
}

// selectFrom picks the origins and destinations from a zone system. A nil list is all of it.
func (p *profile) selectFrom(system *network.Zones, from string, origins, destinations *network.Zones) (err error) {
	p.zones, p.hasSystem = system, true
	whole := side{system.IDs, count(0, system.IDs.Len()), from}
	if p.origins, err = p.pick(whole, origins); err == nil {
		p.destinations, err = p.pick(whole, destinations)
	}
	return err
}

// pick finds a list's zones by id. One with points of its own may have been
// meant as other places, such as schools numbered like the zones, so that is said.
func (p *profile) pick(whole side, list *network.Zones) (side, error) {
	if list == nil {
		return whole, nil
	}
	const asPlaces = "for places of their own, give both --origins and --destinations, and no --zones"
	at, err := whole.find(list.IDs, list.Table)
	if fault, ok := errors.AsType[*network.Error](err); ok && list.Points != nil {
		fault.Remedy = "correct the id; or, " + asPlaces
	}
	if err != nil {
		return side{}, err
	}
	for i, point := range list.Points {
		if p.zones.Points != nil && point != p.zones.Points[at[i]] && !math.IsNaN(point[0]) {
			p.run.log.Infof("%s picks zones of %s by id, and its own coordinates, which differ, are not used; %s", list.Table.File, whole.from, asPlaces)
			break
		}
	}
	return side{whole.ids.Pick(at), at, list.Table.File}, nil
}

// find returns where each id stands in the side. The table has a row for each.
func (s side) find(ids network.IDs, table *network.Table) ([]int32, error) {
	at := make([]int32, ids.Len())
	index := s.indexOf(ids)
	for row := range at {
		i, ok := index(row)
		if !ok {
			return nil, table.RowError(row, fmt.Sprintf("%q is not one of the zones in %s", ids.Text(row), s.from),
				"correct the id, or choose from other zones with --zones FILE or --all-nodes")
		}
		at[row] = int32(i)
	}
	return at, nil
}

// indexOf returns a function from a row of ids to that id's place in the side.
// Integers are matched without being spelt, which counts with millions of pairs.
func (s side) indexOf(ids network.IDs) func(row int) (int, bool) {
	if s.ids.Texts != nil || ids.Texts != nil {
		index := s.ids.Index()
		return func(row int) (int, bool) { return index(ids.Text(row)) }
	}
	index := make(map[int64]int, len(s.ids.Ints))
	for i, id := range s.ids.Ints {
		index[id] = i
	}
	return func(row int) (int, bool) {
		i, ok := index[ids.Ints[row]]
		return i, ok
	}
}

func (s *selection) selectPairs(pairs *network.Pairs) (err error) {
	s.pairs = new(shortest.PairList)
	if s.pairs.Origin, err = s.origins.find(pairs.Origins, pairs.Table); err == nil {
		s.pairs.Destination, err = s.destinations.find(pairs.Destinations, pairs.Table)
	}
	return err
}

// count returns the numbers from lo up to hi.
func count(lo, hi int) []int32 {
	numbers := make([]int32, hi-lo)
	for i := range numbers {
		numbers[i] = int32(lo + i)
	}
	return numbers
}

// sameCells reports whether two selections give the same rows.
func (s *selection) sameCells(other *selection) bool {
	if !sameIDs(s.origins.ids, other.origins.ids) || !sameIDs(s.destinations.ids, other.destinations.ids) {
		return false
	}
	if s.pairs == nil || other.pairs == nil {
		return s.pairs == other.pairs
	}
	return slices.Equal(s.pairs.Origin, other.pairs.Origin) && slices.Equal(s.pairs.Destination, other.pairs.Destination)
}

func sameIDs(a, b network.IDs) bool {
	return slices.Equal(a.Ints, b.Ints) && slices.Equal(a.Texts, b.Texts)
}
