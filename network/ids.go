package network

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// IDs are the user's names for nodes or zones: integers where all are plain
// integers, else text. At most one of the fields is set.
type IDs struct {
	Ints  []int64
	Texts []string
}

// NewIDs returns the ids that the cells spell, in their order.
func NewIDs(cells []string) IDs {
	ints := make([]int64, len(cells))
	for i, cell := range cells {
		var ok bool
		if ints[i], ok = ParseID(cell); !ok {
			texts := make([]string, len(cells))
			for i, cell := range cells {
				texts[i] = CleanID(cell)
			}
			return IDs{Texts: texts}
		}
	}
	return IDs{Ints: ints}
}

// ParseID reads an id that is a plain integer. 1742.0 is one; 09001 and +7 are not.
func ParseID(s string) (int64, bool) {
	digits := strings.TrimPrefix(s, "-")
	n, end := uint64(0), 0
	for ; end < len(digits) && digits[end]-'0' <= 9; end++ {
		n = n*10 + uint64(digits[end]-'0')
	}
	if end == 0 || end > 19 || n >= 1<<63 || digits[0] == '0' && (end > 1 || len(digits) < len(s)) {
		return 0, false
	}
	if rest := digits[end:]; rest != "" && (rest == "." || strings.TrimRight(rest, "0") != ".") {
		return 0, false
	}
	if len(digits) < len(s) {
		return -int64(n), true
	}
	return int64(n), true
}

// CleanID returns the one spelling of an id: 1742.0 becomes 1742.
func CleanID(s string) string {
	if _, ok := ParseID(s); ok {
		s, _, _ = strings.Cut(s, ".")
	}
	return s
}

// Len returns the number of ids.
func (ids IDs) Len() int { return len(ids.Ints) + len(ids.Texts) }

// Text returns the i-th id as text.
func (ids IDs) Text(i int) string {
	if ids.Texts != nil {
		return ids.Texts[i]
	}
	return strconv.FormatInt(ids.Ints[i], 10)
}

// Pick returns the ids at the indexes, keeping their type.
func (ids IDs) Pick(indexes []int32) IDs {
	if ids.Texts != nil {
		return IDs{Texts: pick(ids.Texts, indexes)}
	}
	return IDs{Ints: pick(ids.Ints, indexes)}
}

func pick[T any](from []T, indexes []int32) []T {
	picked := make([]T, len(indexes))
	for i, at := range indexes {
		picked[i] = from[at]
	}
	return picked
}

// Search returns the index of an id among ascending ids, such as a network's nodes.
func (ids IDs) Search(id string) (int, bool) {
	if ids.Texts != nil {
		return slices.BinarySearch(ids.Texts, CleanID(id))
	}
	n, ok := ParseID(id)
	if !ok {
		return 0, false
	}
	return slices.BinarySearch(ids.Ints, n)
}

// Index returns a function like [IDs.Search] for ids in any order.
func (ids IDs) Index() func(id string) (int, bool) {
	index := make(map[string]int32, ids.Len())
	for i := ids.Len() - 1; i >= 0; i-- {
		index[ids.Text(i)] = int32(i)
	}
	return func(id string) (int, bool) {
		i, ok := index[CleanID(id)]
		return int(i), ok
	}
}

// ID returns a cell as an id, which may be blank. It undoes or refuses what spreadsheets do to ids.
// A column may settle its own punctuation with a method ID(row int) (string, error).
func (t *Table) ID(row, column int) (id string, err error) {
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
	v, err := ParseNumber(strings.Replace(id, ",", ".", 1))
	if err != nil {
		return id, true
	}
	whole, mantissa := strconv.FormatFloat(v, 'f', -1, 64), id[:len(id)-len("e+00")]
	complete := len(mantissa) > len(whole) || len(mantissa) == 1 && id[1] == 'e'
	return whole, complete && math.Abs(v) < 1<<53
}
