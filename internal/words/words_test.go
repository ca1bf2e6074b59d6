package words

import (
	"strconv"
	"testing"
)

func TestSpelling(t *testing.T) {
	for _, c := range [][2]string{
		{Number(999), "999"},
		{Number(-123456), "-123,456"},
		{Figure(0.00123456), "0.001235"},
		{Count(1, "link"), "1 link"},
		{Count(10653696, "row"), "10,653,696 rows"},
		{Count(0, "vertex"), "0 vertices"},
		{Count(2, "branch"), "2 branches"},
		{List(1, "zone", strconv.Itoa), "zone 0"},
		{List(3, "zone", strconv.Itoa), "zones 0, 1 and 2"},
		{List(1008, "zone", strconv.Itoa), "zones 0, 1, 2, 3, 4, 5, 6, 7 and 1,000 more"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
