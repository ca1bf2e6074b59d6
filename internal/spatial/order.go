package spatial

import (
	"cmp"

	"github.com/paulmach/orb"
)

// Compare orders points by x and then y, which is how ties between places are broken.
func Compare(a, b orb.Point) int {
	if c := cmp.Compare(a[0], b[0]); c != 0 {
		return c
	}
	return cmp.Compare(a[1], b[1])
}
