package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"
)

const previewRows = 20

// errPreviewFull stops a run whose rows nobody would see.
var errPreviewFull = errors.New("the preview is full")

// A preview stands in for standard output on a terminal, where it shows the first rows of a table, aligned.
type preview struct {
	stdout *os.File
	held   []byte
	full   bool
}

func newPreview(stdout *os.File) *preview { return &preview{stdout: stdout} }

// writer returns where a table should be written.
func (p *preview) writer() io.Writer {
	if isTerminal(p.stdout) {
		return p
	}
	return p.stdout
}

func (p *preview) Write(b []byte) (int, error) {
	taken := len(b)
	for line := range bytes.Lines(b) {
		if bytes.IndexByte(line, 0) >= 0 || bytes.HasPrefix(line, []byte("PAR1")) {
			p.held = nil
			return 0, usagef("this format is binary, and standard output is a terminal\n  add -o FILE, or pipe it to another program")
		}
		if p.full = bytes.Count(p.held, []byte("\n")) > previewRows; p.full {
			return 0, errPreviewFull
		}
		p.held = append(p.held, line...)
	}
	return taken, nil
}

// flush shows what was held.
func (p *preview) flush() {
	rows, err := csv.NewReader(bytes.NewReader(p.held)).ReadAll()
	if err != nil {
		fmt.Fprint(p.stdout, printable(string(p.held)))
	}
	table := tabwriter.NewWriter(p.stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i := range row {
			row[i] = printable(row[i])
		}
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	table.Flush()
	if p.full {
		fmt.Fprintf(os.Stderr, "… only the first %d rows; add -o FILE, or a pipe, for all of them\n", previewRows)
	}
}
