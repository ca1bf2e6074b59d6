// Package arrowtable reads a Parquet or Arrow file as a table, with GeoParquet's geometry.
package arrowtable

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/paulmach/orb"

	"netpipe/ingest/internal/crs"
	"netpipe/ingest/internal/wkt"
	"netpipe/internal/columnar"
	"netpipe/network"
)

// Read returns the flat columns of a file.
func Read(file string, data []byte, log *network.Log) (*network.Table, error) {
	f, err := columnar.New(file, bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	geometry, system, err := findGeometry(f)
	if err != nil {
		return nil, err
	}
	batch, err := f.ReadAll()
	if err != nil {
		return nil, err
	}
	t := &network.Table{File: file, Rows: batch.Rows, CRS: system, Place: func(row int) string { return fmt.Sprint("row ", row+1) }}
	skipped := slices.Clone(f.Skipped)
	for i := range batch.Columns {
		switch c := &batch.Columns[i]; {
		case i == geometry:
			if t.Geometry, err = parseGeometry(t, c); err != nil {
				return nil, err
			}
		case c.Kind == columnar.Binary && slices.ContainsFunc(c.Texts, isOpaque):
			skipped = append(skipped, c.Name)
		default:
			t.Names, t.Columns = append(t.Names, strings.TrimSpace(c.Name)), append(t.Columns, c)
		}
	}
	addRangeIndex(t, f.Metadata["pandas"])
	if len(skipped) > 0 {
		log.Infof("%s: columns that hold neither numbers nor text are left out: %s", file, strings.Join(skipped, ", "))
	}
	return t, nil
}

// addRangeIndex restores a named index of evenly spaced integers, such as zone
// ids from 1, of which pandas stores only the bounds.
func addRangeIndex(t *network.Table, metadata string) {
	var pandas struct {
		Index []struct {
			Kind  string `json:"kind"`
			Name  string `json:"name"`
			Start int64  `json:"start"`
			Stop  int64  `json:"stop"`
			Step  int64  `json:"step"`
		} `json:"index_columns"`
	}
	// Any other index is a column already, and its entry here a string.
	if json.Unmarshal([]byte(metadata), &pandas) != nil || len(pandas.Index) != 1 {
		return
	}
	index := pandas.Index[0]
	// The bounds are stale if another tool has since dropped or added rows.
	fits := index.Step != 0 && (index.Stop-index.Start+index.Step-int64(cmp.Compare(index.Step, 0)))/index.Step == int64(t.Rows)
	if index.Kind != "range" || index.Name == "" || !fits || t.Find(index.Name) >= 0 {
		return
	}
	ids := make(network.Integers, t.Rows)
	for row := range ids {
		ids[row] = index.Start + int64(row)*index.Step
	}
	t.Names, t.Columns = append(t.Names, index.Name), append(t.Columns, ids)
}

// isOpaque tells bytes from the text that older writers store without marking it so.
func isOpaque(s string) bool { return !utf8.ValidString(s) || strings.Contains(s, "\x00") }

// geo is the part of GeoParquet's metadata that is needed.
type geo struct {
	Primary string `json:"primary_column"`
	Columns map[string]struct {
		Encoding string         `json:"encoding"`
		CRS      jsontext.Value `json:"crs"`
	} `json:"columns"`
}

// findGeometry returns the field that holds well-known binary, or -1, and its coordinate system.
func findGeometry(f *columnar.File) (field int, system network.CRS, err error) {
	metadata, ok := f.Metadata["geo"]
	if !ok {
		if field = likelyGeometry(f.Fields); field >= 0 {
			system = crs.Parse(f.Fields[field].CRS)
		}
		return field, system, nil
	}
	var g geo
	if json.Unmarshal([]byte(metadata), &g) != nil {
		return -1, system, &network.Error{File: f.Name, Problem: "its GeoParquet metadata is malformed", Remedy: "write the file again"}
	}
	column := g.Columns[g.Primary]
	switch field = f.Find(g.Primary); {
	case field < 0 && !slices.Contains(f.Skipped, g.Primary) && strings.EqualFold(column.Encoding, "WKB"):
		return -1, system, nil // the column was dropped and the metadata kept
	case field < 0 || f.Fields[field].Kind != columnar.Binary:
		return -1, system, &network.Error{
			File: f.Name, Problem: fmt.Sprintf("the geometry in %q is not well-known binary", g.Primary),
			Remedy: `write it so, as with to_parquet(geometry_encoding="WKB")`,
		}
	}
	// A crs that is absent means longitude and latitude; one that is null is unknown.
	var text string
	switch {
	case column.CRS == nil:
		text = "OGC:CRS84"
	case json.Unmarshal(column.CRS, &text) != nil:
		text = string(column.CRS)
	}
	return field, crs.Parse(text), nil
}

// likelyGeometry returns the first field whose type says that it is geometry, else whose name does, or -1.
func likelyGeometry(fields []columnar.Field) int {
	if i := slices.IndexFunc(fields, func(f columnar.Field) bool { return f.Kind == columnar.Binary && f.Geometry }); i >= 0 {
		return i
	}
	return slices.IndexFunc(fields, func(f columnar.Field) bool {
		name := strings.ToLower(f.Name)
		return f.Kind == columnar.Binary && (strings.Contains(name, "geom") || name == "wkb" || name == "shape")
	})
}

func parseGeometry(t *network.Table, c *columnar.Column) ([]orb.Geometry, error) {
	geometry := make([]orb.Geometry, t.Rows)
	for row, cell := range c.Texts {
		if cell == "" {
			continue
		}
		g, srid, err := wkt.ParseBinary([]byte(cell))
		if err != nil {
			return nil, t.RowError(row, fmt.Sprintf("%s cannot be read: %v", c.Name, err), "write points, lines or polygons as well-known binary")
		}
		if geometry[row] = g; srid > 0 && t.CRS == (network.CRS{}) {
			t.CRS = crs.FromEPSG(srid)
		}
	}
	return geometry, nil
}
