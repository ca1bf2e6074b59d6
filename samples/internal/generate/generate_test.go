package main

import (
	"runtime"
	"testing"

	"netpipe/samples"
)

func TestSamplesAreCurrent(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("fused multiply-adds may round a last digit differently")
	}
	for name, want := range files() {
		got, err := samples.Files.ReadFile(name)
		if err != nil || string(got) != want {
			t.Errorf("%s differs from its generator (%v): run go generate ./samples", name, err)
		}
	}
}
