package shortest

import (
	"encoding/csv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"netpipe/decompose"
	"netpipe/internal/graphtest"
	"netpipe/network"
)

// readNumbers reads a CSV file of numbers, less its header.
func readNumbers(b *testing.B, path string) (rows [][]float64) {
	f, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer f.Close()
	records, err := csv.NewReader(f).ReadAll()
	if err != nil {
		b.Fatal(err)
	}
	for _, record := range records[1:] {
		row := make([]float64, len(record))
		for i, field := range record {
			if row[i], err = strconv.ParseFloat(field, 64); err != nil {
				b.Fatal(err)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// loadWorkload reads links.csv (from, to, time, length) and zones.csv, whose ids are small whole numbers.
func loadWorkload(b *testing.B, folder string) (*network.Graph, []int32) {
	unit := network.Measure{Decimals: 6}
	var arcs []graphtest.Arc
	var last int32
	for _, link := range readNumbers(b, filepath.Join(folder, "links.csv")) {
		a := graphtest.Arc{Tail: int32(link[0]), Head: int32(link[1]), Weight: []float64{unit.Units(link[2]), unit.Units(link[3])}}
		arcs, last = append(arcs, a), max(last, a.Tail, a.Head)
	}
	g := graphtest.Graph(int(last)+1, 2, arcs)
	g.Measures = []network.Measure{unit, unit}
	var zones []int32
	for _, zone := range readNumbers(b, filepath.Join(folder, "zones.csv")) {
		zones = append(zones, int32(zone[0]))
	}
	return g, zones
}

// eachWorkload runs a benchmark on each folder in NETPIPE_WORKLOADS.
func eachWorkload(b *testing.B, run func(b *testing.B, g *network.Graph, zones []int32)) {
	root := os.Getenv("NETPIPE_WORKLOADS")
	if root == "" {
		b.Skip("NETPIPE_WORKLOADS is not set")
	}
	folders, err := os.ReadDir(root)
	if err != nil {
		b.Fatal(err)
	}
	for _, folder := range folders {
		if folder.IsDir() {
			b.Run(folder.Name(), func(b *testing.B) {
				g, zones := loadWorkload(b, filepath.Join(root, folder.Name()))
				run(b, g, zones)
			})
		}
	}
}

func costOnly(g *network.Graph) *network.Graph {
	return &network.Graph{Measures: g.Measures[:1], FirstOut: g.FirstOut, Head: g.Head, Weight: g.Weight[:1]}
}

func mustMatrix(b *testing.B, d *decompose.Decomposition, ends *network.Ends, q Query) Stats {
	stats, err := Matrix(b.Context(), d, ends, q, discard)
	if err != nil {
		b.Fatal(err)
	}
	return stats
}

// benchmarkStages times decomposing, preparing and searching.
func benchmarkStages(b *testing.B, g *network.Graph, zones []int32, q Query) {
	ends := graphtest.At(g, zones)
	var preparing, searching float64
	for b.Loop() {
		stats := mustMatrix(b, decompose.New(g), ends, q)
		preparing, searching = preparing+stats.Preparing.Seconds(), searching+stats.Searching.Seconds()
	}
	b.ReportMetric(1e3*preparing/float64(b.N), "ms-preparing")
	b.ReportMetric(1e3*searching/float64(b.N), "ms-searching")
}

func BenchmarkMatrix(b *testing.B) {
	eachWorkload(b, func(b *testing.B, g *network.Graph, zones []int32) {
		b.Run("cost", func(b *testing.B) { benchmarkStages(b, costOnly(g), zones, everyPair(len(zones))) })
		b.Run("skim", func(b *testing.B) { benchmarkStages(b, g, zones, everyPair(len(zones))) })
	})
}

func BenchmarkAwkward(b *testing.B) {
	for name, g := range awkward(rand.New(rand.NewPCG(1, 1)), 300) {
		zones := draw(rand.New(rand.NewPCG(1, 2)), 1000, g.Vertices())
		b.Run(name, func(b *testing.B) { benchmarkStages(b, g, zones, everyPair(len(zones))) })
	}
}
