package model_test

import (
	"fmt"
	"log"

	"netpipe/model"
	"netpipe/network"
)

func ExampleBuild() {
	net := &network.Network{
		Nodes: network.IDs{Texts: []string{"A", "B", "C"}},
		From:  []int32{0, 1},
		To:    []int32{1, 2},
		Table: &network.Table{
			Rows:    2,
			Names:   []string{"km", "speed", "oneway"},
			Columns: []network.Column{network.Numbers{2, 1}, network.Texts{"60", ""}, network.Texts{"no", "yes"}},
		},
	}
	m, err := model.Build(net, nil, model.Options{Cost: "minutes = km / (speed ?? 20) * 60"}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", m.LinkCosts())
	// Output: {Name:minutes Forward:[2 3] Backward:[2 +Inf]}
}
