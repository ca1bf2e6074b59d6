package tntp

import (
	"strings"
	"testing"
)

// FuzzParse checks that every cell comes from the text.
func FuzzParse(f *testing.F) {
	f.Add("<NUMBER OF ZONES> 2\n~\ta\tb\tc\t;\n\t1\t\t3\t;\n")
	f.Add("Node X Y ;\n1 2 3 ;\n")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Parse("f", text)
		if err != nil {
			return
		}
		for _, column := range file.Table.Columns {
			for row := range file.Table.Rows {
				if cell := column.Text(row); !strings.Contains(text, cell) || strings.Contains(cell, "\t") {
					t.Errorf("%s has the cell %q", file.Table.Place(row), cell)
				}
			}
		}
	})
}
