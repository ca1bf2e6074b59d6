package shortest

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"netpipe/network"
)

// pathWindow is the most pairs whose paths are held at once. Within a window,
// the pairs with one origin share a search.
const pathWindow = 1 << 14

// Paths calls yield with the cheapest path of each pair of zones, in order,
// until it fails. A path's values equal the pair's cell in a matrix with no
// intrazonal values. Among paths equal in every measure, the choice depends on
// the graph alone, not on the other pairs.
func Paths(ctx context.Context, g *network.Graph, ends *network.Ends, origins, destinations []int32, yield func(pair int, p network.Path) error) error {
	if !(&PairList{origins, destinations}).within(ends.Zones(), ends.Zones()) {
		return errNoZone
	}
	arcs, legs := arrivals(&ends.In, g.Vertices())
	tracers := sync.Pool{New: func() any { return &tracer{newPlain(g, ends, arcs), legs} }}
	for first := 0; first < len(origins); first += pathWindow {
		paths := make([]network.Path, min(pathWindow, len(origins)-first))
		groups := sameOrigin(origins[first:][:len(paths)])
		err := eachTask(ctx, len(groups), func() func(context.Context, int) error {
			return func(_ context.Context, task int) error {
				t := tracers.Get().(*tracer)
				defer tracers.Put(t)
				t.trace(origins[first+groups[task][0]], groups[task], destinations[first:], paths)
				return nil
			}
		})
		if err != nil {
			return err
		}
		for i, p := range paths {
			if err := yield(first+i, p); err != nil {
				return err
			}
		}
	}
	return nil
}

// sameOrigin gathers the pairs that share an origin.
func sameOrigin(origins []int32) (groups [][]int) {
	pairs := make([]int, len(origins))
	for i := range pairs {
		pairs[i] = i
	}
	slices.SortFunc(pairs, func(a, b int) int { return cmp.Compare(origins[a], origins[b]) })
	for i, pair := range pairs {
		if i == 0 || origins[pair] != origins[pairs[i-1]] {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], pair)
	}
	return groups
}

// A tracer reads paths back from a plain search.
type tracer struct {
	*plain
	legs []int32 // per arc of arrivals: its leg in
}

// trace sets the paths of some pairs that share an origin.
func (t *tracer) trace(origin int32, pairs []int, destinations []int32, paths []network.Path) {
	waiting := make(map[int32]bool)
	for _, pair := range pairs {
		waiting[destinations[pair]] = true
	}
	delete(waiting, origin)
	t.start(origin)
	for len(waiting) > 0 {
		zone, ok := t.nextZone()
		if !ok {
			break
		}
		delete(waiting, zone)
	}
	for _, pair := range pairs {
		paths[pair] = t.path(origin, destinations[pair])
	}
}

func (t *tracer) path(origin, destination int32) network.Path {
	p := network.Path{Out: -1, In: -1, Values: make([]float64, len(t.graph.Measures))}
	label := t.Label(t.vertex(destination))
	switch {
	case origin == destination:
		return p
	case isNull(label[0]):
		fillNull(p.Values)
		return p
	}
	p.Values = values(t.graph.Measures, label)
	via := t.Via[t.vertex(destination)]
	p.In = t.legs[via.Index]
	for via = t.Via[via.Tail]; via.Tail >= 0; via = t.Via[via.Tail] {
		p.Arcs = append(p.Arcs, via.Index)
	}
	p.Out = via.Index
	slices.Reverse(p.Arcs)
	return p
}
