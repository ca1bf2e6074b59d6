//go:build !linux

package store

// exchange swaps two folders.
func exchange(draft, path string) error { return exchangeInSteps(draft, path) }
