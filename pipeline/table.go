package pipeline

import (
	"netpipe/export"
	"netpipe/schemas"
)

// writeTable sends the batches that fill writes to the run's output.
// It returns the output still to be committed, or discarded.
func (r *run) writeTable(table schemas.Table, fill func(*tableWriter) error) (*output, error) {
	format, err := tableFormat(r.o)
	if err != nil {
		return nil, err
	}
	out, err := r.create(r.o.Output)
	if err != nil {
		return nil, err
	}
	if err := out.encodeTable(table, r.exportOptions(r.o, format), fill); err != nil {
		out.discard()
		return nil, explainFullDisk(err, out.summary.Path)
	}
	return out, nil
}

// saveTable writes the run's output and commits it.
func (r *run) saveTable(table schemas.Table, fill func(*tableWriter) error) error {
	out, err := r.writeTable(table, fill)
	if err != nil {
		return err
	}
	defer out.discard()
	return out.commit()
}

// A tableWriter counts the rows of a table as it passes them on.
type tableWriter struct {
	table       *export.Table
	rows        int64
	unreachable int64 // rows with no path, for the caller to count
}

// write adds a batch of so many rows, given as for [export.Table.Write].
func (w *tableWriter) write(rows int, columns ...any) error {
	w.rows += int64(rows)
	return w.table.Write(columns...)
}

func (out *output) encodeTable(table schemas.Table, o export.Options, fill func(*tableWriter) error) (err error) {
	var w tableWriter
	if w.table, err = export.NewTable(out.writer, table, o); err != nil {
		return err
	}
	if err := fill(&w); err != nil {
		return err
	}
	out.summary.Rows, out.summary.Unreachable = w.rows, w.unreachable
	return w.table.Close()
}
