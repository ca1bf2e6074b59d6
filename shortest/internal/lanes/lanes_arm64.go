package lanes

func vectorKernels() []Kernel { return []Kernel{{"neon", relaxNEON, withinNEON, transposeNEON}} }

func relaxNEON(labels []float64, steps []Step, arcs *Arcs) bool {
	if arcs.Measures == 1 {
		return costNEON(labels, steps, arcs)
	}
	low, high := skimsNEON(labels, steps, arcs), skimsNEON(labels[Width/2:], steps, arcs)
	return low || high
}

//go:noescape
func costNEON(labels []float64, steps []Step, arcs *Arcs) bool

// skimsNEON has registers for only half of the lanes.
//
//go:noescape
func skimsNEON(labels []float64, steps []Step, arcs *Arcs) bool

//go:noescape
func withinNEON(masks []uint16, labels []float64, stride int, limit float64)

//go:noescape
func transposeNEON(dst []float64, dstStride int, src []float64, srcStride, slots int, divisor float64)
