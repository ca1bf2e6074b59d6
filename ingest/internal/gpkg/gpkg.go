// Package gpkg reads the layers of an OGC GeoPackage as tables.
package gpkg

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"netpipe/ingest/internal/crs"
	"netpipe/ingest/internal/sqlite"
	"netpipe/ingest/internal/wkt"
	"netpipe/network"
)

// A Package is an open GeoPackage.
type Package struct {
	Layers []Layer // in order of name

	file string
	db   *sqlite.Database
}

// A Layer is a table of features or of attributes.
type Layer struct {
	Name     string
	Geometry string // its declared type in lower case, such as "multilinestring"; "" if it has none

	column string // of the geometry
	system int64
}

// Open lists the layers. The tables read later share data.
func Open(file string, data []byte) (*Package, error) {
	p := &Package{file: file}
	var err error
	if p.db, err = sqlite.Open(data); err != nil {
		return nil, p.failure(err)
	}
	if !p.db.Has("gpkg_contents") {
		return nil, p.failure(errors.New("it is an SQLite database, but not a GeoPackage"))
	}
	contents, err := p.db.Table("gpkg_contents")
	if err != nil {
		return nil, p.failure(err)
	}
	names := contents.Column("table_name")
	for row, kind := range contents.Column("data_type") {
		if slices.Contains([]string{"features", "attributes", "aspatial"}, strings.ToLower(kind.String())) {
			p.Layers = append(p.Layers, Layer{Name: names[row].String()})
		}
	}
	slices.SortFunc(p.Layers, func(a, b Layer) int { return strings.Compare(a.Name, b.Name) })
	if err := p.describeGeometry(); err != nil {
		return nil, p.failure(err)
	}
	return p, nil
}

func (p *Package) failure(cause error) *network.Error {
	return &network.Error{File: p.file, Problem: cause.Error(), Remedy: "export the layer again, as with ogr2ogr new.gpkg FILE LAYER"}
}

func (p *Package) describeGeometry() error {
	if !p.db.Has("gpkg_geometry_columns") {
		return nil
	}
	t, err := p.db.Table("gpkg_geometry_columns")
	if err != nil {
		return err
	}
	columns, kinds, systems := t.Column("column_name"), t.Column("geometry_type_name"), t.Column("srs_id")
	for row, name := range t.Column("table_name") {
		if i := slices.IndexFunc(p.Layers, func(l Layer) bool { return strings.EqualFold(l.Name, name.String()) }); i >= 0 {
			l := &p.Layers[i]
			l.column, l.Geometry, l.system = columns[row].String(), strings.ToLower(kinds[row].String()), systems[row].Int
		}
	}
	return nil
}

// Read returns a layer's rows.
func (p *Package) Read(layer Layer) (*network.Table, error) {
	rows, err := p.db.Table(layer.Name)
	if err != nil {
		return nil, p.failure(err)
	}
	t := &network.Table{
		File: p.file, Rows: len(rows.RowIDs),
		Place: func(row int) string { return fmt.Sprint("feature ", rows.RowIDs[row]) },
	}
	for i, name := range rows.Names {
		if !strings.EqualFold(name, layer.column) {
			t.Names, t.Columns = append(t.Names, strings.TrimSpace(name)), append(t.Columns, column(rows.Columns[i]))
		}
	}
	if t.Find("fid") == 0 { // the row's number goes last, as a guess at ids takes the first column that fits
		t.Names, t.Columns = append(t.Names[1:], t.Names[0]), append(t.Columns[1:], t.Columns[0])
	}
	if layer.column == "" {
		return t, nil
	}
	t.Geometry = make([]orb.Geometry, t.Rows)
	for row, cell := range rows.Column(layer.column) {
		if t.Geometry[row], err = parseGeometry(cell.Bytes); err != nil {
			return nil, t.RowError(row, "the geometry cannot be read: "+err.Error(), "export the layer again, as with ogr2ogr -nlt CONVERT_TO_LINEAR")
		}
	}
	t.CRS, err = p.system(layer.system)
	return t, err
}

// FirstGeometry returns the type, in lower case, of a layer's first geometry.
// It is "" if there is none or the layer cannot be read.
func (p *Package) FirstGeometry(layer Layer) string {
	t, err := p.Read(layer)
	for row := 0; err == nil && row < len(t.Geometry); row++ {
		if g := t.Geometry[row]; g != nil {
			return strings.ToLower(g.GeoJSONType())
		}
	}
	return ""
}

// system looks up a coordinate system. The ids 0 and -1 are for undefined ones,
// and writers use 0, "geographic", whatever the coordinates.
func (p *Package) system(id int64) (network.CRS, error) {
	t, err := p.db.Table("gpkg_spatial_ref_sys")
	if err != nil {
		return network.CRS{}, p.failure(err)
	}
	row := slices.IndexFunc(t.Column("srs_id"), func(v sqlite.Value) bool { return v.Int == id })
	if row < 0 || id == 0 || id == -1 {
		return network.CRS{}, nil
	}
	cell := func(name string) string { return t.Column(name)[row].String() }
	var system network.CRS
	for _, text := range []string{cell("organization") + ":" + cell("organization_coordsys_id"), cell("definition"), cell("definition_12_063")} {
		if next := crs.Parse(text); next.Units != network.UnknownUnits {
			return next, nil
		} else if strings.HasPrefix(next.Name, "EPSG:") {
			system = next
		}
	}
	return system, nil
}

// parseGeometry reads a header, an envelope that is of no use here, and well-known binary.
func parseGeometry(blob []byte) (orb.Geometry, error) {
	const headerSize, emptyFlag = 8, 1 << 4
	if len(blob) == 0 {
		return nil, nil
	}
	if len(blob) < headerSize || !bytes.HasPrefix(blob, []byte("GP")) {
		return nil, errors.New("it has no GeoPackage header")
	}
	flags := blob[3]
	envelope := [8]int{0, 32, 48, 48, 64, -1, -1, -1}[flags>>1&7]
	switch {
	case flags&emptyFlag != 0:
		return nil, nil
	case envelope < 0 || headerSize+envelope > len(blob):
		return nil, errors.New("its envelope is damaged")
	}
	g, _, err := wkt.ParseBinary(blob[headerSize+envelope:])
	return g, err
}

// A column implements [network.Column]. SQLite lets each cell have a type of its own.
type column []sqlite.Value

func (c column) Text(row int) string {
	return strings.ToValidUTF8(strings.TrimSpace(c[row].String()), "\ufffd")
}

func (c column) Number(row int) (float64, error) {
	if v := c[row]; v.Kind == sqlite.Integer || v.Kind == sqlite.Real {
		return v.Float(), nil
	}
	return network.ParseNumber(c.Text(row))
}
