package geojson

import (
	"fmt"
	"slices"

	"netpipe/network"
)

// maxColumns is the most property names in a file.
const maxColumns = 16384

type property struct{ name, value string }

// A column holds only the cells that are not blank, so that rare properties cost little.
type column struct {
	name  string
	cells []string
	rows  []int32 // per cell; nil while no row has been skipped
}

func (c *column) set(row int, value string) {
	if value == "" {
		return
	}
	if c.rows == nil && row > len(c.cells) {
		c.rows = make([]int32, len(c.cells))
		for i := range c.rows {
			c.rows[i] = int32(i)
		}
	}
	if c.cells = append(c.cells, value); c.rows != nil {
		c.rows = append(c.rows, int32(row))
	}
}

func (c *column) Text(row int) string {
	at, ok := row, row < len(c.cells)
	if c.rows != nil {
		at, ok = slices.BinarySearch(c.rows, int32(row))
	}
	if !ok {
		return ""
	}
	return c.cells[at]
}

func (c *column) Number(row int) (float64, error) { return network.ParseNumber(c.Text(row)) }

// columns gathers the features' properties by name.
type columns struct {
	list    []*column
	index   map[string]int
	lastRow []int // per column: one more than the last row that had it
	scratch []property
}

func (cs *columns) add(row int, properties []property) error {
	for at, p := range properties {
		if at >= len(cs.list) || cs.list[at].name != p.name { // most features have the order of the first
			if at = cs.find(p.name); at >= maxColumns {
				return fmt.Errorf("there are more than %d different properties", maxColumns)
			}
		}
		if cs.lastRow[at] <= row {
			cs.lastRow[at] = row + 1
			cs.list[at].set(row, p.value)
		} else if cs.list[at].Text(row) != p.value {
			return fmt.Errorf("the property %q has two values", p.name)
		}
	}
	return nil
}

// find returns the index of a column, adding it if it is new.
func (cs *columns) find(name string) int {
	at, ok := cs.index[name]
	if !ok {
		if at = len(cs.list); at == 0 {
			cs.index = map[string]int{}
		}
		cs.index[name], cs.list, cs.lastRow = at, append(cs.list, &column{name: name}), append(cs.lastRow, 0)
	}
	return at
}

// addTo gives the table its columns, and last the features' own ids if they have any.
func (cs *columns) addTo(t *network.Table, ids column) {
	for _, c := range cs.list {
		t.Names, t.Columns = append(t.Names, c.name), append(t.Columns, c)
	}
	for _, name := range []string{"id", "feature_id"} {
		if ids.cells != nil && t.Find(name) < 0 {
			t.Names, t.Columns = append(t.Names, name), append(t.Columns, &ids)
			break
		}
	}
}
