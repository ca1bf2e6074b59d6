package ingest

import (
	"fmt"

	"netpipe/ingest/internal/gtfs"
	"netpipe/network"
)

// Attach fits zones to a network whose format has rules for them.
//
// For a GTFS feed and zones that are points, it returns a copy of the network
// with a blocked node for each zone and walks to the stops within reach metres, and a
// copy of the zones that names those nodes. Otherwise it returns its arguments,
// or an error if a zone names a node that only other modes can reach.
func Attach(net *network.Network, zones *network.Zones, reach float64, log *network.Log) (*network.Network, *network.Zones, error) {
	if zones == nil {
		return net, nil, nil
	}
	if err := checkMode(net, zones); err != nil {
		return nil, nil, err
	}
	return gtfs.Attach(net, zones, reach, log)
}

func checkMode(net *network.Network, zones *network.Zones) error {
	nodes := zones.Nodes
	if nodes.Len() == 0 && zones.Points == nil {
		nodes = zones.IDs
	}
	for i := 0; i < nodes.Len() && net.OtherModes.Len() > 0; i++ {
		if _, found := net.OtherModes.Search(nodes.Text(i)); !found {
			continue
		}
		err := &network.Error{
			Problem: fmt.Sprintf("node %s is in %s, but only on ways that are closed to this mode", nodes.Text(i), net.Table.File),
			Remedy:  "choose another node or --mode, or give the zones coordinates so that they snap to the nearest open way",
		}
		if zones.Table != nil {
			err.File, err.Place = zones.Table.File, zones.Table.Place(i)
		}
		return err
	}
	return nil
}
