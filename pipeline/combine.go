package pipeline

import (
	"math"
	"path/filepath"

	"netpipe/internal/atomicfile"
	"netpipe/internal/spool"
	"netpipe/network"
	"netpipe/schemas"
	"netpipe/shortest"
)

// combinedValues bounds a block of a combined matrix, at 8 bytes each.
const combinedValues = 1 << 22

// combine gives a sink the profiles' measures side by side. Each profile is
// searched in turn into a scratch file beside the output, and the file is then
// read back across, so memory holds one profile and one block.
//
// Where cutoffs make the profiles' rows differ, a row appears if any profile
// has it, and is null in the others.
func (m *matrix) combine(part part, sink network.Sink, summary *schemas.Output) error {
	folder := ""
	if part.path != "" && filepath.Dir(part.path) != "/dev" {
		folder = filepath.Dir(part.path)
	}
	file, err := atomicfile.NewScratch(folder)
	if err != nil {
		return err
	}
	defer file.Close()

	cells := m.profiles[0].cells(part.shard)
	rows := spool.New(file)
	sparse := cells.pairs != nil
	for _, p := range m.profiles {
		sparse = sparse || p.o.MaxCost != nil || p.o.Nearest > 0
		rows.Begin(len(p.measures))
		err := p.search(part.shard, cells.spoolTo(rows), summary)
		p.release()
		if err != nil {
			return err
		}
	}
	m.run.enter("combine")
	if summary.Rows, err = m.readAcross(rows, cells, sparse, sink); err != nil {
		return err
	}
	summary.LeftOut = cells.end - cells.first - summary.Rows
	return nil
}

// readAcross turns the spooled profiles into blocks, and returns the number of rows.
func (m *matrix) readAcross(rows *spool.Spool, cells numbering, sparse bool, sink network.Sink) (total int64, err error) {
	across, err := rows.Across(math.Inf(1))
	if err != nil {
		return 0, err
	}
	size := max(1, combinedValues/len(m.layout().Measures))
	if !sparse {
		size = max(1, size/int(cells.width)) * int(cells.width)
	}
	for {
		keys, values, err := across.Next(size)
		if err != nil || len(keys) == 0 {
			return total, err
		}
		if err := m.run.ctx.Err(); err != nil {
			return total, err
		}
		if err := sink(cells.block(keys, values, sparse))(); err != nil {
			return total, err
		}
		total += int64(len(keys))
		m.run.progress(int(keys[len(keys)-1]+1-cells.first), int(cells.end-cells.first))
	}
}

// A numbering gives each row that a matrix could hold a key, rising with the order of the rows.
type numbering struct {
	first, end int64 // the keys of one part
	width      int64 // the number of destinations
	pairs      *shortest.PairList
}

func (s *selection) cells(shard *schemas.Shard) numbering {
	width := int64(len(s.destinations.zones))
	if s.pairs != nil {
		lo, hi := span(shard, len(s.pairs.Origin))
		return numbering{int64(lo), int64(hi), width, s.pairs}
	}
	lo, hi := span(shard, len(s.origins.zones))
	return numbering{int64(lo) * width, int64(hi) * width, width, nil}
}

// spoolTo returns a sink that writes one profile's rows under their keys.
func (n numbering) spoolTo(rows *spool.Spool) network.Sink {
	next := n.first
	var keys []int64
	return func(b *network.Block) func() error {
		return func() error {
			if !b.Sparse {
				return rows.WriteRun(int64(b.First)*n.width, b.Values)
			}
			keys = keys[:0]
			for row, origin := range b.Origin {
				if n.pairs == nil {
					keys = append(keys, int64(origin)*n.width+int64(b.Destination[row]))
					continue
				}
				// The rows are the listed pairs in order, less those that a cutoff left out.
				for n.pairs.Origin[next] != origin || n.pairs.Destination[next] != b.Destination[row] {
					next++
				}
				keys = append(keys, next)
				next++
			}
			return rows.Write(keys, b.Values)
		}
	}
}

func (n numbering) block(keys []int64, values [][]float64, sparse bool) *network.Block {
	if !sparse {
		return &network.Block{First: int(keys[0] / n.width), Count: len(keys) / int(n.width), Values: values}
	}
	b := &network.Block{Sparse: true, Origin: make([]int32, len(keys)), Destination: make([]int32, len(keys)), Values: values}
	for row, key := range keys {
		if n.pairs != nil {
			b.Origin[row], b.Destination[row] = n.pairs.Origin[key], n.pairs.Destination[key]
		} else {
			b.Origin[row], b.Destination[row] = int32(key/n.width), int32(key%n.width)
		}
	}
	return b
}
