package ingest

import (
	"netpipe/ingest/internal/gtfs"
	"netpipe/network"
)

// Attach fits zones to a network whose format has rules for them.
//
// For a GTFS feed and zones that are points, it returns a copy of the network
// with a blocked node for each zone and walks to the stops within reach metres, and a
// copy of the zones that names those nodes. Otherwise it returns its arguments.
func Attach(net *network.Network, zones *network.Zones, reach float64, log *network.Log) (*network.Network, *network.Zones, error) {
	if zones == nil {
		return net, nil, nil
	}
	return gtfs.Attach(net, zones, reach, log)
}
