package pipeline

import (
	"errors"
	"fmt"
)

// Two kinds of failure that callers may want to tell from bad input, with [errors.Is].
// Bad input is a [netpipe/network.Error].
var (
	ErrUsage = errors.New("bad usage")   // the options make no sense
	ErrGate  = errors.New("gate failed") // Strict or a diff's limit stopped the run
)

// A kindError is a message that matches one of the kinds without naming it.
type kindError struct {
	kind error
	text string
}

func (e *kindError) Error() string { return e.text }
func (e *kindError) Unwrap() error { return e.kind }

func usagef(format string, args ...any) error {
	return &kindError{ErrUsage, fmt.Sprintf(format, args...)}
}

func gatef(format string, args ...any) error {
	return &kindError{ErrGate, fmt.Sprintf(format, args...)}
}
