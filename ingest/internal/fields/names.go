// Package fields finds what a table's columns are for, and reads ids and places from them.
package fields

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"netpipe/network"
)

// Key returns a name's letters and digits in lower case: "From_Node" is "fromnode".
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Find returns the column whose [Key] is the earliest of the space-separated keys, or -1.
func Find(t *network.Table, keys string) int {
	for key := range strings.FieldsSeq(keys) {
		if i := slices.IndexFunc(t.Names, func(name string) bool { return Key(name) == key }); i >= 0 {
			return i
		}
	}
	return -1
}

// Named returns the column that the user named.
func Named(t *network.Table, name string) (int, error) {
	if i := t.Find(strings.TrimSpace(name)); i >= 0 {
		return i, nil
	}
	return -1, t.MissingColumn(name)
}

// Listing names a table's columns for a message.
func Listing(t *network.Table) string {
	if len(t.Names) == 0 {
		return "it has no columns"
	}
	return fmt.Sprintf("the columns are %.600s", strings.Join(t.Names, ", "))
}

// An end column's name is a word for its side with one of these nouns before or after it.
const (
	nodeNouns = "node nodeid nodeno nodenum nodenumber nodei nodeidx nd junction junctionid jnctid vertex vertexid"
	idNouns   = "id no stop stopid station stationid int intersection intersectionid"
)

// The pairs of words for the sides. Weak ones have other meanings too; the last never stand alone.
const (
	strongSides = "from/to source/target src/dst src/tgt"
	weakSides   = "a/b u/v i/j start/end begin/end tail/head init/term origin/destination orig/dest source/destination src/dest von/nach n1/n2"
	boundSides  = "f/t fr/to beg/end o/d 1/2 s/e up/down refin/nrefin"
)

// Ends guesses the columns that hold each link's nodes. They are -1 if there are none.
func Ends(t *network.Table) (from, to int, err error) {
	if u, v := t.Find("u"), t.Find("v"); u >= 0 && v >= 0 && t.Find("key") >= 0 {
		return u, v, nil // OSMnx, whose from and to may be the other way round
	}
	all := strongSides + " " + weakSides + " " + boundSides
	for _, rank := range []struct{ sides, nouns string }{
		{all, nodeNouns}, {all, idNouns}, {strongSides, ""}, {weakSides, ""},
	} {
		switch pairs := endPairs(t, rank.sides, strings.Split(rank.nouns, " ")); len(pairs) {
		case 0:
		case 1:
			return pairs[0][0], pairs[0][1], nil
		default:
			a, b := pairs[0], pairs[1]
			return -1, -1, &network.Error{
				File:    t.File,
				Problem: fmt.Sprintf("a link's nodes could be %s and %s, or %s and %s", t.Names[a[0]], t.Names[a[1]], t.Names[b[0]], t.Names[b[1]]),
				Remedy:  "choose with --from and --to",
			}
		}
	}
	return -1, -1, nil
}

// SurelyEnds reports whether two names could be nothing but those of a link's nodes. A and B could be the nodes themselves.
func SurelyEnds(t *network.Table) bool {
	return endPairs(t, strongSides, []string{""}) != nil || endPairs(t, strongSides+" "+weakSides, strings.Fields(nodeNouns)) != nil
}

func endPairs(t *network.Table, sides string, nouns []string) (pairs [][2]int) {
	keys := make([]string, len(t.Names))
	for i, name := range t.Names {
		keys[i] = Key(name)
	}
	withSide := func(side string) (columns []int) {
		for i, key := range keys {
			after, starts := strings.CutPrefix(key, side)
			before, ends := strings.CutSuffix(key, side)
			if starts && slices.Contains(nouns, after) || ends && slices.Contains(nouns, before) {
				columns = append(columns, i)
			}
		}
		return columns[:min(len(columns), 2)]
	}
	for pair := range strings.FieldsSeq(sides) {
		first, second, _ := strings.Cut(pair, "/")
		for _, from := range withSide(first) {
			for _, to := range withSide(second) {
				pairs = append(pairs, [2]int{from, to})
			}
		}
	}
	return pairs
}
