package network

// A Layout names the rows and columns of a matrix.
type Layout struct {
	Origins, Destinations IDs
	Measures              []string
}

// A Block is consecutive rows of a matrix. Origins and destinations are
// indexes into the matrix's [Layout].
//
// A dense block holds every destination of Count origins from First, origin by
// origin. A sparse block lists each row's pair instead.
type Block struct {
	First, Count        int     // dense blocks only
	Sparse              bool    // the pairs are listed
	Origin, Destination []int32 // sparse blocks only, per row

	// Values hold, per measure and row, the cell in the user's own units.
	// With no path, every measure is +Inf.
	Values [][]float64
}

// Rows returns the number of rows.
func (b *Block) Rows() int { return len(b.Values[0]) }

// Pair returns a row's origin and destination.
func (b *Block) Pair(row int) (origin, destination int) {
	if b.Sparse {
		return int(b.Origin[row]), int(b.Destination[row])
	}
	width := b.Rows() / b.Count
	return b.First + row/width, row % width
}

// A Sink takes a matrix in two steps, so that encoding runs on every core
// while rows still arrive in order.
//
// The sink itself is called from the goroutine that computed the block, several
// at once and in any order. The functions that it returns are called one at a
// time, in the order of the rows, until one fails. A block is valid until its
// function returns, and must not be changed.
type Sink func(*Block) (commit func() error)
