package lanes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// rare draws a value that is often zero, so that ties reach the last measure.
func rare(r *rand.Rand, measures int) float64 { return float64(max(r.IntN(measures+3)-measures, 0)) }

func randomLabels(r *rand.Rand, slots, measures int, nulls float64) []float64 {
	labels := make([]float64, slots*measures*Width)
	for slot := range slots {
		for lane := range Width {
			null := r.Float64() < nulls
			for m := range measures {
				x := rare(r, measures)
				if null {
					x = math.Inf(1)
				}
				labels[(slot*measures+m)*Width+lane] = x
			}
		}
	}
	return labels
}

func randomSteps(r *rand.Rand, n, slots, measures, degree int) ([]Step, *Arcs) {
	steps, arcs := make([]Step, n), &Arcs{Measures: measures}
	for i := range steps {
		to, begin := r.IntN(slots), len(arcs.From)
		for range r.IntN(degree + 1) {
			arcs.From = append(arcs.From, int32((to+1+r.IntN(slots-1))%slots))
			for range measures {
				arcs.Weight = append(arcs.Weight, rare(r, measures))
			}
		}
		steps[i] = Step{int32(to), int32([]int{to, r.IntN(slots)}[r.IntN(2)]), int32(begin), int32(len(arcs.From))}
	}
	return steps, arcs
}

func naiveRelax(labels []float64, steps []Step, arcs *Arcs) (changed bool) {
	at := func(slot int32, m, lane int) *float64 { return &labels[(int(slot)*arcs.Measures+m)*Width+lane] }
	for _, s := range steps {
		for lane := range Width {
			best := make([]float64, arcs.Measures)
			for m := range best {
				best[m] = *at(s.Seed, m, lane)
			}
			for arc := int(s.Begin); arc < int(s.End); arc++ {
				sum := slices.Clone(arcs.Weight[arc*len(best):][:len(best)])
				for m := range sum {
					sum[m] += *at(arcs.From[arc], m, lane)
				}
				if slices.Compare(sum, best) < 0 {
					best, changed = sum, true
				}
			}
			for m, x := range best {
				*at(s.To, m, lane) = x
			}
		}
	}
	return changed
}

func TestRelax(t *testing.T) {
	for _, k := range Kernels() {
		t.Run(k.Name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 1))
			for trial := range 1000 {
				measures, slots := 1+trial%10, 2+r.IntN(6)
				steps, arcs := randomSteps(r, r.IntN(6), slots, measures, 4)
				got := randomLabels(r, slots, measures, []float64{0, 0.3, 0.98}[trial%3])
				want := slices.Clone(got)
				for pass := range 3 { // later passes change few lanes, or none
					if a, b := k.Relax(got, steps, arcs), naiveRelax(want, steps, arcs); a != b || !slices.Equal(got, want) {
						t.Fatalf("trial %d, pass %d: got %v %v, want %v %v", trial, pass, a, got, b, want)
					}
				}
			}
		})
	}
}

func TestTranspose(t *testing.T) {
	for _, k := range Kernels() {
		t.Run(k.Name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(2, 2))
			for trial := range 300 {
				measures, slots, lanes, divisor := 1+r.IntN(3), 1+r.IntN(300), 1+r.IntN(Width), math.Pow10(r.IntN(23))
				src := make([]float64, slots*measures*Width)
				for i := range src {
					src[i] = float64(r.Int64N(1e15))
				}
				src[r.IntN(len(src))] = math.Inf(1)
				got, want := make([]float64, lanes*slots), make([]float64, lanes*slots)
				for i := range want {
					want[i] = src[i%slots*measures*Width+i/slots] / divisor
				}
				k.Transpose(got, src, measures*Width, lanes, slots, divisor)
				if !slices.Equal(got, want) {
					t.Fatalf("trial %d: %d lanes of %d slots differ", trial, lanes, slots)
				}
			}
		})
	}
}

func TestWithin(t *testing.T) {
	for _, k := range Kernels() {
		r := rand.New(rand.NewPCG(4, 4))
		for trial := range 200 {
			measures, limit := 1+trial%3, []float64{-1, 0, 1, math.MaxFloat64}[trial%4]
			masks := slices.Repeat([]uint16{0x5555}, r.IntN(9))
			labels := randomLabels(r, len(masks), measures, 0.2)
			k.Within(masks, labels, measures*Width, limit)
			for i := range len(masks) * Width {
				if slot, lane := i/Width, i%Width; (masks[slot]>>lane&1 == 1) != (labels[slot*measures*Width+lane] <= limit) {
					t.Fatalf("%s, trial %d: slot %d has the mask %016b", k.Name, trial, slot, masks[slot])
				}
			}
		}
	}
}

func BenchmarkRelax(b *testing.B) {
	for measures := 1; measures <= 3; measures++ {
		r := rand.New(rand.NewPCG(3, 3))
		steps, arcs := randomSteps(r, 2000, 2000, measures, 12)
		labels := randomLabels(r, 2000, measures, 0)
		for _, k := range Kernels() {
			b.Run(fmt.Sprintf("measures=%d/%s", measures, k.Name), func(b *testing.B) {
				for b.Loop() {
					k.Relax(labels, steps, arcs)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(arcs.From)), "ns/arc")
			})
		}
	}
}
