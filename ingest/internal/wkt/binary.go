package wkt

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"
)

// ParseBinary reads well-known binary, ISO's or PostGIS's. Its results are those of [Parse].
func ParseBinary(data []byte) (g orb.Geometry, srid int, err error) {
	d := decoder{rest: data}
	if g = d.geometry(0); d.err != nil {
		return nil, 0, d.err
	}
	return g, d.srid, nil
}

// A decoder keeps its first error, and yields zeros after it.
type decoder struct {
	rest       []byte
	order      binary.ByteOrder
	dimensions int
	srid       int
	err        error
}

func (d *decoder) stop(err error) {
	if d.err == nil {
		d.err, d.rest = err, nil
	}
}

func (d *decoder) take(n int) []byte {
	if len(d.rest) < n {
		d.stop(errors.New("it is cut off"))
		return make([]byte, n)
	}
	taken := d.rest[:n]
	d.rest = d.rest[n:]
	return taken
}

func (d *decoder) uint32() uint32 { return d.order.Uint32(d.take(4)) }

// header reads a geometry's byte order, dimensions and SRID, and returns its type.
func (d *decoder) header() uint32 {
	const hasZ, hasM, hasSRID = 1 << 31, 1 << 30, 1 << 29
	if d.order = binary.LittleEndian; d.take(1)[0] == 0 {
		d.order = binary.BigEndian
	}
	flags := d.uint32()
	if flags&hasSRID != 0 {
		d.srid = int(d.uint32())
	}
	code := flags &^ (hasZ | hasM | hasSRID)
	d.dimensions = 2
	if flags&hasZ != 0 || code/1000&1 != 0 {
		d.dimensions++
	}
	if flags&hasM != 0 || code/1000&2 != 0 {
		d.dimensions++
	}
	return code % 1000
}

func (d *decoder) geometry(depth int) orb.Geometry {
	if depth > maxDepth {
		d.stop(errDeep)
	}
	kind := d.header()
	switch kind {
	case 1:
		if p := d.position(); isFinite(p[0]) && isFinite(p[1]) {
			return p
		}
	case 2:
		return unlessEmpty(d.line())
	case 3:
		return unlessEmpty(orb.Polygon(counted(d, 4, func() orb.Ring { return orb.Ring(d.line()) })))
	case 4:
		return unlessEmpty(orb.MultiPoint(members[orb.Point](d, depth)))
	case 5:
		return unlessEmpty(orb.MultiLineString(members[orb.LineString](d, depth)))
	case 6:
		return unlessEmpty(orb.MultiPolygon(members[orb.Polygon](d, depth)))
	case 7:
		return unlessEmpty(orb.Collection(members[orb.Geometry](d, depth)))
	default:
		d.stop(fmt.Errorf("its type is %d, which is not a point, a polygon or a line without arcs", kind))
	}
	return nil
}

func unlessEmpty[G interface {
	~[]T
	orb.Geometry
}, T any](g G) orb.Geometry {
	if len(g) == 0 {
		return nil
	}
	return g
}

// counted reads a count and as many items, each of at least size bytes.
func counted[T any](d *decoder, size int, item func() T) []T {
	n := d.uint32()
	if uint64(n)*uint64(size) > uint64(len(d.rest)) {
		d.stop(errors.New("it is cut off"))
		return nil
	}
	items := make([]T, n)
	for i := 0; i < len(items) && d.err == nil; i++ {
		items[i] = item()
	}
	return items
}

func members[T orb.Geometry](d *decoder, depth int) (parts []T) {
	for _, g := range collect(counted(d, 9, func() orb.Geometry { return d.geometry(depth + 1) })) {
		part, ok := g.(T)
		if !ok {
			d.stop(errors.New("its parts are of different types"))
		}
		parts = append(parts, part)
	}
	return parts
}

func (d *decoder) position() orb.Point {
	b := d.take(8 * d.dimensions)
	return orb.Point{math.Float64frombits(d.order.Uint64(b)), math.Float64frombits(d.order.Uint64(b[8:]))}
}

func (d *decoder) line() orb.LineString {
	return counted(d, 16, func() orb.Point {
		p := d.position()
		if !isFinite(p[0]) || !isFinite(p[1]) {
			d.stop(errors.New("a coordinate is not a number"))
		}
		return p
	})
}
