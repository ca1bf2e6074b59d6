// Package matrixfile reads a matrix back from Parquet or Arrow.
package matrixfile

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"netpipe/internal/columnar"
	"netpipe/network"
	"netpipe/schemas"
)

// A File is an open matrix.
type File struct {
	Name     string
	Layout   network.Layout
	Metadata map[string]string
	Float32  []bool // per measure: it is stored in single precision
	Integers bool   // every measure is stored as integers

	table  *columnar.File
	fields []int // of origin, destination and each measure
}

// Open reads a matrix's layout and metadata. In a file that another tool wrote,
// which records no layout, it reads the ids from the rows, in order of appearance.
func Open(path string) (*File, error) {
	table, err := columnar.Open(path)
	if err != nil {
		return nil, err
	}
	f := &File{Name: path, Metadata: table.Metadata, table: table}
	for _, step := range []func() error{func() error { return CheckVersion(table) }, f.findColumns, f.readLayout} {
		if err := step(); err != nil {
			table.Close()
			return nil, err
		}
	}
	return f, nil
}

// Close closes the file.
func (f *File) Close() error { return f.table.Close() }

// CheckVersion refuses a table of a later format version than this program knows.
func CheckVersion(table *columnar.File) error {
	recorded, ok := table.Metadata[schemas.VersionKey]
	if version, err := strconv.Atoi(recorded); ok && (err != nil || version > schemas.Version) {
		return &network.Error{File: table.Name,
			Problem: fmt.Sprintf("it has format version %.20s, but this netpipe reads only up to version %d", recorded, schemas.Version),
			Remedy:  "use a later release of netpipe"}
	}
	return nil
}

// findColumns takes every column of numbers after the ids as a measure.
func (f *File) findColumns() error {
	for _, id := range schemas.Matrix(nil).Columns {
		at := f.table.Find(id.Name)
		if at < 0 {
			return f.notMatrix("it has no column " + id.Name)
		}
		f.fields = append(f.fields, at)
	}
	f.Integers = true
	for i, field := range f.table.Fields {
		numeric := field.Kind == columnar.Float || field.Kind == columnar.Int
		if numeric && !slices.Contains(f.fields, i) && !strings.HasPrefix(field.Name, "__index_level_") { // pandas' row numbers
			f.fields = append(f.fields, i)
			f.Layout.Measures = append(f.Layout.Measures, field.Name)
			f.Float32 = append(f.Float32, field.Single)
			f.Integers = f.Integers && field.Kind == columnar.Int
		}
	}
	if f.Layout.Measures == nil {
		return f.notMatrix("it has no column of numbers besides the ids")
	}
	return nil
}

func (f *File) notMatrix(why string) error {
	return &network.Error{File: f.Name, Problem: "this is not a matrix: " + why,
		Remedy: "a matrix has the columns origin, destination and one for each measure"}
}

func (f *File) readLayout() (err error) {
	recorded, ok := f.Metadata[schemas.LayoutKey]
	if !ok {
		if f.Layout.Origins, err = f.distinct(f.fields[0]); err == nil {
			f.Layout.Destinations, err = f.distinct(f.fields[1])
		}
		return err
	}
	var stored schemas.Layout
	if ok = json.Unmarshal([]byte(recorded), &stored) == nil; ok {
		f.Layout.Origins, ok = expand(stored.Origins)
	}
	if f.Layout.Destinations = f.Layout.Origins; ok && stored.Destinations != nil {
		f.Layout.Destinations, ok = expand(*stored.Destinations)
	}
	if !ok {
		return &network.Error{File: f.Name, Problem: "its list of zones is damaged", Remedy: "copy or write the file again"}
	}
	return nil
}

// maxZones bounds what a damaged run of ids can make us allocate.
const maxZones = 1 << 26

func expand(list schemas.IDList) (ids network.IDs, ok bool) {
	if len(list.Texts) > 0 {
		return network.IDs{Texts: list.Texts}, list.Runs == nil
	}
	for _, run := range list.Runs {
		if run[1] < run[0] || uint64(run[1]-run[0]) >= uint64(maxZones-len(ids.Ints)) {
			return ids, false
		}
		for i := range run[1] - run[0] + 1 {
			ids.Ints = append(ids.Ints, run[0]+i)
		}
	}
	return ids, true
}

// distinct returns a column's ids in order of appearance.
func (f *File) distinct(field int) (network.IDs, error) {
	var cells []string
	ints, texts := make(map[int64]bool), make(map[string]bool)
	for scanner := f.table.Scan(field); ; {
		batch, err := scanner.Next()
		if batch == nil || err != nil {
			return network.NewIDs(cells), err
		}
		c := &batch.Columns[0]
		for row := range batch.Rows {
			if c.Kind == columnar.Int && ints[c.Ints[row]] {
				continue // without formatting it
			}
			if id := idText(c, row); id != "" && !texts[id] {
				cells, texts[id] = append(cells, strings.Clone(id)), true
				if c.Kind == columnar.Int {
					ints[c.Ints[row]] = true
				}
			}
		}
	}
}

// idText spells a cell as an id, or returns "" for null.
func idText(c *columnar.Column, row int) string {
	if c.Kind == columnar.Text {
		return network.CleanID(c.Texts[row])
	}
	return c.Text(row)
}
