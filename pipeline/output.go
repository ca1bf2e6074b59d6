package pipeline

import (
	"cmp"
	"errors"
	"io"
	"math"
	"syscall"

	"netpipe/export"
	"netpipe/internal/atomicfile"
	"netpipe/network"
	"netpipe/schemas"
)

// An output is a table on its way to a file or to standard output.
// Nothing of a file shows until commit. Nor does anything of a strict run's
// standard output, which waits in a scratch file.
type output struct {
	run     *run
	writer  io.Writer
	summary schemas.Output

	file *atomicfile.File
	held *atomicfile.Scratch
}

// create starts an output. An empty path is standard output.
func (r *run) create(path string) (out *output, err error) {
	out = &output{run: r, summary: schemas.Output{Path: path}}
	switch {
	case path != "":
		out.file, err = atomicfile.Create(path)
		out.writer = out.file
	case r.o.Stdout == nil:
		err = usagef("there is nowhere to write: set Output or Stdout")
	case r.o.Strict:
		out.held, err = atomicfile.NewScratch("")
		out.writer = out.held
	default:
		out.writer = r.o.Stdout
	}
	return out, err
}

// commit lets the output be seen, unless the run is strict and has had warnings.
func (out *output) commit() error {
	if err := out.run.gate(); err != nil {
		return err
	}
	return out.publish()
}

// publish lets the output be seen and adds it to the summary.
func (out *output) publish() (err error) {
	switch {
	case out.run.ctx.Err() != nil:
		return out.run.ctx.Err()
	case out.file != nil:
		err = out.file.Commit()
	case out.held != nil:
		_, err = io.Copy(out.run.o.Stdout, io.NewSectionReader(out.held, 0, math.MaxInt64))
	}
	out.discard()
	if err == nil {
		out.run.summary.Outputs = append(out.run.summary.Outputs, out.summary)
	}
	return explainFullDisk(err, out.summary.Path)
}

// discard drops whatever has not been committed.
func (out *output) discard() {
	if out.file != nil {
		out.file.Discard()
	}
	if out.held != nil {
		out.held.Close()
	}
	out.file, out.held = nil, nil
}

// explainFullDisk adds the remedy to the error of a full disk.
func explainFullDisk(err error, path string) error {
	if !errors.Is(err, syscall.ENOSPC) {
		return err
	}
	return &network.Error{
		File: cmp.Or(path, "standard output"), Problem: "no space left on the disk",
		Remedy: "free some, or write less: see --compression, and for a matrix --float32 and --max-cost",
	}
}

// encodeMatrix writes the blocks that produce gives to its sink.
func (out *output) encodeMatrix(layout network.Layout, options export.Options, origin *schemas.Provenance, produce func(network.Sink) error) error {
	out.summary.Measures, out.summary.Origins, out.summary.Destinations = layout.Measures, layout.Origins.Len(), layout.Destinations.Len()
	options.Metadata = metadataOf(origin)
	writer, err := export.NewMatrix(out.writer, layout, options)
	if err == nil {
		err = produce(writer.Encode)
	}
	if err == nil {
		err = writer.Close()
	}
	return explainFullDisk(err, out.summary.Path)
}
