package shortest_test

import (
	"context"
	"fmt"

	"netpipe/decompose"
	"netpipe/network"
	"netpipe/shortest"
)

func ExampleMatrix() {
	// A one-way street, 0 to 1 to 2, timed in tenths, with a zone at each end.
	g := &network.Graph{
		Measures: []network.Measure{{Name: "time", Decimals: 1}},
		FirstOut: []int32{0, 1, 2, 2},
		Head:     []int32{1, 2},
		Weight:   [][]float64{{1, 2}},
	}
	legs := network.Legs{First: []int32{0, 1, 2}, Vertex: []int32{0, 2}, Weight: [][]float64{{0, 0}}}
	q := shortest.Query{Origins: []int32{0, 1}, Destinations: []int32{0, 1}}
	show := func(b *network.Block) func() error {
		return func() error {
			_, err := fmt.Println(b.Values[0])
			return err
		}
	}
	stats, err := shortest.Matrix(context.Background(), decompose.New(g), &network.Ends{Out: legs, In: legs}, q, show)
	fmt.Println(stats.Unreachable, err)
	// Output:
	// [0 0.3 +Inf 0]
	// 1 <nil>
}
