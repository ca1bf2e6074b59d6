package expr

import (
	"errors"
	"math"
	"strings"
	"testing"

	"netpipe/network"
)

// row is one row, as each column's name and cell.
var row = [][2]string{
	{"km", "3"}, {"KM", "4"}, {"speed", "60"}, {"kind", "bus"}, {"blank", ""}, {"Free Speed", "30 mph"}, {"Time (min)", "7"},
	{"max", "9"}, {"2030", "5"}, {"maxspeed:forward", "50"}, {"toll", "yes"}, {"Länge", "2.0"}, {"not used", "1"},
}

func scope() (names []string, columns []network.Column) {
	for _, cell := range row {
		names, columns = append(names, cell[0]), append(columns, network.Texts{cell[1]})
	}
	return names, columns
}

var values = map[string]float64{
	"km": 3, "KM": 4, "Km": 3, "2030": 5, "2030 + `2030`": 2035, "7/2": 3.5, "1 + 2*3 - 4": 3, "8/4/2": 1, "7 % 4": 3,
	"-2^2": -4, "2**3**2": 512, "2^-1": 0.5, "1e3 + .5": 1000.5, "inf": math.Inf(1),
	"km / min(speed, 30, 40) * 60": 6, "max(max, 2)": 9, "ABS(-2) + floor(1.5) + ceil(1.5) + sqrt(9)": 8, "round(2.5) + round(1.26, 1)": 4.3,
	"free speed": 48.28032, "1 * `free speed`": 48.28032, "Free Speed == 30 mph": 1, "'50 km/h' + 10 km/h": 60,
	"time (min) * 2": 14, "maxspeed:forward + LÄNGE": 52, "not used + 1": 2,
	"blank ?? 30": 30, "speed ?? 30": 60, "km / blank ?? 2 * 4": 6, "(km / blank) ?? blank ?? 8": 8, "(blank ?? 'x') == 'x'": 1,
	"kind == 'bus' ? 1 : 2": 1, "km > 5 ? 1 : km > 2 ? 2 : 3": 2, "if(kind in ('a', 'b'), blank, 4)": 4, "if (km < 4) and toll then 5 else 6": 5,
	`kind != "bus"`: 0, "kind = 'bus' AND km <> 3": 0, "not kind == 'car'": 1, "km not in [1, 2] || blank > 1": 1, "!toll && blank > 1": 0,
	"1 < km <= 3": 1, "4 > km >= 3.5": 0, "kind contains 'us'": 1, "blank == null": 1, "blank == 0": 0, "kind == 0": 0,
	"länge == 2": 1, "toll == true": 1, "km == KM": 0, "kind == kind": 1, "10 * (km > 1)": 10, "'it''s' == \"it's\"": 1,
}

func TestValues(t *testing.T) {
	names, columns := scope()
	for text, want := range values {
		p, err := Compile(text, names)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		if got, fault := p.Number(columns, 0); fault != nil || got != want && math.Abs(got-want) > 1e-12 {
			t.Errorf("%s = %v (%v), want %v", text, got, fault, want)
		}
	}
}

func TestNoAllocation(t *testing.T) {
	names, columns := scope()
	p, err := Compile("kind in ('a', 'bus') and toll ? km / min(blank ?? speed, 50) : 0", names)
	if err != nil {
		t.Fatal(err)
	}
	if n := testing.AllocsPerRun(10, func() { p.Number(columns, 0) }); n > 0 {
		t.Errorf("%v allocations for a row", n)
	}
}

func TestFaults(t *testing.T) {
	names, columns := scope()
	for text, want := range map[string]Fault{
		"km / blank":   {4, network.ErrBlank},
		"blank < 3":    {4, network.ErrBlank},
		"kind ?? 1":    {3, network.ErrNotNumber},
		"kind ? 1 : 2": {3, ErrNotTruth},
		"km / 0":       {-1, ErrDivision},
		"inf - inf":    {-1, ErrUndefined},
		"sqrt(-km)":    {-1, ErrUndefined},
	} {
		p, err := Compile(text, names)
		if err != nil {
			t.Fatal(err)
		}
		if _, got := p.Number(columns, 0); got == nil || *got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	names, _ := scope()
	for _, c := range []struct {
		text    string
		offset  int
		unknown string
	}{
		{"", 0, ""}, {"km +", 4, ""}, {"(km", 3, ""}, {"km 3", 3, ""}, {"km * 'x'", 5, ""}, {"km == 'x", 6, ""}, {"1.2.3", 0, ""},
		{"foo(1)", 0, ""}, {"abs(1, 2)", 0, ""}, {"km ? 1", 6, ""},
		{"2 * sped", 4, "sped"}, {"fre speed and km", 0, "fre speed"}, {"1 + `a b`", 4, "a b"},
		{strings.Repeat("(", 99) + "km" + strings.Repeat(" ?? 1 + 1)", 99), 0, ""},
		{strings.Repeat("(0 < ", 99) + "km" + strings.Repeat(" < 1)", 99), 0, ""},
		{strings.Repeat("(", 999), maxDepth + 1, ""}, {strings.Repeat("1+", maxLength), maxLength, ""},
	} {
		var got *Error
		if _, err := Compile(c.text, names); !errors.As(err, &got) || got.Offset != c.offset || got.Unknown != c.unknown {
			t.Errorf("%.30s: got %v, want an error at %d", c.text, err, c.offset)
		}
	}
	_, err := Compile("Länge * * 2", names)
	if want := "expected a value, not \"*\"\n    Länge * * 2\n            ^"; err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestCut(t *testing.T) {
	for text, want := range map[string]string{
		"t = a/b": "t", "a == b": "", "a <= b": "", "a != b": "", "x=a==b": "x", "`t (min)`=a": "t (min)", "if(a=1, 2, 3)": "", "km": "",
	} {
		if name, _ := Cut(text); name != want {
			t.Errorf("%s is named %q, want %q", text, name, want)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for text := range values {
		f.Add(text)
	}
	names, columns := scope()
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Compile(text, names)
		if err != nil {
			if !strings.HasSuffix(err.Error(), "^") {
				t.Errorf("the error has no mark: %v", err)
			}
			return
		}
		if value, fault := p.Number(columns, 0); fault == nil && math.IsNaN(value) {
			t.Error("NaN without a fault")
		}
	})
}
