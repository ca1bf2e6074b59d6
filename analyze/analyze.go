// Package analyze holds what the network analyses have in common. Each analysis
// is a package below it, and works on indexes rather than the user's ids.
//
// Where an analysis has a choice among equally good answers, the indexes decide.
// Number zones in the order of their ids, and no answer depends on the order of rows.
package analyze

import (
	"errors"

	"netpipe/analyze/internal/bitset"
)

// ErrBudget reports that a search used up the steps that it was allowed.
// A step is about a nanosecond's work, but is counted alike on every machine.
var ErrBudget = errors.New("the search's budget is spent")

// A Relation says, with a bit for each pair, which columns each row is related
// to: which destinations are in reach of each origin, for instance.
type Relation struct {
	rows, columns, stride int
	words                 []uint64
}

// NewRelation returns a relation that holds no pair.
func NewRelation(rows, columns int) *Relation {
	stride := bitset.Words(columns)
	return &Relation{rows, columns, stride, make([]uint64, rows*stride)}
}

// Size returns the numbers of rows and columns.
func (r *Relation) Size() (rows, columns int) { return r.rows, r.columns }

// Add relates a row to a column. Different rows may be added to at once.
func (r *Relation) Add(row, column int) { bitset.Set(r.Row(row)).Add(column) }

// Has reports whether a row is related to a column.
func (r *Relation) Has(row, column int) bool { return bitset.Set(r.words[row*r.stride:]).Has(column) }

// Row returns a row's own storage: column c is bit c%64 of word c/64.
func (r *Relation) Row(row int) []uint64 { return r.words[row*r.stride : (row+1)*r.stride] }

// Transpose returns the relation with rows and columns exchanged.
func (r *Relation) Transpose() *Relation {
	t := NewRelation(r.columns, r.rows)
	for row := range r.rows {
		for column := range bitset.Set(r.Row(row)).All() {
			t.Add(column, row)
		}
	}
	return t
}
