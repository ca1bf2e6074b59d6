package delimited

import (
	"encoding/csv"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzCells holds the scanner equal to encoding/csv on whatever that writes.
func FuzzCells(f *testing.F) {
	f.Add("a", `say "hi"`, "two\nlines")
	f.Add("1,5", "", " padded ")
	f.Fuzz(func(t *testing.T, a, b, c string) {
		cells := []string{a, b, c}
		if all := a + b + c; !utf8.ValidString(a+" "+b+" "+c) || strings.ContainsAny(all, "=\ufeff\u200b") {
			t.Skip()
		}
		var text strings.Builder
		csv.NewWriter(&text).WriteAll([][]string{{"k", "a", "b", "c"}, {"1", a, b, c}, {"2", "x", "x", "x"}})
		table, err := Parse("f", text.String(), Options{Separator: ','})
		if err != nil || table.Rows != 2 {
			t.Fatalf("%q: %v", text.String(), err)
		}
		for i, want := range cells {
			if got := table.Columns[i+1].Text(0); got != strings.TrimSpace(want) {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	})
}

func TestChunksAgree(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, note := range []string{"plain", "\"" + strings.Repeat("1,2\n", 20) + "\""} {
		var text strings.Builder
		text.WriteString("id,note\n")
		var want []string
		for row, line := 0, 2; text.Len() < 4*chunkSize; row++ {
			want = append(want, fmt.Sprint(row, " line ", line))
			written := fmt.Sprintf("%d,%s\n%s", row, note, strings.Repeat("\n", row%3))
			text.WriteString(written)
			line += strings.Count(written, "\n")
		}
		for threads := 1; threads <= 4; threads++ {
			runtime.GOMAXPROCS(threads)
			table, err := Parse("f", text.String(), Options{})
			if err != nil {
				t.Fatal(err)
			}
			var got []string
			for row := range table.Rows {
				got = append(got, table.Columns[0].Text(row)+" "+table.Place(row))
			}
			if !slices.Equal(got, want) {
				t.Errorf("%d threads: %d rows differ from the %d written", threads, len(got), len(want))
			}
		}
	}
}

func TestReadings(t *testing.T) {
	for cell, want := range map[string]string{ // with a point, and with a comma
		"12": "12 12", "1.5": "1.5 -", "1,5": "- 1.5", "1.234": "1.234 1234", "0,234": "- 0.234", "1234,567": "- 1234.567",
		"1.234.567": "- 1234567", "-1,234.5": "-1234.5 -", "1'234.5": "1234.5 -", "12,34,567": "1234567 -",
		"1,5E-3": "- 1.5E-3", "\u22122": "-2 -2", "1 23": "- -", "1.2.2024": "- -", "1,23,4": "- -", "5%": "- -",
	} {
		withPoint, withComma, marks := readings(cell)
		if marks&point == 0 {
			withPoint = "-"
		}
		if marks&comma == 0 {
			withComma = "-"
		}
		if got := withPoint + " " + withComma; got != want {
			t.Errorf("%q: got %s, want %s", cell, got, want)
		}
	}
}

// BenchmarkParse finds every cell of a link table, beside the standard library.
func BenchmarkParse(b *testing.B) {
	text := "from,to,time,length\n" + strings.Repeat("16977,245894,0.1422,71.1\n", 200_000)
	for name, parse := range map[string]func() error{
		"delimited": func() error { _, err := Parse("f", text, Options{}); return err },
		"standard":  func() error { _, err := csv.NewReader(strings.NewReader(text)).ReadAll(); return err },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if err := parse(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
