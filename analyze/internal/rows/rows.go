// Package rows streams a matrix that is computed an origin at a time.
package rows

import (
	"context"
	"runtime"

	"netpipe/internal/parallel"
	"netpipe/network"
)

// blockCells is about the number of cells in a block.
const blockCells = 1 << 17

// A Shape is the size of a matrix.
type Shape struct{ Origins, Destinations, Measures int }

// A Filler writes an origin's cells, per measure and destination.
type Filler func(origin int, cells [][]float64)

// Stream hands the matrix to the sink in dense blocks, using a filler per core.
func Stream(ctx context.Context, s Shape, newFiller func() Filler, sink network.Sink) error {
	if s.Destinations == 0 {
		return nil
	}
	height := min(max(blockCells/s.Destinations, 1), s.Origins)
	workers := make([]worker, runtime.GOMAXPROCS(0))
	for first := 0; first < s.Origins; first += height * len(workers) {
		if err := ctx.Err(); err != nil {
			return err
		}
		busy := workers[:min(len(workers), (s.Origins-first+height-1)/height)]
		_ = parallel.Ranges(len(busy), 1, func(lo, hi int) error {
			for i := lo; i < hi; i++ {
				w, start := &busy[i], first+i*height
				if w.fill == nil {
					w.fill, w.values = newFiller(), make([]float64, s.Measures*height*s.Destinations)
				}
				w.commit = sink(w.block(s, start, min(height, s.Origins-start)))
			}
			return nil
		})
		for _, w := range busy {
			if err := w.commit(); err != nil {
				return err
			}
		}
	}
	return nil
}

type worker struct {
	fill   Filler
	values []float64
	commit func() error
}

func (w *worker) block(s Shape, first, count int) *network.Block {
	b := &network.Block{First: first, Count: count}
	for m := range s.Measures {
		b.Values = append(b.Values, w.values[m*count*s.Destinations:][:count*s.Destinations])
	}
	cells := make([][]float64, s.Measures)
	for i := range count {
		for m := range cells {
			cells[m] = b.Values[m][i*s.Destinations:][:s.Destinations]
		}
		w.fill(first+i, cells)
	}
	return b
}
