package network

import "math"

// A Measure is a quantity summed along a path. Its values are held as whole
// numbers of a decimal unit in float64s, where sums below 2^53 are exact and
// +Inf stands for no path.
type Measure struct {
	Name     string
	Decimals int // the unit is 10^-Decimals; from -22 to 22, where powers of ten are exact
}

// Units rounds a value to whole units.
func (m Measure) Units(value float64) float64 {
	if m.Decimals < 0 {
		return math.Round(value / math.Pow10(-m.Decimals))
	}
	return math.Round(value * math.Pow10(m.Decimals))
}

// Value returns the float64 nearest to so many units.
func (m Measure) Value(units float64) float64 {
	if m.Decimals < 0 {
		return units * math.Pow10(-m.Decimals)
	}
	return units / math.Pow10(m.Decimals)
}

// A Graph is vertices and arcs as routed. Directions, turns, routes and blocked
// zones are all built into it, so any path in it is a legal one. It may hold
// loops, parallel arcs and isolated vertices.
//
// Paths are compared by their first measure, the cost, then by each skim in turn.
type Graph struct {
	Measures []Measure
	FirstOut []int32     // the arcs out of v are FirstOut[v] up to FirstOut[v+1]
	Head     []int32     // per arc
	Weight   [][]float64 // per measure, per arc: finite whole units, not negative
}

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return len(g.FirstOut) - 1 }

// Arcs returns the number of arcs.
func (g *Graph) Arcs() int { return len(g.Head) }

// Legs list, for each zone, the vertices at which its paths may start or end
// and what each choice adds. A zone off the network has none.
type Legs struct {
	First  []int32     // the legs of zone z are First[z] up to First[z+1]
	Vertex []int32     // per leg
	Weight [][]float64 // per measure, per leg: as for arcs
}

// Ends join zones to a [Graph]. The cell between two different zones is the
// least of a leg out, a path of no or more arcs, and a leg in.
type Ends struct {
	Out, In Legs
}

// Zones returns the number of zones.
func (e *Ends) Zones() int { return len(e.Out.First) - 1 }

// A Path is the way behind a cell.
type Path struct {
	Out    int32     // index into Ends.Out; -1 from a zone to itself, or with no path
	Arcs   []int32   // in order
	In     int32     // index into Ends.In; -1 like Out
	Values []float64 // per measure, as in a Block
}
