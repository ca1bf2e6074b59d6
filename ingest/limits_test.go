package ingest

import (
	"strings"
	"testing"

	"netpipe/ingest/internal/source"
)

func TestLongRecords(t *testing.T) {
	long := strings.Repeat("7", source.MaxRecord)
	for want, parts := range map[string][2]string{
		"line 1|64 MB":    {"from,to,", "\n1,2,3\n"},
		"line 52|64 MB":   {"from,to,cost\n" + strings.Repeat("1,2,3\n", 50) + "1,2,", "\n"},
		"feature 1|64 MB": {`{"type":"Feature","properties":{"note":"`, `"}}`},
		"line 3|64 kB":    {"<NUMBER OF ZONES> 2\n<END OF METADATA>\n1 2 ", " ;\n"},
	} {
		r := &Reader{Stdin: strings.NewReader(parts[0] + long + parts[1])}
		_, err := r.Network(t.Context(), "-", Options{})
		wantRefusal(t, err, want)
	}
}
