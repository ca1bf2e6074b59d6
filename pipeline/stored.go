package pipeline

import (
	"slices"

	"netpipe/model"
	"netpipe/network"
	"netpipe/pipeline/internal/store"
	"netpipe/schemas"
)

// refuseStored is a stage of the commands that need the network itself.
func (p *profile) refuseStored() error {
	if store.Is(p.o.Network) {
		return usagef("%s is a stored decomposition, but %s needs the links\n  name the network that it was made from", p.o.Network, p.run.summary.Command)
	}
	return nil
}

// readStored opens a stored decomposition. It stands in as a network that has nodes and zones but no links.
func (p *profile) readStored() (err error) {
	for _, s := range p.o.settings() {
		if s.is("built") && !s.field.IsZero() {
			return usagef("--%s cannot change the stored decomposition %s\n  give it to netpipe decompose, or name the network itself", s.name, p.o.Network)
		}
	}
	p.stored, err = cached(p, "network", fileKey{p.o.Network, "stored"}, func() (*store.Folder, []network.Source, error) {
		folder, err := store.Read(p.o.Network)
		if err != nil {
			return nil, nil, err
		}
		return folder, []network.Source{{Path: schemas.ManifestFile, SHA256: folder.Manifest.SHA256}}, nil
	})
	if err != nil {
		return err
	}
	p.net = &network.Network{Format: "stored decomposition", Nodes: p.stored.Nodes.IDs, Named: true, Table: &network.Table{File: p.o.Network}}
	if p.stored.Zones.Ends != nil {
		p.net.Zones = &network.Zones{IDs: p.stored.Zones.IDs}
	}
	size := p.stored.Manifest.Network
	size.Format = "stored decomposition of " + size.Format
	p.run.summary.Network, p.run.summary.Reduction = &size, &p.stored.Manifest.Reduction
	return nil
}

// buildStored joins the zones to the stored decomposition.
func (p *profile) buildStored() (err error) {
	p.decomposition = p.stored.Decomposition
	p.measures = p.decomposition.Compressed.Measures
	if p.o.Verify > 0 {
		p.graph = p.decomposition.Rebuild()
	}
	places, own := p.stored.Zones, p.hasStoredZones()
	if !own {
		if places, err = p.storedNodes(); err != nil {
			return err
		}
	}
	p.ends = places.Ends
	return p.judgeStoredBlocking(places, own)
}

// storedOption returns an option that the stored decomposition was made with, or nil.
func (p *profile) storedOption(name string) any {
	if profiles := p.stored.Manifest.Provenance.Profiles; len(profiles) > 0 {
		return profiles[0][name]
	}
	return nil
}

// hasStoredZones reports whether the zones are the stored ones: by default, or named again as they were then.
func (p *profile) hasStoredZones() bool {
	if p.zones == p.net.Zones {
		return true
	}
	now := p.o.decisive()
	for _, name := range []string{"all-nodes", "zone-id", "zone-layer"} {
		if now[name] != p.storedOption(name) {
			return false
		}
	}
	return p.hasSystem && p.stored.Zones.Ends != nil && sameIDs(p.zones.IDs, p.stored.Zones.IDs) &&
		slices.Equal(zoneDigests(p.inputs), zoneDigests(p.stored.Manifest.Provenance.Inputs))
}

func zoneDigests(inputs []schemas.Input) (digests []string) {
	for _, input := range inputs {
		if input.Role == "zones" {
			digests = append(digests, input.SHA256)
		}
	}
	return digests
}

// judgeStoredBlocking holds --block-zones against the blocked nodes, which are fixed.
func (p *profile) judgeStoredBlocking(places store.Places, own bool) error {
	const remedy = "decompose the network again, with these zones and --block-zones"
	open := slices.Contains(places.Blocked, false) && !(own && p.storedOption("block-zones") == true)
	switch block := p.o.BlockZones; {
	case block == nil:
		if open && !own && p.hasSystem && !p.o.AllNodes {
			p.run.log.Infof("paths may pass through zones; if those are model centroids, " + remedy)
		}
	case *block && open:
		return &network.Error{File: p.o.Network, Problem: "its blocked zones are fixed, and some of these are not among them", Remedy: remedy}
	case !*block && slices.Contains(p.stored.Nodes.Blocked, true):
		p.run.log.Warnf("--block-zones=false has no effect, as the nodes that were blocked in %s stay blocked", p.o.Network)
	}
	return nil
}

// storedNodes returns zones other than the stored ones, which must be named by node.
func (p *profile) storedNodes() (store.Places, error) {
	all := p.stored.Nodes
	if all.Ends == nil {
		return store.Places{}, &network.Error{
			File: p.o.Network, Problem: "turns or routes were built into it, so it can serve only the zones stored with it",
			Remedy: "pick from those with --origins and --destinations, or decompose the network again with these zones",
		}
	}
	if p.zones.Points != nil && p.zones.Nodes.Len() == 0 && p.stored.Manifest.Coordinates {
		return store.Places{}, &network.Error{
			File: p.o.Network, Problem: "these zones are points or polygons, but a stored decomposition has no streets to snap them to",
			Remedy: "name their nodes in a column node, or decompose the network again with these zones",
		}
	}
	nodes, err := model.Locate(p.net, p.zones)
	if err != nil {
		return store.Places{}, err
	}
	places := store.Places{Ends: &network.Ends{Out: pickLegs(all.Ends.Out, nodes), In: pickLegs(all.Ends.In, nodes)}}
	for _, node := range nodes {
		places.Blocked = append(places.Blocked, node >= 0 && all.Blocked[node])
	}
	return places, nil
}

// pickLegs returns the legs of some of the zones. A zone of -1 has none.
func pickLegs(all network.Legs, zones []int32) network.Legs {
	picked := network.Legs{First: []int32{0}, Weight: make([][]float64, len(all.Weight))}
	for _, zone := range zones {
		if zone >= 0 {
			lo, hi := all.First[zone], all.First[zone+1]
			picked.Vertex = append(picked.Vertex, all.Vertex[lo:hi]...)
			for m := range picked.Weight {
				picked.Weight[m] = append(picked.Weight[m], all.Weight[m][lo:hi]...)
			}
		}
		picked.First = append(picked.First, int32(len(picked.Vertex)))
	}
	return picked
}
