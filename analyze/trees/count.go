package trees

import (
	"context"
	"math"
	"math/big"

	"netpipe/analyze/internal/budget"
	"netpipe/internal/parallel"
)

// MaxDigits is the length of the longest count that is worked out exactly.
const MaxDigits = 10_000

// A Count is a number of spanning trees.
type Count struct {
	Exact *big.Int // nil past MaxDigits, or if the budget would not stretch to it
	Log10 float64
}

// Count counts the component's spanning trees. The error is
// [netpipe/analyze.ErrBudget] if there are too few steps even for the logarithm.
//
// The count is the determinant of the matrix of degrees and links, less one row
// and column (Chase, section 5.2). Elimination in floating point gives its size.
// The same elimination modulo enough primes then gives its digits.
func (c *Component) Count(ctx context.Context, steps int64) (Count, error) {
	if len(c.links) == c.nodes-1 {
		return Count{Exact: big.NewInt(1)}, nil
	}
	meter := budget.New(ctx, steps)
	e := plan(c, meter)
	if meter.Err() != nil {
		return Count{}, meter.Err()
	}
	var count Count
	for _, pivot := range pivots(e, reals{}) {
		count.Log10 += math.Log10(pivot)
	}
	bits := int(count.Log10*math.Log2(10)) + 8 // ample for the logarithm's rounding
	if count.Log10 >= MaxDigits || int64(bits/primeBits+1)*e.steps > meter.Left() {
		return count, ctx.Err()
	}
	var err error
	count.Exact, err = e.determinant(ctx, bits)
	return count, err
}

// determinant joins residues by the Chinese remainder theorem until the product
// of their primes has so many bits.
func (e *elimination) determinant(ctx context.Context, bits int) (*big.Int, error) {
	value, product := new(big.Int), big.NewInt(1)
	for prime := uint64(1<<(primeBits+1) + 1); product.BitLen() <= bits; {
		primes := make([]uint64, (bits-product.BitLen())/primeBits+1)
		for i := range primes {
			prime = primeBelow(prime)
			primes[i] = prime
		}
		residues := make([]uint64, len(primes))
		err := parallel.Ranges(len(primes), 1, func(lo, hi int) error {
			for i := lo; i < hi && ctx.Err() == nil; i++ {
				field := newModulus(primes[i])
				residues[i] = field.product(pivots(e, field))
			}
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		for i, residue := range residues {
			if residue != 0 { // else the prime divides a pivot, and tells nothing
				join(value, product, residue, primes[i])
			}
		}
	}
	return value, nil
}

// join turns a value modulo product into the one modulo product × prime that has the residue.
func join(value, product *big.Int, residue, prime uint64) {
	p, step := new(big.Int).SetUint64(prime), new(big.Int).SetUint64(residue)
	step.Sub(step, value).Mul(step, new(big.Int).ModInverse(product, p)).Mod(step, p)
	value.Add(value, step.Mul(step, product))
	product.Mul(product, p)
}

func primeBelow(odd uint64) uint64 {
	for odd -= 2; !new(big.Int).SetUint64(odd).ProbablyPrime(0); { // certain below 2^64
		odd -= 2
	}
	return odd
}
