// Package components finds the connected parts of graphs.
package components

// Strong numbers the strongly connected components of a graph in which the arcs
// out of v lead to head[firstOut[v]:firstOut[v+1]]. No arc leads to a component
// with a higher number than its own.
//
// It is Tarjan's algorithm (1972) with an explicit stack, and takes linear time.
func Strong(firstOut, head []int32) (component []int32, count int) {
	n := max(len(firstOut)-1, 0)
	component = make([]int32, n)
	for v := range component {
		component[v] = -1
	}
	type frame struct{ vertex, arc, low int32 }
	var (
		order   = make([]int32, n) // from 1, as discovered
		path    []frame
		waiting []int32 // discovered, but in no component yet
		seen    int32
	)
	discover := func(v int32) {
		seen++
		order[v] = seen
		path = append(path, frame{v, firstOut[v], seen})
		waiting = append(waiting, v)
	}
	for root := range int32(n) {
		if order[root] == 0 {
			discover(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.arc < firstOut[top.vertex+1] {
				w := head[top.arc]
				top.arc++
				if order[w] == 0 {
					discover(w)
				} else if component[w] < 0 {
					top.low = min(top.low, order[w])
				}
				continue
			}
			path = path[:len(path)-1]
			if top.low < order[top.vertex] {
				path[len(path)-1].low = min(path[len(path)-1].low, top.low)
				continue
			}
			for component[top.vertex] < 0 {
				component[waiting[len(waiting)-1]] = int32(count)
				waiting = waiting[:len(waiting)-1]
			}
			count++
		}
	}
	return component, count
}

// Sets are disjoint sets of the numbers from 0, which can be merged.
type Sets struct {
	parent []int32 // for a set's representative, minus the size of the set
}

// NewSets returns n sets of one member each.
func NewSets(n int) *Sets {
	s := &Sets{make([]int32, n)}
	for i := range s.parent {
		s.parent[i] = -1
	}
	return s
}

// Find returns the member that represents x's set.
func (s *Sets) Find(x int32) int32 {
	root := x
	for s.parent[root] >= 0 {
		root = s.parent[root]
	}
	for x != root {
		x, s.parent[x] = s.parent[x], root
	}
	return root
}

// Union merges the sets of a and b, and reports whether they were apart.
func (s *Sets) Union(a, b int32) bool {
	a, b = s.Find(a), s.Find(b)
	if a == b {
		return false
	}
	if s.parent[a] > s.parent[b] {
		a, b = b, a
	}
	s.parent[a] += s.parent[b]
	s.parent[b] = a
	return true
}
