// Package schemas defines every table and JSON document that netpipe writes.
// The writers take their columns from here, and so does the manual.
package schemas

// Version is the format version recorded in stored matrices, shards and
// decompositions. Every later release opens all earlier versions.
const Version = 1

// A Type is the type of a column's values.
type Type string

// The types. An ID is int64 where all the ids are plain integers, else text.
const (
	ID      Type = "id"
	Integer Type = "int64"
	Number  Type = "float64"
	Text    Type = "text"
	Boolean Type = "boolean"
)

// A Column is one column of a [Table].
type Column struct {
	Name     string
	Type     Type
	Nullable bool
	Doc      string
}

// A Table is the shape of one kind of output.
type Table struct {
	Name    string
	Doc     string
	Columns []Column
}
