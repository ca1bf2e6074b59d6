package sqlite

import (
	"encoding/binary"
	"errors"
	"slices"
)

// The kinds of page.
const (
	indexInterior = 2
	tableInterior = 5
	indexLeaf     = 10
	tableLeaf     = 13
)

const maxDepth = 40 // twice the depth that SQLite itself allows a tree

// A scanner walks a table's B-tree. It takes no page twice and no more bytes
// than the file has, so a damaged file cannot make it loop or swell.
type scanner struct {
	*Database
	seen   []bool
	budget int
	record []Value
	visit  func(rowID int64, record []Value) error
}

// scan visits the rows of the tree at a page. The record is reused.
func (db *Database) scan(root int64, visit func(rowID int64, record []Value) error) error {
	s := scanner{Database: db, seen: make([]bool, len(db.data)/db.pageSize), budget: len(db.data), visit: visit}
	return s.walk(root, 0)
}

func (s *scanner) page(number int64) ([]byte, error) {
	if number < 1 || number > int64(len(s.seen)) || s.seen[number-1] {
		return nil, errDamaged
	}
	s.seen[number-1] = true
	return s.data[int(number-1)*s.pageSize:][:s.usable], nil
}

func pageNumber(b []byte) int64 { return int64(binary.BigEndian.Uint32(b)) }

func (s *scanner) walk(number int64, depth int) error {
	page, err := s.page(number)
	if err != nil || depth > maxDepth {
		return errDamaged
	}
	header := page
	if number == 1 {
		header = page[headerSize:]
	}
	kind, cells, pointers := header[0], int(binary.BigEndian.Uint16(header[3:])), header[8:]
	switch kind {
	case tableLeaf:
	case tableInterior:
		pointers = header[12:]
	case indexInterior, indexLeaf:
		return errors.New("the table is stored WITHOUT ROWID")
	default:
		return errDamaged
	}
	if 2*cells > len(pointers) {
		return errDamaged
	}
	for i := range cells {
		switch at := int(binary.BigEndian.Uint16(pointers[2*i:])); {
		case at+4 > len(page):
			err = errDamaged
		case kind == tableLeaf:
			err = s.row(page[at:])
		default:
			err = s.walk(pageNumber(page[at:]), depth+1)
		}
		if err != nil {
			return err
		}
	}
	if kind == tableInterior {
		return s.walk(pageNumber(header[8:]), depth+1)
	}
	return nil
}

func (s *scanner) row(cell []byte) error {
	size, cell, _ := varint(cell)
	rowID, cell, ok := varint(cell)
	if !ok || size > uint64(s.budget) {
		return errDamaged
	}
	s.budget -= int(size)
	payload, err := s.payload(cell, int(size))
	if err != nil {
		return err
	}
	if s.record, ok = s.parseRecord(s.record[:0], payload); !ok {
		return errDamaged
	}
	return s.visit(int64(rowID), s.record)
}

// payload gathers a row from its cell and any overflow pages.
func (s *scanner) payload(cell []byte, size int) ([]byte, error) {
	most, least := s.usable-35, (s.usable-12)*32/255-23
	if size <= most && size <= len(cell) {
		return cell[:size], nil
	}
	local := least + (size-least)%(s.usable-4)
	if local > most {
		local = least
	}
	if size <= most || local+4 > len(cell) {
		return nil, errDamaged
	}
	payload := slices.Clone(cell[:local])
	for next := pageNumber(cell[local:]); len(payload) < size; {
		page, err := s.page(next)
		if err != nil {
			return nil, err
		}
		payload, next = append(payload, page[4:min(len(page), 4+size-len(payload))]...), pageNumber(page)
	}
	return payload, nil
}

// varint reads a big-endian number of seven bits to a byte, and eight in a ninth.
func varint(data []byte) (value uint64, rest []byte, ok bool) {
	for i, b := range data {
		if i == 8 {
			return value<<8 | uint64(b), data[9:], true
		}
		if value = value<<7 | uint64(b&0x7f); b < 0x80 {
			return value, data[i+1:], true
		}
	}
	return 0, nil, false
}
