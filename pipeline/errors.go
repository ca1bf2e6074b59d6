package pipeline

import (
	"errors"
	"fmt"
	"io/fs"

	"netpipe/network"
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

// explainMissing words the error of a missing file as the readers of networks do.
func explainMissing(err error, path string) error {
	if errors.Is(err, fs.ErrNotExist) {
		return &network.Error{File: path, Problem: "there is no such file", Remedy: "check the path"}
	}
	return err
}
