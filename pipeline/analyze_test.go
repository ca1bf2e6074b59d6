package pipeline_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"netpipe/pipeline"
	"netpipe/schemas"
)

// writeRows writes a CSV file of so many rows, and returns its path.
func writeRows(t testing.TB, header string, rows int, row func(i int) string) string {
	t.Helper()
	lines := []string{header}
	for i := range rows {
		lines = append(lines, row(i))
	}
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// The matrix searches a graph of states, and shares no method with the Boolean products.
func TestTransfersAgreeWithMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 120 {
		const nodes = 9
		o := pipeline.Options{Route: "line", Units: "m", Direction: []string{"forward", "both"}[i%2], BlockZones: new(i%5 == 0)}
		o.Network = writeRows(t, "from,to,line", 2*nodes, func(link int) string {
			to := link + 1 // a ring, so that there is a main component to snap to
			if link >= nodes {
				to += rng.IntN(nodes - 1)
			}
			return fmt.Sprintf("%d,%d,%s", link%nodes, to%nodes, []string{"", "a", "b", "c", "d"}[rng.IntN(5)])
		})
		o.Nodes = writeRows(t, "id,x,y", nodes, func(node int) string { return fmt.Sprintf("%d,%d,%d", node, 500+rng.IntN(500), 500+rng.IntN(500)) })
		if i%3 == 0 {
			o.Zones = writeRows(t, "id,node", 6, func(zone int) string { return fmt.Sprintf("%d,%d", zone, rng.IntN(nodes)) })
		} else {
			o.Zones = writeRows(t, "id,x,y", 20, func(zone int) string {
				return fmt.Sprintf("%d,%d,%d", zone, 500+100*rng.IntN(5), 500+100*rng.IntN(5))
			})
		}
		var got, want strings.Builder
		o.Stdout = &got
		if _, err := pipeline.Transfers(t.Context(), pipeline.TransfersOptions{Options: o}); err != nil {
			t.Fatal(err)
		}
		o.Stdout, o.Cost = &want, "transfers"
		if _, err := pipeline.Matrix(t.Context(), o); err != nil {
			t.Fatal(err)
		}
		if got.String() != want.String() {
			t.Fatalf("network %d: got\n%s\nwant\n%s", i, &got, &want)
		}
	}
}

// BenchmarkAnalyses times each analysis from its files to its table, at the size that it is meant to handle.
func BenchmarkAnalyses(b *testing.B) {
	ctx := b.Context()
	run := func(name, folder, network string, analysis func(pipeline.Options) (*schemas.Summary, error)) {
		b.Run(name, func(b *testing.B) {
			if folder != "" && os.Getenv(folder) == "" {
				b.Skip(folder, "is not set")
			}
			o := pipeline.Options{Network: filepath.Join(os.Getenv(folder), network), Stdout: io.Discard, Format: "parquet"}
			for b.Loop() {
				if _, err := analysis(o); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	stations := func(first, count int) string {
		return writeRows(b, "id,minutes", count, func(i int) string { return fmt.Sprintf("%d,%d", first+i, i*7%60) })
	}
	triangles := writeRows(b, "from,to,cost", 30, func(i int) string { return fmt.Sprintf("%d,%d,1", i, i/3*3+(i+1)%3) })
	vehicles, jobs, chargers := stations(1, 5000), stations(5001, 5000), stations(1, 3000)

	run("transfers", "NETPIPE_DATA", "gtfs/porto-alegre-eptc/poa_eptc.zip", func(o pipeline.Options) (*schemas.Summary, error) {
		return pipeline.Transfers(ctx, pipeline.TransfersOptions{Options: o})
	})
	run("spacing", "", triangles, func(o pipeline.Options) (*schemas.Summary, error) {
		o.AllNodes = true
		return pipeline.Spacing(ctx, pipeline.SpacingOptions{Options: o, Apart: new(2.0)})
	})
	run("match", "NETPIPE_WORKLOADS", "sydney/links.csv", func(o pipeline.Options) (*schemas.Summary, error) {
		o.Origins, o.Destinations, o.MaxCost = vehicles, jobs, new(100.0)
		return pipeline.Match(ctx, pipeline.MatchOptions{Options: o})
	})
	run("relay", "NETPIPE_WORKLOADS", "sydney/links.csv", func(o pipeline.Options) (*schemas.Summary, error) {
		o.Zones = chargers
		return pipeline.Relay(ctx, pipeline.RelayOptions{Options: o, Range: new(100.0), Dwell: "minutes"})
	})
	run("backbone", "NETPIPE_WORKLOADS", "florida/links.csv", func(o pipeline.Options) (*schemas.Summary, error) {
		return pipeline.Backbone(ctx, o)
	})
	run("trees", "", "../samples/bus/links.csv", func(o pipeline.Options) (*schemas.Summary, error) {
		return pipeline.Trees(ctx, pipeline.TreesOptions{Options: o})
	})
	run("fingerprint", "NETPIPE_WORKLOADS", "sydney/links.csv", func(o pipeline.Options) (*schemas.Summary, error) {
		return pipeline.Fingerprint(ctx, pipeline.FingerprintOptions{Options: o, Shape: true})
	})
}
