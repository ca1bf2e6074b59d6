package fields

import (
	"math"
	"strconv"
	"strings"

	"netpipe/ingest/internal/delimited"
	"netpipe/network"
)

// IDs reads a column in which every row must have an id. Among integers, NULL and its like are none.
func IDs(t *network.Table, column int) (network.IDs, error) {
	cells, missing, texts := make([]string, t.Rows), -1, false
	for row := range cells {
		id, err := ID(t, row, column)
		if err != nil {
			return network.IDs{}, err
		}
		if cells[row] = id; id == "" {
			missing, texts = row, false
			break
		}
		if _, whole := network.ParseID(id); !whole && !delimited.IsNull(id) {
			texts = true
		} else if !whole && missing < 0 {
			missing = row
		}
	}
	if missing >= 0 && !texts {
		return network.IDs{}, t.CellError(missing, column, "an id is needed", "fill it in, or delete the row")
	}
	return network.NewIDs(cells), nil
}

// ID returns a cell as an id, which may be blank. It undoes or refuses what spreadsheets do to ids.
func ID(t *network.Table, row, column int) (id string, err error) {
	if c, ok := t.Columns[column].(interface{ ID(int) (string, error) }); !ok {
		id = t.Columns[column].Text(row)
	} else if id, err = c.ID(row); err != nil {
		return "", t.NumberError(row, column, err, "")
	}
	switch n := len(id); {
	case n < 5:
	case id[0] == '#' && (id[n-1] == '!' || id == "#NAME?"):
		return "", t.CellError(row, column, "that is a spreadsheet's error, not an id", "mend the formula")
	case id[n-3] == '+':
		var ok bool
		if id, ok = expand(id); !ok {
			return "", t.CellError(row, column, "an id in scientific notation may have lost digits", "save the column as text, or as whole numbers")
		}
	}
	return id, nil
}

// expand writes out a whole number that has an exponent. It reports false unless every
// digit is there, as in 1.001e+03, or it is R's exact 1e+05. Other text is left as it is.
func expand(id string) (string, bool) {
	v, err := network.ParseNumber(strings.Replace(id, ",", ".", 1))
	if err != nil {
		return id, true
	}
	whole, mantissa := strconv.FormatFloat(v, 'f', -1, 64), id[:len(id)-len("e+00")]
	complete := len(mantissa) > len(whole) || len(mantissa) == 1 && id[1] == 'e'
	return whole, complete && math.Abs(v) < 1<<53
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
