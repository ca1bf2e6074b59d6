package ingest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const tntpMetadata = "<NUMBER OF ZONES> 3\t\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n"

func TestTNTP(t *testing.T) {
	for name, rows := range map[string]string{
		"tabs":      "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;\n\t1\t4\t9\t1\t1.5\t;\n\t4\t2\t9\t1\tinf\t;\n",
		"old names": "~ \tInit node \tTerm node \tCapacity \tLength (ft)\tFree Flow Time (min)\t;\r\n\t1\t4\t\t1\t1.5\t;\r\n\t4\t2\t9\t1\tinf\t\r\n",
		"spaces":    "~ Init node Term node Capacity Length Free Flow Time ;\n 1 4  9 1 1.5 ;\n~ a remark\n 4 2 9 1 inf;\n",
		"no header": "1 4 9 1 1.5\n4 2 9 1 inf\n",
	} {
		t.Run(name, func(t *testing.T) {
			r := readerOn(t, "Town_net.tntp", tntpMetadata+rows, "town_node.tntp", "1 500 0\n2 600 0\n3 700 0\n4 800 0\n")
			net, err := r.Network(t.Context(), "Town_net.tntp", Options{})
			if err != nil {
				t.Fatal(err)
			}
			got := fmt.Sprintln(linksOf(net, net.Cost), net.Nodes.Ints, net.Zones.IDs.Ints, net.Blocked, net.Points[3], len(r.Sources()))
			if got != "1>4=1.5 4>2=+Inf [1 2 3 4] [1 2 3] [0 1] [800 0] 2\n" {
				t.Error(got)
			}
		})
	}
}

func TestTNTPOddities(t *testing.T) {
	r := readerOn(t, "far.tntp", tntpMetadata+"70 80 9 1 1\n", "short.tntp", tntpMetadata+"1 2 9 1 1\n2 3 9 1\n",
		"trips.tntp", tntpMetadata+"Origin \t1\n 2 : 5.0;\n", "flow.tntp", "From \tTo \tVolume \tCost \n1 \t2 \t7 \t0.5 \n")
	if net, err := r.Network(t.Context(), "far.tntp", Options{}); err != nil || net.Zones != nil {
		t.Errorf("zones that are not nodes 1 to N: %+v, %v", net, err)
	}
	wantNote(t, r, "not nodes 1 to 3")
	wantNote(t, r, "declares 2 links but has 1")
	if net, err := r.Network(t.Context(), "flow.tntp", Options{}); err != nil || linksOf(net, "cost") != "1>2=0.5" {
		t.Errorf("flows: %+v, %v", net, err)
	}
	_, err := r.Network(t.Context(), "short.tntp", Options{})
	wantRefusal(t, err, "line 7|4 fields")
	_, err = r.Network(t.Context(), "trips.tntp", Options{})
	wantRefusal(t, err, "trips")
}

func TestPublishedTextNetworks(t *testing.T) {
	data := os.Getenv("NETPIPE_DATA")
	if data == "" {
		t.Skip("NETPIPE_DATA is not set")
	}
	for path, links := range map[string]int{
		"tntp/Anaheim/Anaheim_net.tntp": 914, "tntp/Anaheim/anaheim.geojson": 914, "tntp/Anaheim/Anaheim_flow.tntp": 914,
		"tntp/Austin/Austin_net.tntp": 18961, "tntp/GoldCoast/Goldcoast_network_2016_01.tntp": 11140,
		"tntp/Munich/munich_net.tntp": 1872, "tntp/Philadelphia/Philadelphia_net.tntp": 40003,
		"tntp/Sydney/Sydney_net.tntp": 75379, "tntp/chicago-regional/ChicagoRegional_net.tntp": 39018,
	} {
		net, err := new(Reader).Network(t.Context(), filepath.Join(data, path), Options{})
		if err != nil {
			t.Error(err)
		} else if placed := !strings.Contains(path, "flow") && !strings.Contains(path, "Austin") && !strings.Contains(path, "Munich"); net.Links() != links || placed != (net.Points != nil) {
			t.Errorf("%s: %d links and %d points, want %d links", path, net.Links(), len(net.Points), links)
		}
	}
}
