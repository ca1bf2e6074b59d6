package transfers

import (
	"cmp"
	"slices"

	"netpipe/analyze/internal/bitset"
)

// A system is a network arranged for searching. Its places are the nodes that
// the Boolean matrices need: those on a route, and the destinations.
type system struct {
	Network
	rides, walks [][]Link // per node, the links out; rides are in order of route
	blocked      []bool   // per node
	place        []int32  // per node, or -1
	node         []int32  // per place
}

func newSystem(net Network, destinations []int32) *system {
	s := &system{
		Network: net, rides: make([][]Link, net.Nodes), walks: make([][]Link, net.Nodes),
		blocked: make([]bool, net.Nodes), place: slices.Repeat([]int32{-1}, net.Nodes),
	}
	for _, node := range net.Blocked {
		s.blocked[node] = true
	}
	// Places are numbered route by route, which gathers a column's ones into few words.
	links := slices.Clone(net.Links)
	slices.SortStableFunc(links, func(a, b Link) int { return cmp.Compare(uint32(a.Route), uint32(b.Route)) })
	for _, l := range links {
		if l.Route == Walk && !s.inner(l.From) {
			s.walks[l.From] = append(s.walks[l.From], l)
			continue
		}
		s.rides[l.From] = append(s.rides[l.From], l)
		s.addPlace(l.From)
		s.addPlace(l.To)
	}
	for _, node := range destinations {
		s.addPlace(node)
	}
	return s
}

func (s *system) inner(node int32) bool { return s.Inner != nil && s.Inner[node] }

func (s *system) addPlace(node int32) {
	if node >= 0 && s.place[node] < 0 && !s.inner(node) {
		s.place[node] = int32(len(s.node))
		s.node = append(s.node, node)
	}
}

// A visit is a set of nodes that remembers their order, and is quick to empty.
type visit struct {
	nodes []int32
	has   bitset.Set
}

func (v *visit) add(node int32) {
	if !v.has.Has(int(node)) {
		v.has.Add(int(node))
		v.nodes = append(v.nodes, node)
	}
}

func (v *visit) reset() {
	for _, node := range v.nodes {
		v.has.Remove(int(node))
	}
	v.nodes = v.nodes[:0]
}

// A traveller searches a system from one node at a time.
type traveller struct {
	*system
	aboard, afoot visit
}

func (s *system) newTraveller() *traveller {
	return &traveller{s, visit{has: bitset.New(s.Nodes)}, visit{has: bitset.New(s.Nodes)}}
}

// walkFrom adds to places those that a walk from start reaches, start included.
func (t *traveller) walkFrom(start int32, places bitset.Set) {
	t.afoot.add(start)
	t.walk(start, places)
}

// rideFrom adds to places those reached by one ride from start and a walk.
func (t *traveller) rideFrom(start int32, places bitset.Set) {
	for i, l := range t.rides[start] {
		if i == 0 || l.Route != t.rides[start][i-1].Route {
			t.ride(start, l.Route)
		}
	}
	t.walk(-1, places)
}

// ride follows a route from start, and sets down a walker wherever it may.
func (t *traveller) ride(start, route int32) {
	t.follow(start, route)
	for i := 0; i < len(t.aboard.nodes); i++ {
		node := t.aboard.nodes[i]
		if !t.inner(node) {
			t.afoot.add(node)
		}
		if !t.blocked[node] {
			t.follow(node, route)
		}
	}
	t.aboard.reset()
}

func (t *traveller) follow(node, route int32) {
	for _, l := range t.rides[node] {
		switch l.Route {
		case route:
			t.aboard.add(l.To)
		case Walk:
			t.afoot.add(l.To)
		}
	}
}

// walk moves the walkers on, adds the places that they reach, and forgets them.
// Of the blocked nodes only the journey's origin may be left.
func (t *traveller) walk(origin int32, places bitset.Set) {
	walkers := len(t.afoot.nodes)
	for i := 0; i < len(t.afoot.nodes); i++ {
		node := t.afoot.nodes[i]
		if t.place[node] >= 0 {
			places.Add(int(t.place[node]))
		}
		if (i < walkers || !t.ShortWalks) && (node == origin || !t.blocked[node]) {
			for _, l := range t.walks[node] {
				t.afoot.add(l.To)
			}
		}
	}
	t.afoot.reset()
}
