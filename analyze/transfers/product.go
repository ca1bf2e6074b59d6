package transfers

import (
	"math/bits"

	"netpipe/analyze/internal/bitset"
)

// A vector is a row or column of a Boolean matrix with its tree of partial sums.
//
// Freeth's tree is binary, with single bits for leaves. Here a leaf is a machine
// word, which one instruction settles, and a parent has 64 of them, so that
// another instruction finds the leaves where neither vector's sum is 0.
type vector struct {
	words bitset.Set
	sum   int
	parts []part
}

// A part is the parent of up to 64 words.
type part struct {
	sum, size int
	occupied  uint64 // the words that are not 0
}

// load makes v the vector of a set of numbers below n.
func (v *vector) load(words bitset.Set, n int) {
	v.words, v.sum, v.parts = words, 0, v.parts[:0]
	for first := 0; first < len(words); first += 64 {
		p := part{size: min(64*64, n-64*first)}
		for i, word := range words[first:min(first+64, len(words))] {
			if word != 0 {
				p.sum += bits.OnesCount64(word)
				p.occupied |= 1 << i
			}
		}
		v.sum += p.sum
		v.parts = append(v.parts, p)
	}
}

// meets returns the Boolean product of two vectors of n bits. If between them
// they have more ones than places, in all or in a part, two must coincide.
func (v *vector) meets(w *vector, n int) bool {
	if v.sum+w.sum > n {
		return true
	}
	for i := range v.parts {
		p, q := &v.parts[i], &w.parts[i]
		if p.sum+q.sum > p.size {
			return true
		}
		for both := p.occupied & q.occupied; both != 0; both &= both - 1 {
			if at := i<<6 + bits.TrailingZeros64(both); v.words[at]&w.words[at] != 0 {
				return true
			}
		}
	}
	return false
}

// multiply sets product to the wanted cells of a row times a square matrix.
func multiply(product bitset.Set, row *vector, columns []vector, wanted bitset.Set) {
	clear(product)
	for j := range wanted.All() {
		if row.meets(&columns[j], len(columns)) {
			product.Add(j)
		}
	}
}
