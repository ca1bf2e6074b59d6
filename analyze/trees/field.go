package trees

import "math/bits"

// A field is the arithmetic of an elimination.
type field[T any] interface {
	whole(n uint32) T
	plus(a, b T) T
	times(a, b T) T
	inverse(a T) T
	addScaled(row []T, at []int32, values []T, factor T) // row[at[i]] += values[i] × factor
}

type reals struct{}

func (reals) whole(n uint32) float64     { return float64(n) }
func (reals) plus(a, b float64) float64  { return a + b }
func (reals) times(a, b float64) float64 { return a * b }
func (reals) inverse(a float64) float64  { return 1 / a }

func (reals) addScaled(row []float64, at []int32, values []float64, factor float64) {
	for i, v := range values {
		row[at[i]] += float64(v * factor) // the conversion forbids fusing, so every processor rounds alike
	}
}

// primeBits is the least that each prime adds to the length of their product.
const primeBits = 61

// A modulus is arithmetic modulo a prime below 2^62. It holds x as x·2^64
// (Montgomery's form), so that a product needs no division.
type modulus struct {
	prime      uint64
	reciprocal uint64 // of the prime, modulo 2^64
	square     uint64 // 2^128 modulo the prime
}

func newModulus(prime uint64) *modulus {
	m := &modulus{prime: prime, reciprocal: prime}
	for range 5 { // each round of Newton's method doubles the bits that are right
		m.reciprocal *= 2 - prime*m.reciprocal
	}
	m.square = bits.Rem64(bits.Rem64(1, 0, prime), 0, prime)
	return m
}

func (m *modulus) whole(n uint32) uint64 { return m.times(uint64(n), m.square) }

func (m *modulus) plus(a, b uint64) uint64 { return min(a+b, a+b-m.prime) }

func (m *modulus) times(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	excess, _ := bits.Mul64(lo*m.reciprocal, m.prime)
	return min(hi-excess, hi-excess+m.prime)
}

// inverse is Fermat's: the power prime-2.
func (m *modulus) inverse(a uint64) uint64 {
	power := m.whole(1)
	for exponent := m.prime - 2; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			power = m.times(power, a)
		}
		a = m.times(a, a)
	}
	return power
}

func (m *modulus) addScaled(row []uint64, at []int32, values []uint64, factor uint64) {
	for i, v := range values {
		row[at[i]] = m.plus(row[at[i]], m.times(v, factor))
	}
}

// product returns the product as a plain residue.
func (m *modulus) product(values []uint64) uint64 {
	product := uint64(1)
	for _, v := range values {
		product = m.times(product, v)
	}
	return product
}
