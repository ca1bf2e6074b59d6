package ingest

import (
	"netpipe/ingest/internal/arrowtable"
	"netpipe/ingest/internal/source"
	"netpipe/internal/columnar"
	"netpipe/network"
)

func isParquet(in *source.Input) bool { return columnar.Recognize(in.Data) == columnar.Parquet }

func isArrow(in *source.Input) bool { return columnar.Recognize(in.Data) != "" && !isParquet(in) }

func (r *Reader) columnar(in *source.Input, _ tableOptions) (*network.Table, error) {
	return arrowtable.Read(in.Name, in.Data, r.Log)
}
