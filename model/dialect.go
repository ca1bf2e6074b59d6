package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"netpipe/network"
)

// A dialect is one way of spelling directions, in lower case and without spaces. In all of them a blank is two-way.
type dialect struct {
	name  string
	words map[string]network.Way
}

func dialects() []dialect {
	const forward, backward, both, closed = network.Forward, network.Backward, network.Both, network.Closed
	type words = map[string]network.Way
	return []dialect{
		{"sign", words{"": both, "1": forward, "-1": backward, "0": both}},
		{"yesno", words{"": both, "yes": forward, "y": forward, "true": forward, "t": forward, "1": forward, "-1": backward,
			"no": both, "n": both, "false": both, "f": both, "0": both}},
		{"esri", words{"": both, "ft": forward, "tf": backward, "b": both, "n": closed}},
		{"here", words{"": both, "f": forward, "t": backward, "b": both, "n": closed}},
		{"os", words{"": both, "indirection": forward, "inoppositedirection": backward, "bothdirections": both}},
	}
}

const dialectNames = "sign, yesno, esri, here, os"

// way returns the direction that a cell spells.
func (d dialect) way(cell string) (network.Way, bool) {
	cell = strings.Replace(strings.TrimPrefix(cell, "+"), "\u2212", "-", 1)
	way, ok := d.words[strings.ToLower(strings.ReplaceAll(network.CleanID(cell), " ", ""))]
	return way, ok
}

// spellings are the different cells of a direction column, each with the first
// link that has it and is kept, or -1 if none is.
type spellings map[string]int

// readDirections reads a column in the one of the dialects that fits it. Links that are not kept may hold anything.
func (b *builder) readDirections(column int, choices []dialect, kept []network.Way) ([]network.Way, dialect, error) {
	texts, ofLink := spellingsOf(b.links.columns[0][column], len(kept))
	found := spellings{}
	for link, at := range ofLink {
		if first, seen := found[texts[at]]; kept[link] != network.Closed && (!seen || first < 0) {
			found[texts[at]] = link
		} else if !seen {
			found[texts[at]] = -1
		}
	}
	d, err := b.chooseDialect(column, choices, found)
	if err != nil {
		return nil, d, err
	}
	meaning := make([]network.Way, len(texts))
	for i, text := range texts {
		meaning[i], _ = d.way(text)
	}
	ways := make([]network.Way, len(kept))
	for link, at := range ofLink {
		ways[link] = meaning[at]
	}
	return ways, d, nil
}

// chooseDialect returns the dialect that knows every spelling in use and the most of the others.
func (b *builder) chooseDialect(column int, choices []dialect, found spellings) (dialect, error) {
	misfits := func(d dialect) (used, unused, first int) {
		first = b.net.Links()
		for cell, link := range found {
			if _, ok := d.way(cell); !ok && link >= 0 {
				used, first = used+1, min(first, link)
			} else if !ok {
				unused++
			}
		}
		return used, unused, first
	}
	compare := func(x, y dialect) int {
		xUsed, xUnused, _ := misfits(x)
		yUsed, yUnused, _ := misfits(y)
		return slices.Compare([]int{xUsed, xUnused}, []int{yUsed, yUnused})
	}
	t, best := b.net.Table, slices.MinFunc(choices, compare)
	if used, _, first := misfits(best); used > 0 {
		problem := "the column's values fit no dialect of directions (" + dialectNames + ")"
		if len(choices) == 1 {
			problem = "that is no direction in the dialect " + best.name
		}
		return best, t.CellError(b.net.RowOf(first), column, problem,
			"correct it, name another column with --direction COLUMN, or ignore this one with --direction forward or --direction both")
	}
	for _, other := range choices {
		if cell, differ := found.disagreement(best, other); differ && compare(best, other) == 0 {
			name := t.Names[column]
			return best, t.CellError(b.net.RowOf(found[cell]), column,
				fmt.Sprintf("that is %s in the dialect %s and %s in %s", describe(best, cell), best.name, describe(other, cell), other.name),
				fmt.Sprintf("choose with --direction %s:%s or --direction %s:%s", name, best.name, name, other.name))
		}
	}
	return best, nil
}

// disagreement returns a spelling in use that two dialects read differently.
func (s spellings) disagreement(a, b dialect) (string, bool) {
	for _, cell := range slices.Sorted(maps.Keys(s)) {
		if s[cell] >= 0 && describe(a, cell) != describe(b, cell) {
			return cell, true
		}
	}
	return "", false
}

func describe(d dialect, cell string) string {
	way, _ := d.way(cell)
	return [...]string{"closed", "one-way forward", "one-way backward", "two-way"}[way]
}
