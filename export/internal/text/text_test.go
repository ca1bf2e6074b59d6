package text

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"netpipe/export/internal/frame"
)

func TestDecimalMatchesStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for places := range 19 {
		var d decimal
		for i := range 20000 {
			units := r.Int64N(int64(math.Pow10(1+r.IntN(17)))) * int64(math.Pow10(r.IntN(2)))
			v := float64(units) / math.Pow10(r.IntN(places+1))
			switch i % 50 {
			case 0:
				v = math.Nextafter(v, math.Inf(1))
			case 1:
				v = -v - 1
			case 2:
				v = math.Pow10(r.IntN(40) - 20)
			}
			if got, want := string(d.append(nil, v, frame.Float64)), strconv.FormatFloat(v, 'f', -1, 64); got != want {
				t.Fatalf("with %d places learned, wrote %s for %s", d.places, got, want)
			}
		}
	}
}

func TestIsFormula(t *testing.T) {
	for text, want := range map[string]bool{
		"=A1": true, "@sum": true, "+cmd": true, "-2+3": true, " =1": true, "\t1": true, "-A": true,
		"": false, "-5": false, "-0.5": false, "+7": false, "-": false, "a=b": false, "09001": false,
	} {
		if isFormula(text) != want {
			t.Errorf("isFormula(%q) is not %v", text, want)
		}
	}
}
