// Package bitset holds sets of small integers, a bit for each.
package bitset

import (
	"iter"
	"math/bits"
)

// A Set has i as a member if bit i%64 of word i/64 is set.
// Sets that are combined must be of one length.
type Set []uint64

// Words returns the length of a set with room for 0 to n-1.
func Words(n int) int { return (n + 63) / 64 }

// New returns an empty set with room for 0 to n-1.
func New(n int) Set { return make(Set, Words(n)) }

// Full returns the set of 0 to n-1.
func Full(n int) Set {
	s := New(n)
	for i := range n {
		s.Add(i)
	}
	return s
}

// Add makes i a member.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove makes i no member.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Has reports whether i is a member.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Count returns the number of members.
func (s Set) Count() int { return s.Shared(s) }

// Shared returns the number of members that t has too.
func (s Set) Shared(t Set) (n int) {
	for i, word := range s {
		n += bits.OnesCount64(word & t[i])
	}
	return n
}

// And makes s the intersection of a and b, and returns it.
func (s Set) And(a, b Set) Set {
	for i := range s {
		s[i] = a[i] & b[i]
	}
	return s
}

// AndNot makes s the members of a that b lacks, and returns it.
func (s Set) AndNot(a, b Set) Set {
	for i := range s {
		s[i] = a[i] &^ b[i]
	}
	return s
}

// Or makes s the union of a and b, and returns it.
func (s Set) Or(a, b Set) Set {
	for i := range s {
		s[i] = a[i] | b[i]
	}
	return s
}

// All yields the members in ascending order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
