package export_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"netpipe/export"
	"netpipe/internal/columnar"
	"netpipe/network"
	"netpipe/schemas"
)

var everyType = schemas.Table{Name: "test", Columns: []schemas.Column{
	{Name: "id", Type: schemas.ID, Nullable: true},
	{Name: "count", Type: schemas.Integer, Nullable: true},
	{Name: "size", Type: schemas.Number, Nullable: true},
	{Name: "name", Type: schemas.Text},
	{Name: "open", Type: schemas.Boolean},
}}

// everyTypeText is what writeEveryType writes, column by column.
var everyTypeText = [][]string{{"b", "", "a"}, {"-7", "", "9"}, {"0.5", "", ""}, {`say "hi", then`, "=1+1", ""}, {"true", "false", "true"}}

func writeEveryType(t *testing.T, o export.Options) []byte {
	var out bytes.Buffer
	table := must(export.NewTable(&out, everyType, o))
	ids := network.IDs{Texts: []string{"a", "b"}}
	if err := errors.Join(
		table.Write(export.Picked{IDs: ids, At: []int32{1, -1}}, []float64{-7, math.NaN()}, []float64{0.5, inf},
			everyTypeText[3][:2], []bool{true, false}, []orb.Geometry{orb.LineString{{1, 2}, {3, 4.5}}, nil}),
		table.Write(export.Picked{IDs: ids, At: []int32{0}}, []float64{9}, []float64{math.NaN()},
			[]string{""}, []bool{true}, []orb.Geometry{orb.Point{5, 6}}),
		table.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestTableReadsBack(t *testing.T) {
	for _, o := range variants() {
		b := writeEveryType(t, o)
		all := must(must(columnar.New("test", bytes.NewReader(b), int64(len(b)))).ReadAll())
		for i, want := range everyTypeText {
			c := &all.Columns[i]
			if got := []string{c.Text(0), c.Text(1), c.Text(2)}; all.Rows != 3 || !slices.Equal(got, want) {
				t.Errorf("%s: %s is %q, want %q", fileName("table", o), c.Name, got, want)
			}
		}
	}
}

func TestTableCSV(t *testing.T) {
	for _, raw := range []bool{false, true} {
		want, warnings := "id,count,size,name,open\nb,-7,0.5,\"say \"\"hi\"\", then\",true\n,,,'=1+1,false\na,9,,,true\n", 1
		if raw {
			want, warnings = strings.ReplaceAll(want, "'", ""), 0
		}
		var log network.Log
		if got := writeEveryType(t, export.Options{Format: export.CSV, RawText: raw, Log: &log}); string(got) != want || len(log.Notes()) != warnings {
			t.Errorf("raw %v: wrote\n%s\nand noted %v", raw, got, log.Notes())
		}
	}
}

func TestTableGeoJSON(t *testing.T) {
	got := writeEveryType(t, export.Options{Format: export.GeoJSON, CRS: "EPSG:27700"})
	want := `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:27700"}},"features":[
{"type":"Feature","properties":{"id":"b","count":-7,"size":0.5,"name":"say \"hi\", then","open":true},"geometry":{"type":"LineString","coordinates":[[1,2],[3,4.5]]}},
{"type":"Feature","properties":{"id":null,"count":null,"size":null,"name":"=1+1","open":false},"geometry":null},
{"type":"Feature","properties":{"id":"a","count":9,"size":null,"name":"","open":true},"geometry":{"type":"Point","coordinates":[5,6]}}
]}
`
	if string(got) != want || !json.Valid(got) {
		t.Errorf("wrote\n%s", got)
	}
}

func TestEmptyTableKeepsItsColumns(t *testing.T) {
	for _, o := range variants() {
		var out bytes.Buffer
		must(0, must(export.NewTable(&out, everyType, o)).Close())
		f := must(columnar.New("test", bytes.NewReader(out.Bytes()), int64(out.Len())))
		if all := must(f.ReadAll()); all.Rows != 0 || len(f.Fields) != len(everyType.Columns) {
			t.Errorf("%s: %d rows of %v", fileName("empty", o), all.Rows, f.Fields)
		}
	}
}

func TestTableRefusesWrongColumns(t *testing.T) {
	schema := schemas.Table{Columns: []schemas.Column{{Name: "id", Type: schemas.ID}, {Name: "size", Type: schemas.Number}}}
	table := must(export.NewTable(io.Discard, schema, export.Options{Format: export.Parquet}))
	must(0, table.Write([]int64{1}, []float64{1}))
	for _, columns := range [][]any{
		{[]int64{1}},
		{[]int64{1}, []float64{1, 2}},
		{[]int64{1}, []string{"1"}},
		{[]int64{1}, []float64{inf}},
		{[]string{"a"}, []float64{1}},
		{[]int64{1}, []float64{1}, []orb.Geometry{}},
	} {
		if table.Write(columns...) == nil {
			t.Errorf("wrote %v", columns)
		}
	}
	counts := schemas.Table{Columns: []schemas.Column{{Name: "n", Type: schemas.Integer}}}
	table = must(export.NewTable(io.Discard, counts, export.Options{Format: export.Parquet}))
	if must(0, table.Write([]int64{1})); table.Write([]float64{2}) == nil {
		t.Error("wrote one column in two ways")
	}
}
