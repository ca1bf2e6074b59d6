//go:build interop

package ingest_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"netpipe/ingest"
	"netpipe/network"
	"netpipe/pipeline"
)

// routino returns the course of Routino's shortest route by car, with no liking for any class of road, or nil.
func routino(t *testing.T, folder string, from, to orb.Point) (course orb.LineString) {
	args := []string{"--dir=" + folder, "--profiles=/usr/share/routino/profiles.xml", "--translations=/usr/share/routino/translations.xml",
		"--transport=motorcar", "--shortest", "--exact-nodes-only", "--quiet", "--output-text-all", "--output-stdout",
		fmt.Sprint("--lon1=", from[0]), fmt.Sprint("--lat1=", from[1]), fmt.Sprint("--lon2=", to[0]), fmt.Sprint("--lat2=", to[1])}
	for class := range strings.FieldsSeq("motorway trunk primary secondary tertiary unclassified residential service") {
		args = append(args, "--highway-"+class+"=100")
	}
	args = append(args, "--property-paved=50", "--property-multilane=50", "--property-footroute=50", "--property-bicycleroute=50")
	out, err := exec.Command("routino-router", args...).CombinedOutput()
	if err != nil && !strings.Contains(string(out), "Cannot find") {
		t.Fatalf("routino-router: %v\n%s", err, out)
	}
	for line := range strings.Lines(string(out)) {
		var p orb.Point
		if _, err := fmt.Sscan(line, &p[1], &p[0]); err == nil {
			course = append(course, p)
		}
	}
	return course
}

// TestCarDistancesAgainstRoutino measures Routino's routes on the ellipsoid, so
// that only the choice of route can differ. With -v it lists those that are longer.
func TestCarDistancesAgainstRoutino(t *testing.T) {
	data := os.Getenv("NETPIPE_DATA")
	if data == "" {
		t.Skip("NETPIPE_DATA is not set")
	}
	extract, folder := filepath.Join(data, "osm/krems/krems.osm.gz"), t.TempDir()
	if out, err := exec.Command("planetsplitter", "--dir="+folder, "--tagging=/usr/share/routino/tagging.xml", "--prune-none", extract).CombinedOutput(); err != nil {
		t.Fatalf("planetsplitter: %v\n%s", err, out)
	}
	net, err := new(ingest.Reader).Network(t.Context(), extract, ingest.Options{})
	if err != nil {
		t.Fatal(err)
	}
	zones, points := "id\n", map[string]orb.Point{}
	for node := 0; node < net.Nodes.Len(); node += net.Nodes.Len() / 24 {
		zones, points[net.Nodes.Text(node)] = zones+net.Nodes.Text(node)+"\n", net.Points[node]
	}
	pairs, agreed, unreachable := 0, 0, 0
	o := pipeline.Options{Network: extract, Zones: "-", Stdin: strings.NewReader(zones), Cost: "length_m"}
	o.Where = `(access ?? "") != "destination"` // Routino closes such streets
	_, err = pipeline.Rows(t.Context(), o, func(row pipeline.Row) error {
		if row.Origin == row.Destination {
			return nil
		}
		ours, theirs := row.Values[0], math.Inf(1)
		if course := routino(t, folder, points[row.Origin], points[row.Destination]); course != nil {
			theirs = network.CRS{Units: network.Degrees}.Length(course)
		}
		switch pairs++; {
		case math.IsInf(ours, 1) && math.IsInf(theirs, 1):
			unreachable++
		case math.Abs(theirs-ours) <= 1+min(ours, theirs)/1000:
			agreed++
		case ours > theirs || math.IsInf(theirs, 1):
			t.Errorf("%s to %s: %.0f m, but %.0f m by Routino", row.Origin, row.Destination, ours, theirs)
		default:
			t.Logf("%s to %s: %.0f m, but %.0f m by Routino", row.Origin, row.Destination, ours, theirs)
		}
		return nil
	})
	t.Logf("of %d pairs, %d agree within 0.1%% and %d have no route in either", pairs, agreed, unreachable)
	if err != nil || agreed < pairs/2 || 100*(agreed+unreachable) < 97*pairs {
		t.Errorf("too few pairs agree, with error %v", err)
	}
}
