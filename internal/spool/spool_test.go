package spool

import (
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestAcrossEqualsAJoinInMemory(t *testing.T) {
	for seed := range uint64(30) {
		draw := rand.New(rand.NewPCG(seed, 0))
		file, err := os.Create(filepath.Join(t.TempDir(), "spool"))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		s := New(file)
		const tables, width, absent = 3, 2, -1
		want := map[int64][]float64{}
		for table := range tables {
			s.Begin(width)
			keep := []float64{1, 1, 0.9, 0.01, 0}[draw.IntN(5)]
			for lo := int64(0); lo < 20000; {
				hi := lo + draw.Int64N(3*chunkRows)
				var keys []int64
				columns := make([][]float64, width)
				for key := lo; key < hi; key++ {
					if draw.Float64() >= keep {
						continue
					}
					if want[key] == nil {
						want[key] = slices.Repeat([]float64{absent}, tables*width)
					}
					keys = append(keys, key)
					for c := range columns {
						want[key][table*width+c] = draw.Float64()
						columns[c] = append(columns[c], want[key][table*width+c])
					}
				}
				if keep == 1 {
					err = s.WriteRun(lo, columns)
				} else {
					err = s.Write(keys, columns)
				}
				if err != nil {
					t.Fatal(err)
				}
				lo = hi
			}
		}

		across, err := s.Across(absent)
		if err != nil {
			t.Fatal(err)
		}
		for wantKeys := range slices.Chunk(slices.Sorted(maps.Keys(want)), 5000) {
			keys, columns, err := across.Next(5000)
			if err != nil || !slices.Equal(keys, wantKeys) {
				t.Fatalf("seed %d: got %d keys and %v, want %d from %d", seed, len(keys), err, len(wantKeys), wantKeys[0])
			}
			for row, key := range keys {
				for c := range columns {
					if columns[c][row] != want[key][c] {
						t.Fatalf("seed %d: key %d column %d is %v, want %v", seed, key, c, columns[c][row], want[key][c])
					}
				}
			}
		}
		if keys, _, err := across.Next(1); len(keys) != 0 || err != nil {
			t.Fatalf("seed %d: after the end, got %v, %v", seed, keys, err)
		}
	}
}
