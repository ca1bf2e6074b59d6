// Package sqlite reads whole tables from the bytes of an SQLite 3 database.
//
// That is all that a GeoPackage needs. A full engine would add 7 MB to the
// binary and 2 ms to every start. The layout is that of SQLite's own
// "Database File Format".
package sqlite

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
)

var errDamaged = errors.New("the database is damaged or cut short")

const headerSize = 100

// A Database is an SQLite file in memory.
type Database struct {
	data     []byte
	pageSize int
	usable   int              // the bytes of a page that are not reserved
	wide     binary.ByteOrder // of UTF-16 text; nil for UTF-8
	schema   [][]Value        // type, name, table, root page, SQL
}

// Is reports whether data starts as a database does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("SQLite format 3\x00")) }

// Open reads a database's header and schema. The values read later share data.
func Open(data []byte) (*Database, error) {
	if !Is(data) || len(data) < headerSize {
		return nil, errDamaged
	}
	db := &Database{data: data, pageSize: int(binary.BigEndian.Uint16(data[16:]))}
	if db.pageSize == 1 {
		db.pageSize = 1 << 16
	}
	if db.usable = db.pageSize - int(data[20]); db.usable < 480 {
		return nil, errDamaged
	}
	switch binary.BigEndian.Uint32(data[56:]) {
	case 2:
		db.wide = binary.LittleEndian
	case 3:
		db.wide = binary.BigEndian
	}
	return db, db.scan(1, func(_ int64, record []Value) error {
		if len(record) != 5 {
			return errDamaged
		}
		db.schema = append(db.schema, append([]Value(nil), record...))
		return nil
	})
}

// A Table is the contents of a table, in the order of its rowids.
type Table struct {
	RowIDs  []int64
	Names   []string
	Columns [][]Value
}

// Column returns the named column, which is all null if there is none.
func (t *Table) Column(name string) []Value {
	for i, have := range t.Names {
		if strings.EqualFold(have, name) {
			return t.Columns[i]
		}
	}
	return make([]Value, len(t.RowIDs))
}

// Has reports whether there is a table or view with the name.
func (db *Database) Has(name string) bool { return db.entry(name) != nil }

func (db *Database) entry(name string) []Value {
	for _, entry := range db.schema {
		if kind := entry[0].String(); (kind == "table" || kind == "view") && strings.EqualFold(entry[1].String(), name) {
			return entry
		}
	}
	return nil
}

// Table reads a table.
func (db *Database) Table(name string) (*Table, error) {
	entry := db.entry(name)
	switch {
	case entry == nil:
		return nil, fmt.Errorf("there is no table %s", name)
	case entry[3].Int == 0:
		return nil, fmt.Errorf("%s is a view or virtual table, which has no stored rows", name)
	}
	columns := parseColumns(entry[4].String())
	t := &Table{Columns: make([][]Value, len(columns))}
	for _, c := range columns {
		t.Names = append(t.Names, c.name)
	}
	err := db.scan(entry[3].Int, func(rowID int64, record []Value) error {
		t.RowIDs = append(t.RowIDs, rowID)
		if len(record) > len(columns) || len(t.RowIDs)*len(columns) > 4*len(db.data) {
			return errDamaged
		}
		for i, c := range columns {
			v := c.fallback // for a row older than the column
			if i < len(record) {
				v = record[i]
			}
			if c.key && v.Kind == Null {
				v = Value{Kind: Integer, Int: rowID}
			}
			t.Columns[i] = append(t.Columns[i], v)
		}
		return nil
	})
	return t, err
}
