package main

import (
	"netpipe/pipeline"
	"netpipe/schemas"
)

func checkCommand() *command {
	return &command{
		name: "check", args: "NETWORK",
		summary:  "Say what was understood of a network, and what is wrong with it",
		examples: []string{"netpipe check samples/town/streets.geojson -z samples/town/zones.geojson -o findings.geojson"},
		flags: describe(shared(networkFlags+"cost turns u-turns route "+systemFlags+"output format raw-text report "+runFlags),
			"output", "FILE", "write the findings to a .geojson or .csv file"),
		run: func(in *invocation) (*schemas.Summary, error) { return pipeline.Check(in.ctx, in.options) },
	}
}
