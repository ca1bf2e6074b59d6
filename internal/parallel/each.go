package parallel

// Each is [Ranges] for a loop that cannot fail.
func Each(n, grain int, do func(lo, hi int)) {
	_ = Ranges(n, grain, func(lo, hi int) error {
		do(lo, hi)
		return nil
	})
}
