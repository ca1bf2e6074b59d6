package pipeline

import (
	"netpipe/export"
	"netpipe/network"
)

// matrixFormat returns the format of a matrix's output, or why it cannot be written.
func matrixFormat(o Options) (export.Format, error) {
	format, err := outputFormat(o)
	if format == export.GeoJSON {
		err = usagef("a matrix has no shapes to write as GeoJSON\n  write .parquet, .arrow, .csv or .omx; netpipe route draws the paths behind cells")
	}
	return format, err
}

// tableFormat is like matrixFormat, for any other table.
func tableFormat(o Options) (export.Format, error) {
	format, err := outputFormat(o)
	if format == export.OMX {
		err = usagef("OMX holds only matrices, and this output is a table\n  write .parquet, .arrow or .csv")
	}
	return format, err
}

func outputFormat(o Options) (export.Format, error) {
	format, err := export.FormatOf(o.Output, o.Format)
	if err == nil {
		err = export.Options{Format: format, Compression: o.Compression}.Validate()
	}
	if err != nil {
		return "", usagef("%v", err)
	}
	return format, nil
}

// validateTable is the first stage of a command that writes a table other than a matrix.
func (r *run) validateTable() error {
	_, err := tableFormat(r.o)
	return err
}

// drawn reports whether the profile's table is to have the shapes of some things, as GeoJSON.
func (p *profile) drawn(things string) (bool, error) {
	format, err := tableFormat(p.o)
	if format == export.GeoJSON && !p.net.HasGeometry() {
		err = &network.Error{File: p.o.Network, Problem: "it has no coordinates to draw " + things + " with", Remedy: "give them with --nodes FILE, or write CSV"}
	}
	return format == export.GeoJSON, err
}

func (r *run) exportOptions(o Options, format export.Format) export.Options {
	if o.RawText && format != export.CSV {
		r.log.Infof("--raw-text has no effect on %s, whose text is always as given", format)
	}
	return export.Options{Format: format, Compression: o.Compression, Float32: o.Float32, RawText: o.RawText, CRS: r.crs.Name, Log: r.log}
}
