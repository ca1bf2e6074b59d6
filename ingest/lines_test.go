package ingest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"netpipe/network"
)

// wktTable makes a table of rows such as `1,2,(0 0,1 0)`, in which ( starts a line.
func wktTable(header string, rows ...string) string {
	text := header + "WKT\n"
	for _, row := range rows {
		cells, line, _ := strings.Cut(row, "(")
		kind := "LINESTRING"
		if strings.HasPrefix(line, "(") {
			kind = "MULTILINESTRING"
		}
		text += fmt.Sprintf("%s\"%s (%s\"\n", cells, kind, line)
	}
	return text
}

func TestJoins(t *testing.T) {
	cross := wktTable("", "(0 0,100 0,400 0)", "(100 -100,100 0,100 0,100 100)", "(50 100,50 -50)")
	for name, c := range map[string]struct {
		text       string
		o          Options
		want, note string
	}{
		"vertices":   {cross, Options{}, "1>5*0.25 5>7*0.75 4>5*0.5 5>6*0.5 3>2", "share a vertex"},
		"ends":       {cross, Options{Join: "ends"}, "1>6 4>5 3>2", ""},
		"parts":      {wktTable("", "((0 0,10 0),(20 0,50 0))"), Options{}, "1>2*0.25 3>4*0.75", ""},
		"gap":        {wktTable("", "(0 0,10 0)", "(10.5 0,20 0)"), Options{}, "1>2 3>4", ""},
		"tolerance":  {wktTable("", "(0 0,10 0)", "(10.5 0,20 0)"), Options{Tolerance: 1}, "1>2 2>3", "closed by --tolerance 1: 1"},
		"short link": {wktTable("", "(0 0,10 0)", "(10 0,10.5 0)", "(10.5 0,20 0)"), Options{Tolerance: 1}, "1>2 2>3 3>4", ""},
		"undershoot": {wktTable("", "(0 0,10 0,10.5 0,20 0)", "(10 0.2,10 9)"), Options{Tolerance: 1}, "1>2*0.5 2>4*0.5 2>3", ""},
		"T":          {wktTable("", "(0 0,20 0)", "(5 0.2,5 9)"), Options{Tolerance: 1}, "1>2*0.25 2>4*0.75 2>3", "closed by --tolerance 1: 1"},
		"touch":      {wktTable("", "(20 0,0 0)", "(5 0,5 9)", "(10 -0.5,10 9)"), Options{Tolerance: 1}, "6>4*0.5 4>2*0.25 2>1*0.25 2>3 4>5", "closed by --tolerance 1: 2"},
		"T of ends":  {wktTable("", "(0 0,20 0)", "(5 0.2,5 9)"), Options{Tolerance: 1, Join: "ends"}, "1>4 2>3", ""},
		"bridge":     {wktTable("", "(0 0,20 0)", "(5 -2,5 9)"), Options{Tolerance: 1}, "1>4 2>3", ""},
		"ring":       {wktTable("", "(0 0,10 0,10 10,0 0.5)"), Options{Tolerance: 1}, "1>1", ""},
		"ids rule":   {wktTable("a,b,", "1,2,(0 0,9 0)", "2,3,(9 0,9 9)", "2,4,(50 0,60 0)"), Options{}, "1>2 2>3 2>4", "line 4 ends 41 m from its node 2"},
		"no id":      {wktTable("a,b,", "1,2,(0 0,9 0)", ",,(9 0,9 9)"), Options{}, "1>2 2>3", "without a node id take the node at their coordinates: 2"},
		"no text id": {wktTable("a,b,", "x,y,(0 0,9 0)", "y,,(9 0,9 9)"), Options{}, "x>y y>@9_9", "new node"},
		"blank ids":  {wktTable("a,b,", ",,(0 0,9 0)"), Options{}, "1>2", "no node ids"},
		"reversed":   {wktTable("a,b,", "1,2,(0 0,9 0)", "2,1,(0 0,9 0)", "1,2,(0 0,9 0)"), Options{}, "1>2 2>1 1>2", "turned round: 1"},
		"strays":     {wktTable("k,", "a,(0 0,9 0)") + "b,POINT (1 1)\nc,\n", Options{}, "1>2", "stray points are left out: 1"},
	} {
		t.Run(name, func(t *testing.T) {
			r := readerOn(t, "roads.csv", c.text)
			c.o.Units = "m"
			net, err := r.Network(t.Context(), "roads.csv", c.o)
			if err != nil {
				t.Fatal(err)
			}
			if got := linksOf(net, ""); got != c.want || !net.Lines {
				t.Errorf("got %s, want %s", got, c.want)
			}
			wantNote(t, r, c.note)
		})
	}
}

func TestPartsMakeOneLink(t *testing.T) {
	r := readerOn(t, "roads.csv", wktTable("a,b,", "1,2,((1 0,2 0),(4 0,3 0),(0 0,1 0),(2 0,3 0))"))
	net, err := r.Network(t.Context(), "roads.csv", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(net.Shapes, net.Findings); got != "[[[0 0] [1 0] [2 0] [3 0] [4 0]]] []" {
		t.Error(got)
	}
}

func TestRowOrderChangesNoNode(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		var rows []string
		for range 12 {
			n := func() int { return random.IntN(6) }
			rows = append(rows, fmt.Sprintf("%s,%d,(%d %d,%d %d,%d 7)", []string{"", "1", "2"}[n()/2], n(), n(), n(), n(), n(), n()))
		}
		o := []Options{{}, {Join: "vertices"}, {Join: "vertices", Tolerance: 1}, {Join: "ends", Tolerance: 1.5}}[trial%4]
		o.Units = "m"
		read := func() string {
			net, err := (&Reader{Stdin: strings.NewReader(wktTable("a,b,", rows...))}).Network(t.Context(), "-", o)
			if err != nil {
				t.Fatal(err)
			}
			return fmt.Sprint(slices.Sorted(strings.FieldsSeq(linksOf(net, ""))), net.Points)
		}
		before := read()
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		if after := read(); after != before {
			t.Fatalf("%+v:\n%s\n%s", o, before, after)
		}
	}
}

func TestUnits(t *testing.T) {
	layer := func(name, coordinates string) string {
		return fmt.Sprintf(`{"type":"FeatureCollection","crs":{"properties":{"name":%q}},"features":[
			{"type":"Feature","geometry":{"type":"LineString","coordinates":%s}}]}`, name, coordinates)
	}
	const small, large = "[[4,52],[5,52]]", "[[400000,520000],[400100,520000]]"
	for _, c := range []struct {
		text, flag string
		want       network.Units
	}{
		{layer("", small), "", network.Degrees},
		{layer("", large), "", network.UnknownUnits},
		{layer("", small), "ft", network.Feet},
		{layer("urn:ogc:def:crs:EPSG::2263", small), "", network.SurveyFeet},
		{layer("EPSG:3857", large), "m", network.Mercator},
		{layer("EPSG:4326", large), "m", network.Metres},
		{layer("Local grid", small), "", network.UnknownUnits},
		{"geom\n\"SRID=27700;LINESTRING(0 0,1 1)\"\n", "", network.Metres},
	} {
		net, err := (&Reader{Stdin: strings.NewReader(c.text)}).Network(t.Context(), "-", Options{Units: c.flag})
		if err != nil || net.CRS.Units != c.want {
			t.Errorf("%s with %q: %+v, %v; want %q", c.text, c.flag, net, err, c.want)
		}
	}
	_, err := (&Reader{Stdin: strings.NewReader(layer("EPSG:4326", "[[45,-123],[45,-122]]"))}).Network(t.Context(), "-", Options{})
	wantRefusal(t, err, "swap|--units")
}
