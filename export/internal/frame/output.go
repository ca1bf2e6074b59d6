package frame

import (
	"bufio"
	"io"
	"sync"
)

// An Output is a buffered writer that knows its position and keeps its first
// error for [Output.Err]. Its writes never fail, which keeps encoders' loops
// clean and the libraries beneath them off their error paths.
type Output struct {
	w        *bufio.Writer
	position int64
	err      error
}

// NewOutput returns an Output that writes to w.
func NewOutput(w io.Writer) *Output { return &Output{w: bufio.NewWriterSize(w, 32<<10)} }

// Write implements [io.Writer].
func (o *Output) Write(p []byte) (int, error) {
	_, o.err = o.w.Write(p)
	o.position += int64(len(p))
	return len(p), nil
}

// Tell returns the number of bytes written.
func (o *Output) Tell() int64 { return o.position }

// Err returns the first error.
func (o *Output) Err() error { return o.err }

// Flush writes what is buffered, and returns the first error.
func (o *Output) Flush() error {
	o.err = o.w.Flush()
	return o.err
}

// A Pool reuses scratch space from one batch to the next. Its zero value is ready.
type Pool[T any] struct{ pool sync.Pool }

// Get returns a value that was put back, or a new one.
func (p *Pool[T]) Get() *T {
	if v, ok := p.pool.Get().(*T); ok {
		return v
	}
	return new(T)
}

// Put hands a value back.
func (p *Pool[T]) Put(v *T) { p.pool.Put(v) }
