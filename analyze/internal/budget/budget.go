// Package budget stops a search that has done enough work or has been cancelled.
package budget

import (
	"context"

	"netpipe/analyze"
)

// Row is the steps charged for each row of a listing, which someone has to write.
const Row = 100

// pollEvery is the steps between two looks at the context.
const pollEvery = 1 << 20

// A Meter counts a search's steps. It keeps the first reason to stop.
type Meter struct {
	ctx        context.Context
	left, poll int64
	err        error
}

// New returns a meter that allows so many steps.
func New(ctx context.Context, steps int64) *Meter {
	return &Meter{ctx: ctx, left: steps, poll: steps}
}

// Spend counts steps, and reports whether the search may go on.
func (m *Meter) Spend(steps int) bool {
	m.left -= int64(steps)
	if m.left < m.poll {
		m.poll = max(m.left-pollEvery, 0)
		m.Stop(m.ctx.Err())
		if m.left < 0 {
			m.Stop(analyze.ErrBudget)
		}
	}
	return m.err == nil
}

// Left returns the steps that remain.
func (m *Meter) Left() int64 { return m.left }

// Stop ends the search for a reason of the caller's, unless that is nil.
func (m *Meter) Stop(err error) {
	if m.err == nil {
		m.err = err
	}
}

// Err returns the reason to stop, or nil if there is none.
func (m *Meter) Err() error { return m.err }
