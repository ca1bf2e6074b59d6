package pipeline

import "netpipe/internal/diff"

// To come. With r.o.Report set, a profile keeps its net and zones. A job's
// profiles have been released by the end: p.build and p.compress remake them.
// Call r.updateSummary before showing r.summary.

// watchForReport sets m.observe, if a report is wanted. It is called once, before any block is written.
func (m *matrix) watchForReport() error { return nil }

// reportMatrices writes the report of matrix or run, if one is wanted.
func (r *run) reportMatrices(matrices ...*matrix) error { return nil }

// reportDiff writes the report of diff, if one is wanted.
func (r *run) reportDiff(result *diff.Result) error { return nil }
