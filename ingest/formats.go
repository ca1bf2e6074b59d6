package ingest

import (
	"context"

	"netpipe/ingest/internal/gmns"
	"netpipe/ingest/internal/gtfs"
	"netpipe/ingest/internal/source"
	"netpipe/network"
)

// A tableFormat holds one table, or one in each layer.
type tableFormat struct {
	name    string
	layers  bool // --layer applies
	matches func(*source.Input) bool
	read    func(*Reader, *source.Input, tableOptions) (*network.Table, error)
}

// A networkFormat holds a whole network, with rules of its own.
type networkFormat struct {
	name    string
	flags   string // those of Options that apply, separated by spaces
	matches func(*source.Input) bool
	read    func(*Reader, context.Context, *source.Input, Options) (*network.Network, error)
}

// tableFormats are tried in order. Any file that matches no other is delimited text.
func tableFormats() []tableFormat {
	return []tableFormat{
		{name: "Shapefile", layers: true, matches: isShapefile, read: (*Reader).shapefile},
		{name: "GeoPackage", layers: true, matches: isGeoPackage, read: (*Reader).geoPackage},
		{name: "Parquet", matches: isParquet, read: (*Reader).columnar},
		{name: "Arrow", matches: isArrow, read: (*Reader).columnar},
		{name: "GeoJSON", matches: isGeoJSON, read: (*Reader).geoJSON},
		{name: "TNTP", matches: isTNTP, read: (*Reader).tntpTable},
		{name: "CSV", matches: isFile, read: (*Reader).delimited},
	}
}

// networkFormats are tried in order, before the table formats.
func networkFormats() []networkFormat {
	return []networkFormat{
		{name: "OpenStreetMap", flags: "mode", matches: isOSM, read: (*Reader).osm},
		{name: "GTFS", flags: "date window", matches: gtfs.Is, read: (*Reader).gtfs},
		{name: "GMNS", flags: "mode units", matches: gmns.Is, read: (*Reader).gmns},
		{name: "TNTP", flags: "from to nodes units", matches: isTNTP, read: (*Reader).tntpNetwork},
	}
}
