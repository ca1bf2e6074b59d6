// Package spool joins tables that arrive one after another and are too large
// for memory. Each table's rows carry rising keys. They wait in a file, and are
// then read back across: a row for each key, with every table's columns.
package spool

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"unsafe"
)

// A File is where the rows wait. They are never read by another process, so
// numbers are stored as they lie in memory.
type File interface {
	io.Writer
	io.ReaderAt
}

// A chunk in the file is its number of rows and its first key, then the keys
// if that is -1 rather than the start of a run, then each column.
// Chunks are short because reading across holds one of every table.
const (
	chunkRows  = 4096
	headerSize = 16
)

// A Spool holds tables.
type Spool struct {
	file   File
	size   int64
	tables []table
	buffer []byte
}

type table struct {
	columns    int
	start, end int64 // in the file
}

// New returns a spool on an empty file.
func New(file File) *Spool { return &Spool{file: file} }

// Begin starts the next table.
func (s *Spool) Begin(columns int) { s.tables = append(s.tables, table{columns, s.size, s.size}) }

// Write adds rows to the current table.
func (s *Spool) Write(keys []int64, columns [][]float64) error { return s.write(-1, keys, columns) }

// WriteRun adds rows whose keys count up from first, which saves storing them.
func (s *Spool) WriteRun(first int64, columns [][]float64) error { return s.write(first, nil, columns) }

func (s *Spool) write(first int64, keys []int64, columns [][]float64) error {
	out := s.buffer[:0]
	for lo, rows := 0, len(columns[0]); lo < rows; lo += chunkRows {
		hi := min(lo+chunkRows, rows)
		if first < 0 {
			out = append(out, bytesOf([]int64{int64(hi - lo), -1})...)
			out = append(out, bytesOf(keys[lo:hi])...)
		} else {
			out = append(out, bytesOf([]int64{int64(hi - lo), first + int64(lo)})...)
		}
		for _, column := range columns {
			out = append(out, bytesOf(column[lo:hi])...)
		}
	}
	s.buffer = out
	s.size += int64(len(out))
	s.tables[len(s.tables)-1].end = s.size
	_, err := s.file.Write(out)
	return err
}

func bytesOf[T int64 | float64](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
}

// A cursor is the unread rest of one table.
type cursor struct {
	file   *io.SectionReader
	keys   []int64   // of the chunk in hand; empty at the end of the table
	values []float64 // its columns, one after another
	at     int       // its next row
	width  int
}

// fill reads the next chunk.
func (c *cursor) fill() error {
	c.keys, c.at = c.keys[:0], 0
	var header [headerSize]byte
	if _, err := io.ReadFull(c.file, header[:]); err == io.EOF {
		return nil
	} else if err != nil {
		return err
	}
	rows, first := int(binary.NativeEndian.Uint64(header[:])), int64(binary.NativeEndian.Uint64(header[8:]))
	c.keys, c.values = slices.Grow(c.keys, rows)[:rows], slices.Grow(c.values[:0], rows*c.width)[:rows*c.width]
	if first >= 0 {
		for i := range c.keys {
			c.keys[i] = first + int64(i)
		}
	} else if _, err := io.ReadFull(c.file, bytesOf(c.keys)); err != nil {
		return err
	}
	_, err := io.ReadFull(c.file, bytesOf(c.values))
	return err
}

// Across reads a spool's tables side by side.
type Across struct {
	cursors []*cursor
	absent  float64
	keys    []int64
	columns [][]float64
}

// Across starts reading. A table that lacks a key gives the absent value in each of its columns.
func (s *Spool) Across(absent float64) (*Across, error) {
	a := &Across{absent: absent}
	for _, t := range s.tables {
		c := &cursor{file: io.NewSectionReader(s.file, t.start, t.end-t.start), width: t.columns}
		if err := c.fill(); err != nil {
			return nil, err
		}
		a.cursors = append(a.cursors, c)
		a.columns = append(a.columns, make([][]float64, t.columns)...)
	}
	return a, nil
}

// Next returns the next n rows, or fewer at the end. They are valid until the next call.
func (a *Across) Next(n int) (keys []int64, columns [][]float64, err error) {
	a.keys = a.keys[:0]
	for i := range a.columns {
		a.columns[i] = slices.Grow(a.columns[i][:0], n)
	}
	for len(a.keys) < n {
		stretch := a.stretch(n - len(a.keys))
		if len(stretch) == 0 {
			break
		}
		a.keys = append(a.keys, stretch...)
		if err := a.take(stretch[0], len(stretch)); err != nil {
			return nil, nil, err
		}
	}
	return a.keys, a.columns, nil
}

// stretch returns up to limit of the next keys: as many as every table either has all of or has none of.
// Where the tables have the same rows, whole chunks then move at once.
func (a *Across) stretch(limit int) []int64 {
	var least []int64
	first := int64(math.MaxInt64)
	for _, c := range a.cursors {
		if rest := c.keys[c.at:]; len(rest) > 0 && rest[0] < first {
			least, first = rest[:min(limit, len(rest))], rest[0]
		}
	}
	for _, c := range a.cursors {
		rest, n := c.keys[c.at:], 0
		switch {
		case len(rest) == 0:
			continue
		case rest[0] > first:
			n, _ = slices.BinarySearch(least, rest[0])
		default:
			for n < len(least) && n < len(rest) && rest[n] == least[n] {
				n++
			}
		}
		least = least[:n]
	}
	return least
}

// take moves a stretch of n rows from the cursors to the columns.
func (a *Across) take(first int64, n int) error {
	columns := a.columns
	for _, c := range a.cursors {
		has := len(c.keys) > 0 && c.keys[c.at] == first
		for i := range c.width {
			if has {
				columns[i] = append(columns[i], c.values[i*len(c.keys)+c.at:][:n]...)
				continue
			}
			for range n {
				columns[i] = append(columns[i], a.absent)
			}
		}
		columns = columns[c.width:]
		if has {
			if c.at += n; c.at == len(c.keys) {
				if err := c.fill(); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
