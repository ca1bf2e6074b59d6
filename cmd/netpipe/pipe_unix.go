//go:build !windows

package main

import (
	"errors"
	"syscall"
)

// isClosedPipe reports whether the reader of the output went away, as head does once it has seen enough.
func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
