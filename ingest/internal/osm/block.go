package osm

import (
	"bytes"
	"errors"
	"math"
	"slices"
)

// A decoder reads the blocks of a PBF file, one at a time.
// The field numbers are those of osmformat.proto.
type decoder struct {
	wire
	inflated bytes.Buffer

	// The block's string table, and its grid in billionths of a degree.
	strings                           []string
	granularity, latOffset, lonOffset int64

	// Buffers for one element.
	lists [11][]int64 // the numbers in each field
	tags  tags
}

func (d *decoder) block(message []byte, x *Extract) {
	d.strings, d.granularity, d.latOffset, d.lonOffset = d.strings[:0], 100, 0, 0
	var groups [][]byte
	for number, f := range d.fields(message) {
		switch number {
		case 1:
			for _, s := range d.fields(f.bytes) {
				d.strings = append(d.strings, string(s.bytes))
			}
		case 2:
			groups = append(groups, f.bytes)
		case 17:
			d.granularity = int64(f.value)
		case 19:
			d.latOffset = int64(f.value)
		case 20:
			d.lonOffset = int64(f.value)
		}
	}
	for _, group := range groups {
		for number, f := range d.fields(group) {
			switch number {
			case 1:
				d.plainNode(f.bytes, x)
			case 2:
				d.denseNodes(f.bytes, x)
			case 3:
				d.way(f.bytes, x)
			case 4:
				d.relation(f.bytes, x)
			}
		}
	}
}

// element reads an element's fields into d.lists. In every kind of element,
// fields 1 to 3 and 8 to 10 hold numbers, and the others are metadata.
func (d *decoder) element(message []byte) {
	for i := range d.lists {
		d.lists[i] = d.lists[i][:0]
	}
	for number, f := range d.fields(message) {
		if number <= 3 || 8 <= number && number <= 10 {
			d.lists[number] = d.repeated(d.lists[number], f)
		}
	}
}

// tagged reads an element with one id, and its tags into d.tags.
func (d *decoder) tagged(message []byte) (id int64, ok bool) {
	d.element(message)
	ids, keys, values := d.lists[1], d.lists[2], d.lists[3]
	if !d.require(len(ids) == 1 && len(keys) == len(values)) {
		return 0, false
	}
	d.tags = d.tags[:0]
	for i, key := range keys {
		d.tags = append(d.tags, tag{d.text(key), d.text(values[i])})
	}
	return ids[0], true
}

func (d *decoder) require(holds bool) bool {
	if !holds {
		d.fail(errDamaged)
	}
	return holds
}

func (d *decoder) text(index int64) string {
	if !d.require(uint64(index) < uint64(len(d.strings))) {
		return ""
	}
	return d.strings[index]
}

// addNodes adds nodes whose ids and grid coordinates are listed.
func (d *decoder) addNodes(x *Extract, ids, lats, lons []int64) {
	if !d.require(len(lats) == len(ids) && len(lons) == len(ids)) {
		return
	}
	x.nodes = slices.Grow(x.nodes, len(ids))
	for i, id := range ids {
		n, ok := newNode(id, float64(d.lonOffset+d.granularity*lons[i])/1e9, float64(d.latOffset+d.granularity*lats[i])/1e9)
		if !ok {
			d.fail(errors.New("a node lies off the globe"))
			return
		}
		x.nodes = append(x.nodes, n)
	}
}

// newNode returns a node, and whether its degrees are possible.
func newNode(id int64, lon, lat float64) (node, bool) {
	return node{id, int32(math.Round(lon * perDegree)), int32(math.Round(lat * perDegree))},
		math.Abs(lon) <= 180 && math.Abs(lat) <= 90
}

func (d *decoder) plainNode(message []byte, x *Extract) {
	if id, ok := d.tagged(message); ok {
		d.addNodes(x, accumulate(d.lists[1]), accumulate(d.lists[8]), accumulate(d.lists[9]))
		x.addGate(signed(id), d.tags)
	}
}

func (d *decoder) denseNodes(message []byte, x *Extract) {
	d.element(message)
	ids, pairs := accumulate(d.lists[1]), d.lists[10]
	d.addNodes(x, ids, accumulate(d.lists[8]), accumulate(d.lists[9]))
	// The tags of all the nodes are in one list, with a zero after each node's.
	for _, id := range ids {
		if len(pairs) == 0 {
			return
		}
		for d.tags = d.tags[:0]; len(pairs) > 1 && pairs[0] != 0; pairs = pairs[2:] {
			d.tags = append(d.tags, tag{d.text(pairs[0]), d.text(pairs[1])})
		}
		pairs = pairs[min(1, len(pairs)):]
		x.addGate(id, d.tags)
	}
}

func (d *decoder) way(message []byte, x *Extract) {
	id, ok := d.tagged(message)
	if !ok {
		return
	}
	nodes := accumulate(d.lists[8])
	x.addWay(way{id, nodes, d.tags})
	if len(d.lists[9]) > 0 && classOf(d.tags) != "" { // the way carries its nodes' locations
		d.addNodes(x, nodes, accumulate(d.lists[9]), accumulate(d.lists[10]))
	}
}

func (d *decoder) relation(message []byte, x *Extract) {
	id, ok := d.tagged(message)
	roles, ids, kinds := d.lists[8], accumulate(d.lists[9]), d.lists[10]
	if !ok || !d.require(len(roles) == len(ids) && len(kinds) == len(ids)) {
		return
	}
	members := make([]member, len(ids))
	for i := range members {
		if d.require(uint64(kinds[i]) < 3) {
			members[i] = member{[...]string{"node", "way", "relation"}[kinds[i]], ids[i], d.text(roles[i])}
		}
	}
	x.addRelation(relation{id, members, d.tags})
}
