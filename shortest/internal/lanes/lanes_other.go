//go:build !amd64 && !arm64

package lanes

func vectorKernels() []Kernel { return nil }
