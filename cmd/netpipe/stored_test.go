package main

import (
	"os"
	"testing"
)

func TestFormatVersion1Opens(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/v1")); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{
		"netpipe matrix prepared | cmp - want.csv",
		"netpipe matrix prepared -z others.csv | cmp - want_others.csv",
		"netpipe merge parts | cmp - want.csv",
		"netpipe run job.toml | cmp - want.csv",
		"netpipe run job.toml -o today.parquet",
		"netpipe diff matrix.parquet today.parquet --fail-above 0 --summary s.json; grep '\"pairs\": 13' s.json; grep '\"rows\": 0' s.json",
		"netpipe diff today.parquet matrix.arrow --fail-above 0 --strict",
	} {
		shell(t, folder, line)
	}
}
