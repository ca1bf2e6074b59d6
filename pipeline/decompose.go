package pipeline

import (
	"context"

	"netpipe/pipeline/internal/store"
	"netpipe/schemas"
)

// Decompose stores the compressed network and its partial costs in the folder
// o.Output. [Matrix] takes such a folder as its network.
func Decompose(ctx context.Context, o Options) (*schemas.Summary, error) {
	r := newRun(ctx, "decompose", o)
	p := r.newProfile(o)
	p.zonesOptional = true
	return r.execute(
		stage{do: r.validateDecompose},
		stage{do: p.refuseStored},
		stage{"read", p.read},
		stage{"model", p.build},
		stage{do: r.gate},
		stage{"decompose", p.compress},
		stage{"save", p.store},
	)
}

func (r *run) validateDecompose() error {
	if r.o.Output == "" {
		return usagef("decompose writes a folder: name it with -o DIR")
	}
	if _, err := outputFormat(Options{Format: "parquet", Compression: r.o.Compression}); err != nil {
		return err
	}
	return store.CheckTarget(r.o.Output)
}

func (p *profile) store() error {
	summary := p.run.summary
	folder := &store.Folder{
		Manifest: schemas.Manifest{
			Provenance: provenance(p), Network: *summary.Network, Coordinates: p.net.HasGeometry(), Reduction: *summary.Reduction,
		},
		Decomposition: p.decomposition,
		Nodes:         store.Places{IDs: p.net.Nodes, Blocked: make([]bool, p.net.Nodes.Len())},
	}
	for _, node := range p.model.Blocked() {
		folder.Nodes.Blocked[node] = true
	}
	if ends, ok := p.model.NodeEnds(); ok {
		folder.Nodes.Ends = ends
	}
	if p.zones != nil {
		folder.Zones = store.Places{IDs: p.zones.IDs, Blocked: make([]bool, len(p.model.Sites)), Ends: p.ends}
		for zone, site := range p.model.Sites {
			folder.Zones.Blocked[zone] = site.Node >= 0 && folder.Nodes.Blocked[site.Node]
		}
	}
	err := folder.Write(p.run.ctx, p.o.Output, store.WriteOptions{VertexNodes: p.model.VertexNodes(), Compression: p.o.Compression})
	if err != nil {
		return explainFullDisk(err, p.o.Output)
	}
	d := p.decomposition
	rows := len(d.Junctions) + d.Compressed.Arcs() + len(d.Partials.Vertex)
	summary.Outputs = append(summary.Outputs, schemas.Output{Path: p.o.Output, Rows: int64(rows), Measures: p.measureNames()})
	return nil
}
