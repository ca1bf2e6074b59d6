package sqlite

import (
	"math"
	"strconv"
	"unicode/utf16"
)

// A Kind is one of SQLite's storage classes.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Integer
	Real
	Text
	Blob
)

// A Value is one cell.
type Value struct {
	Kind  Kind
	Int   int64  // an Integer, or the bits of a Real
	Bytes []byte // a Blob, or Text in UTF-8
}

// Float returns the value of an Integer or a Real.
func (v Value) Float() float64 {
	if v.Kind == Real {
		return math.Float64frombits(uint64(v.Int))
	}
	return float64(v.Int)
}

// String returns a number or text as text, and anything else as "".
func (v Value) String() string {
	switch v.Kind {
	case Integer:
		return strconv.FormatInt(v.Int, 10)
	case Real:
		return strconv.FormatFloat(v.Float(), 'f', -1, 64)
	case Text:
		return string(v.Bytes)
	}
	return ""
}

// parseRecord appends the values of a record: a list of serial types, then the bodies.
func (db *Database) parseRecord(values []Value, payload []byte) ([]Value, bool) {
	end, rest, ok := varint(payload)
	start := len(payload) - len(rest)
	if !ok || end < uint64(start) || end > uint64(len(payload)) {
		return nil, false
	}
	for types, body := payload[start:end], payload[end:]; len(types) > 0; {
		var serial uint64
		serial, types, ok = varint(types)
		size := (serial - 12) / 2
		if serial < 10 {
			size = [...]uint64{0, 1, 2, 3, 4, 6, 8, 8, 0, 0}[serial]
		}
		if !ok || size > uint64(len(body)) { // so too the reserved types, 10 and 11
			return nil, false
		}
		values, body = append(values, db.value(serial, body[:size])), body[size:]
	}
	return values, true
}

func (db *Database) value(serial uint64, body []byte) Value {
	switch {
	case serial == 0:
		return Value{}
	case serial <= 7:
		v := Value{Kind: Integer, Int: int64(int8(body[0]))}
		for _, b := range body[1:] {
			v.Int = v.Int<<8 | int64(b)
		}
		if serial == 7 {
			if v.Kind = Real; math.IsNaN(v.Float()) {
				return Value{}
			}
		}
		return v
	case serial <= 9:
		return Value{Kind: Integer, Int: int64(serial - 8)}
	case serial%2 == 0:
		return Value{Kind: Blob, Bytes: body}
	case db.wide != nil:
		units := make([]uint16, len(body)/2)
		for i := range units {
			units[i] = db.wide.Uint16(body[2*i:])
		}
		body = []byte(string(utf16.Decode(units)))
	}
	return Value{Kind: Text, Bytes: body}
}
