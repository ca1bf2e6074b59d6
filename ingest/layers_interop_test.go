//go:build interop

package ingest

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"testing"
)

func ogr2ogr(t *testing.T, args ...string) {
	t.Helper()
	if out, err := exec.Command("ogr2ogr", args...).CombinedOutput(); err != nil {
		t.Fatalf("ogr2ogr %v: %v\n%s", args, err, out)
	}
}

// wantAsGeoJSON checks a layer against GDAL's GeoJSON of it: as a table and, if it has lines, as a network.
func wantAsGeoJSON(t *testing.T, path, layer string) {
	source, geoJSON := path, filepath.Join(t.TempDir(), "layer.geojson")
	if filepath.Ext(path) == ".zip" {
		source = "/vsizip/" + path
	}
	ogr2ogr(t, "-lco", "SIGNIFICANT_FIGURES=17", "-lco", "COORDINATE_PRECISION=17", geoJSON, source, layer)
	got, want := mustTable(t, path, layer), mustTable(t, geoJSON, "")
	var o Options
	if want.CRS.Units == "" { // GeoJSON gives only a code, which may be an unknown one
		want.CRS, o.Units = got.CRS, string(got.CRS.Units)
	}
	wantSameTable(t, got, want)
	if partsOf(want.Geometry[0])[0].Dimensions() != 1 {
		return
	}
	a, errA := new(Reader).Network(t.Context(), path, Options{Layer: layer})
	b, errB := new(Reader).Network(t.Context(), geoJSON, o)
	if errA != nil || errB != nil {
		t.Fatal(errA, errB)
	}
	if !reflect.DeepEqual([]any{a.Nodes, a.From, a.To, a.Share, a.Shapes}, []any{b.Nodes, b.From, b.To, b.Share, b.Shapes}) {
		t.Error("the networks differ")
	}
}

func TestSampleLayersAsGDALReadsThem(t *testing.T) {
	for _, layer := range []string{"streets", "zones"} {
		for _, ext := range []string{".shp", ".gpkg"} {
			t.Run(layer+ext, func(t *testing.T) {
				path := filepath.Join(t.TempDir(), layer+ext)
				ogr2ogr(t, "-nln", layer, path, "../samples/town/"+layer+".geojson")
				wantAsGeoJSON(t, path, layer)
			})
		}
	}
}

func TestPublishedLayersAsGDALReadsThem(t *testing.T) {
	data := os.Getenv("NETPIPE_DATA")
	if data == "" {
		t.Skip("NETPIPE_DATA is not set")
	}
	for path, layers := range map[string][]string{
		"shapefile/geodanet/streets.shp": {"streets"}, "shapefile/geodanet/schools.shp": {"schools"},
		"shapefile/sydney/sydroads.zip": {"roads"}, "shapefile/sydney/smallsa1.zip": {"smallsa1"},
		"gpkg/bubenec/bubenec.gpkg": {"streets", "buildings", "plots", "tessellation"},
	} {
		for _, layer := range layers {
			t.Run(path+"/"+layer, func(t *testing.T) { wantAsGeoJSON(t, filepath.Join(data, path), layer) })
		}
	}
}
