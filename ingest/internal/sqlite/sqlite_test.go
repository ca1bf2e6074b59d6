package sqlite

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
)

func fixture(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestTables(t *testing.T) {
	var ids, texts []string
	for i := 1; i <= 120; i++ {
		length := 1
		if i%10 == 0 {
			length = 12 * i
		}
		if i%7 != 0 {
			ids, texts = append(ids, strconv.Itoa(i)), append(texts, strconv.Itoa(i)+strings.Repeat("x", length))
		}
	}
	for _, file := range []string{"utf8.db", "utf16.db"} {
		db, err := Open(fixture(t, file))
		if err != nil {
			t.Fatal(err)
		}
		for name, want := range map[string]string{
			`odd "name"`: `["a, b" "check" "id" "lanes"] [[Süd ] [1.5 2] [-7 9007199254740993] [-2 -2]]`,
			"SIZES":      `["n"] [[0 1 -128 32767 -8388608 2147483647 -140737488355328 9223372036854775807]]`,
			"many":       fmt.Sprintf(`["id" "text"] [%v %v]`, ids, texts),
			"seen":       "seen is a view or virtual table, which has no stored rows",
			"keyed":      "the table is stored WITHOUT ROWID",
			"absent":     "there is no table absent",
		} {
			table, err := db.Table(name)
			got := fmt.Sprint(err)
			if err == nil {
				got = fmt.Sprintf("%q %v", table.Names, table.Columns)
			}
			if got != want {
				t.Errorf("%s of %s is %.200s, want %.200s", name, file, got, want)
			}
		}
	}
}

func TestCutShort(t *testing.T) {
	data := fixture(t, "utf8.db")
	for size := 0; size < len(data)/2; size += 97 {
		db, err := Open(data[:size])
		if err == nil {
			_, err = db.Table("many")
		}
		if err == nil {
			t.Errorf("the first %d bytes gave a table", size)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(fixture(f, "utf8.db"))
	f.Add(fixture(f, "utf8.db")[:2048])
	f.Fuzz(func(t *testing.T, data []byte) {
		db, err := Open(data)
		if err != nil {
			return
		}
		for _, entry := range db.schema {
			table, err := db.Table(entry[1].String())
			for i := 0; err == nil && i < len(table.Columns); i++ {
				if len(table.Columns[i]) != len(table.RowIDs) {
					t.Fatalf("column %d has %d of %d rows", i, len(table.Columns[i]), len(table.RowIDs))
				}
			}
		}
	})
}
