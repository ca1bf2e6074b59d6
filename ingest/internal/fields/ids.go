package fields

import (
	"strings"

	"netpipe/network"
)

// IDs reads a column in which every row must have an id.
func IDs(t *network.Table, column int) (network.IDs, error) {
	cells := make([]string, t.Rows)
	for row := range cells {
		if cells[row] = t.Columns[column].Text(row); cells[row] == "" {
			return network.IDs{}, t.CellError(row, column, "an id is needed", "fill it in, or delete the row")
		}
		if err := CheckID(t, row, column); err != nil {
			return network.IDs{}, err
		}
	}
	return network.NewIDs(cells), nil
}

// CheckID refuses an id such as 1.23457E+11, which has probably lost digits.
func CheckID(t *network.Table, row, column int) error {
	id := t.Columns[column].Text(row)
	if !strings.Contains(id, "E+") && !strings.Contains(id, "e+") {
		return nil
	}
	if _, err := network.ParseNumber(strings.Replace(id, ",", ".", 1)); err != nil {
		return nil
	}
	return t.CellError(row, column, "an id in scientific notation may have lost digits", "save the column as text, or as whole numbers")
}

// Repeat returns the first row whose id an earlier row has, and that row.
func Repeat(ids network.IDs) (row, earlier int, found bool) {
	if ids.Texts != nil {
		return repeat(ids.Texts)
	}
	return repeat(ids.Ints)
}

func repeat[T comparable](ids []T) (row, earlier int, found bool) {
	seen := make(map[T]int32, len(ids))
	for row, id := range ids {
		if earlier, ok := seen[id]; ok {
			return row, int(earlier), true
		}
		seen[id] = int32(row)
	}
	return 0, 0, false
}
