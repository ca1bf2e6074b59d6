package pipeline

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// At equilibrium every trip takes a cheapest path, so the trips times the skim
// of the published link costs must give the published total.
func TestEquilibriumTotals(t *testing.T) {
	data := os.Getenv("NETPIPE_DATA")
	if data == "" {
		t.Skip("NETPIPE_DATA is not set")
	}
	for _, c := range []struct {
		name         string
		zones        int
		block        bool
		want, within float64
	}{
		{"SiouxFalls", 24, false, 7480225.344921, 1e-5},
		{"Anaheim", 38, true, 1419913.851059, 1e-5},
		{"Anaheim", 38, false, 1311167.46, 0.005}, // wrong for the model, whose paths may not cross its zones
	} {
		stem := filepath.Join(data, "tntp", c.name, c.name)
		trips, zones := readTrips(t, stem+"_trips.tntp"), "id\n"
		for zone := range c.zones {
			zones += fmt.Sprintln(zone + 1)
		}
		for _, engine := range []string{"dijkstra", "sweep"} {
			total := 0.0
			o := Options{Network: stem + "_flow.tntp", Cost: "Cost", Zones: "-", Stdin: strings.NewReader(zones), BlockZones: &c.block, Engine: engine}
			_, err := Rows(t.Context(), o, func(row Row) error {
				total += trips[[2]string{row.Origin, row.Destination}] * row.Values[0]
				return nil
			})
			if err != nil || math.Abs(total-c.want) > c.within {
				t.Errorf("%s, %s: got %.6f, %v; want %.6f", c.name, engine, total, err, c.want)
			}
		}
	}
}

func readTrips(t *testing.T, path string) map[[2]string]float64 {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	trips, cell := map[[2]string]float64{}, regexp.MustCompile(`(\d+)\s*:\s*([\d.]+)`)
	for _, part := range strings.Split(string(text), "Origin")[1:] {
		for _, match := range cell.FindAllStringSubmatch(part, -1) {
			trips[[2]string{strings.Fields(part)[0], match[1]}], _ = strconv.ParseFloat(match[2], 64)
		}
	}
	return trips
}
