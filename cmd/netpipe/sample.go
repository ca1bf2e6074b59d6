package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"netpipe/network"
	"netpipe/samples"
	"netpipe/schemas"
)

func sampleCommand() *command {
	return &command{
		name: "sample", args: "DIR",
		summary:  "Write the sample networks",
		about:    "They are a synthetic town and a synthetic bus network, described in DIR/README.md. The examples in the help pages expect them in a folder named samples.",
		examples: []string{"netpipe sample tryout"},
		run: func(in *invocation) (*schemas.Summary, error) {
			folder := in.args[0]
			if err := refuseToOverwrite(folder); err != nil {
				return nil, err
			}
			text := fmt.Sprintf("the samples into %s; now try\nnetpipe matrix %[1]s/town/streets.geojson -z %[1]s/town/zones.geojson", folder)
			if err := os.CopyFS(folder, samples.Files); err != nil {
				return nil, err
			}
			return &schemas.Summary{Facts: []schemas.Fact{{Name: "wrote", Text: text}}}, nil
		},
	}
}

// refuseToOverwrite fails if any of the samples is already in the folder, where it may have been edited.
func refuseToOverwrite(folder string) error {
	return fs.WalkDir(samples.Files, ".", func(name string, entry fs.DirEntry, err error) error {
		if _, statErr := fs.Stat(os.DirFS(folder), name); statErr == nil && !entry.IsDir() {
			err = errors.Join(err, &network.Error{File: folder, Problem: name + " is already there", Remedy: "name a new folder"})
		}
		return err
	})
}
