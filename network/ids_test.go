package network

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestParseID(t *testing.T) {
	for s, want := range map[string]int64{"0": 0, "-7": -7, "1742.0": 1742, "10.000": 10, "9223372036854775807": math.MaxInt64} {
		if got, ok := ParseID(s); !ok || got != want {
			t.Errorf("%q: %d, %v", s, got, ok)
		}
	}
	for _, s := range []string{"", "-", "-0", "+7", "09001", "1.", "1.5", "1.01", ".0", "1e3", "7 ", "9223372036854775808", "18446744073709551617"} {
		if got, ok := ParseID(s); ok {
			t.Errorf("%q is taken for %d", s, got)
		}
	}
}

func TestIDs(t *testing.T) {
	ints, texts := NewIDs([]string{"2", "10.0"}), NewIDs([]string{"09001", "9001.0", "x"})
	if !slices.Equal(ints.Ints, []int64{2, 10}) || !slices.Equal(texts.Texts, []string{"09001", "9001", "x"}) {
		t.Fatal(ints, texts)
	}
	for _, ids := range []IDs{ints, texts} {
		for _, find := range []func(string) (int, bool){ids.Search, ids.Index()} {
			if i, ok := find(ids.Text(1) + ".0"); !ok || i != 1 {
				t.Errorf("%v: found %d, %v", ids, i, ok)
			}
			if _, ok := find("02"); ok {
				t.Errorf("%v has 02", ids)
			}
		}
		if picked := ids.Pick([]int32{1, 1}); picked.Len() != 2 || picked.Text(0) != ids.Text(1) {
			t.Errorf("%v: picked %v", ids, picked)
		}
	}
}

// FuzzParseNumber holds the fast path equal to strconv, to the bit.
func FuzzParseNumber(f *testing.F) {
	for _, s := range []string{"", ".", "0.1", "5.", ".5", "999999999999999", "0.0000000000001", "-3e2", "inf", "NaN", "0x10", "1_0", "1.2.3"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		got, err := ParseNumber(s)
		want, wantErr := strconv.ParseFloat(s, 64)
		valid := wantErr == nil && !math.IsNaN(want) && !strings.ContainsAny(s, "xX_")
		if valid != (err == nil) || valid && got != want || (err == ErrBlank) != (s == "") {
			t.Errorf("%q: %v, %v; want %v", s, got, err, want)
		}
	})
}
