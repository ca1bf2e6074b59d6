package network

import "github.com/paulmach/orb"

// Zones are the places between which costs are wanted, in the user's order.
//
// A zone stands at its node if Nodes is set; else it is snapped from its point,
// if Points is set and the network has geometry; else its id is a node's.
type Zones struct {
	IDs    IDs         // all different
	Nodes  IDs         // optional, per zone
	Points []orb.Point // optional, per zone: its point, or one inside its polygon; NaN where it has none
	CRS    CRS
	Table  *Table // optional: the file, a row per zone
}

// Pairs are listed cells, in the user's order.
type Pairs struct {
	Origins, Destinations IDs // per row of Table
	Table                 *Table
}

// A Site is where a zone meets the network: at a node, part-way along a link, or nowhere.
type Site struct {
	Node     int32     // -1 if not at a node
	Link     int32     // -1 if not part-way along a link
	Along    float64   // the fraction of the link's length from its From
	Snapped  bool      // found from the zone's point rather than named
	Point    orb.Point // if snapped, the place on the network
	Distance float64   // if snapped, the metres to that place, even when it is too far to use
}
