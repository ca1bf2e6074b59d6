package shortest

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"netpipe/internal/graphtest"
	"netpipe/network"
)

func findPaths(t *testing.T, g *network.Graph, ends *network.Ends, origins, destinations []int32) (paths []network.Path) {
	err := Paths(t.Context(), g, ends, origins, destinations, func(pair int, p network.Path) error {
		if pair != len(paths) {
			t.Fatalf("got pair %d, want %d", pair, len(paths))
		}
		paths = append(paths, p)
		return nil
	})
	if err != nil || len(paths) != len(origins) {
		t.Fatalf("got %d paths of %d, and %v", len(paths), len(origins), err)
	}
	return paths
}

// follow sums a path's weights, or returns nil if it does not lead from one zone to the other.
func follow(g *network.Graph, ends *network.Ends, from, to int32, p network.Path) []float64 {
	owns := func(first []int32, owner, item int32) bool { return first[owner] <= item && item < first[owner+1] }
	if !owns(ends.Out.First, from, p.Out) || !owns(ends.In.First, to, p.In) {
		return nil
	}
	v, sum := ends.Out.Vertex[p.Out], plus(make([]float64, len(g.Weight)), ends.Out.Weight, p.Out)
	for _, arc := range p.Arcs {
		if !owns(g.FirstOut, v, arc) {
			return nil
		}
		v, sum = g.Head[arc], plus(sum, g.Weight, arc)
	}
	if v != ends.In.Vertex[p.In] {
		return nil
	}
	return plus(sum, ends.In.Weight, p.In)
}

func TestPaths(t *testing.T) {
	for seed := range 300 {
		r, g, ends := randomNetwork(seed)
		origins, destinations := graphtest.Draw(r, 20, ends.Zones()), graphtest.Draw(r, 20, ends.Zones())
		for i, p := range findPaths(t, g, ends, origins, destinations) {
			from, to := origins[i], destinations[i]
			want := naiveLabels(g, ends, from)[to]
			if !slices.Equal(p.Values, naiveValues(g, want)) {
				t.Fatalf("seed %d, pair %d: got %v, want %v units", seed, i, p.Values, want)
			}
			if from == to || want == nil {
				if p.Out != -1 || p.In != -1 || p.Arcs != nil {
					t.Fatalf("seed %d, pair %d: got the way %v, want none", seed, i, p)
				}
			} else if got := follow(g, ends, from, to, p); !slices.Equal(got, want) {
				t.Fatalf("seed %d, pair %d: the way sums to %v, want %v", seed, i, got, want)
			}
			if alone := findPaths(t, g, ends, origins[i:i+1], destinations[i:i+1])[0]; !reflect.DeepEqual(p, alone) {
				t.Fatalf("seed %d, pair %d: got %v among others, but %v alone", seed, i, p, alone)
			}
		}
	}
}

func TestPathsOfManyPairs(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	g := graphtest.Grid(3, func() []float64 { return []float64{1} })
	origins, destinations := graphtest.Draw(r, pathWindow+50, 9), graphtest.Draw(r, pathWindow+50, 9)
	for i, p := range findPaths(t, g, everyVertex(g), origins, destinations) {
		across, along := origins[i]%3-destinations[i]%3, origins[i]/3-destinations[i]/3
		if want := max(across, -across) + max(along, -along); len(p.Arcs) != int(want) {
			t.Fatalf("pair %d: got %d arcs, want %d", i, len(p.Arcs), want)
		}
	}
	stop, calls := errors.New("stop"), 0
	err := Paths(t.Context(), g, everyVertex(g), origins, destinations, func(int, network.Path) error { calls++; return stop })
	if err != stop || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
	if err := Paths(t.Context(), g, everyVertex(g), []int32{9}, []int32{0}, nil); err == nil {
		t.Error("a zone out of range passed")
	}
}
