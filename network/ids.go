package network

import (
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
