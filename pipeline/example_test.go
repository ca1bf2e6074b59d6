package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"netpipe/pipeline"
)

func ExampleRows() {
	options := pipeline.Options{
		Network:  "-", // or a path, in any format
		Stdin:    strings.NewReader("from,to,time,km\nA,B,0.1,3\nB,C,0.2,4\n"),
		AllNodes: true,
		Skims:    []string{"km"},
	}
	_, err := pipeline.Rows(context.Background(), options, func(row pipeline.Row) error {
		fmt.Println(row.Origin, row.Destination, row.Values)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// A A [0 0]
	// A B [0.1 3]
	// A C [0.3 7]
	// B A [+Inf +Inf]
	// B B [0 0]
	// B C [0.2 4]
	// C A [+Inf +Inf]
	// C B [+Inf +Inf]
	// C C [0 0]
}
