package decompose_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"netpipe/decompose"
	"netpipe/internal/graphtest"
	"netpipe/network"
)

func Example() {
	// A one-way street, 0 to 1 to 2 to 3.
	g := &network.Graph{
		Measures: []network.Measure{{Name: "time"}},
		FirstOut: []int32{0, 1, 2, 3, 3},
		Head:     []int32{1, 2, 3},
		Weight:   [][]float64{{1, 2, 4}},
	}
	d := decompose.New(g)
	fmt.Println("junctions", d.Junctions, "joined by", d.Compressed.Weight[0])
	fmt.Println("vertices", d.Partials.Vertex, "from start", d.Partials.FromStart[0], "to end", d.Partials.ToEnd[0])
	// Output:
	// junctions [0 3] joined by [7]
	// vertices [1 2] from start [1 3] to end [6 4]
}

// drawn builds a graph from words such as "ab", an arc, and "a=b", an arc each way.
func drawn(words ...string) *network.Graph {
	var arcs []graphtest.Arc
	var last int32
	for _, w := range words {
		tail, head := int32(w[0]-'a'), int32(w[len(w)-1]-'a')
		arcs, last = append(arcs, graphtest.Arc{Tail: tail, Head: head, Weight: []float64{1}}), max(last, tail, head)
		if len(w) == 3 {
			arcs = append(arcs, graphtest.Arc{Tail: head, Head: tail, Weight: []float64{1}})
		}
	}
	return graphtest.Graph(int(last)+1, 1, arcs)
}

func TestJunctions(t *testing.T) {
	for _, c := range []struct {
		name      string
		g         *network.Graph
		junctions string
		arcs      int
	}{
		{"two-way chain", drawn("a=b", "b=c", "c=d"), "ad", 2},
		{"dead end", drawn("a=b"), "ab", 2},
		{"head on", drawn("ab", "cb"), "abc", 2},
		{"one-way streets cross", drawn("ae", "eb", "ce", "ed"), "abcde", 4},
		{"two-way turns one-way", drawn("a=b", "bc"), "abc", 3},
		{"parallel arcs", drawn("ab", "ab", "bc", "bc"), "abc", 4},
		{"loop", drawn("a=b", "bb"), "ab", 2},
		{"one-way ring", drawn("bc", "ca", "ab"), "a", 0},
		{"two rings", drawn("a=b", "b=c", "c=a", "de", "ef", "fd"), "ad", 0},
		{"polygon", drawn("a=b", "b=c", "c=d", "d=b"), "ab", 2},
	} {
		d := decompose.New(c.g)
		var got []rune
		for _, v := range d.Junctions {
			got = append(got, 'a'+v)
		}
		if string(got) != c.junctions || d.Compressed.Arcs() != c.arcs {
			t.Errorf("%s: got junctions %s and %d arcs, want %s and %d", c.name, string(got), d.Compressed.Arcs(), c.junctions, c.arcs)
		}
	}
}

func sortedArcs(g *network.Graph) []graphtest.Arc {
	arcs := slices.DeleteFunc(graphtest.Arcs(g), func(a graphtest.Arc) bool { return a.Tail == a.Head })
	return slices.SortedFunc(slices.Values(arcs), func(a, b graphtest.Arc) int {
		return cmp.Or(cmp.Compare(a.Tail, b.Tail), cmp.Compare(a.Head, b.Head), slices.Compare(a.Weight, b.Weight))
	})
}

// TestTheorem45 checks that the branches rebuild the network.
func TestTheorem45(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 5))
	graphs := slices.Collect(graphtest.Small(r))
	for i := range 1000 {
		graphs = append(graphs, graphtest.Random(r, 1+i%20, 1+i%5))
	}
	for i, g := range graphs {
		d := decompose.New(g)
		if err := d.Validate(); err != nil {
			t.Fatalf("graph %d: %v", i, err)
		}
		rebuilt := d.Rebuild()
		if got, want := sortedArcs(rebuilt), sortedArcs(g); rebuilt.Vertices() != g.Vertices() || !reflect.DeepEqual(got, want) {
			t.Fatalf("graph %d: got %v, want %v", i, got, want)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	g := graphtest.Random(rand.New(rand.NewPCG(1, 1)), 20000, 2)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := decompose.New(g)
	runtime.GOMAXPROCS(4)
	if !reflect.DeepEqual(decompose.New(g), one) {
		t.Error("four threads and one differ")
	}
}

func TestValidateRefusesDamage(t *testing.T) {
	type D = decompose.Decomposition
	for name, damage := range map[string]func(d *D){
		"no network":       func(d *D) { d.Compressed = nil },
		"no arcs":          func(d *D) { d.Compressed.FirstOut = nil },
		"decimals":         func(d *D) { d.Compressed.Measures = []network.Measure{{Decimals: 400}} },
		"head":             func(d *D) { d.Compressed.Head[0] = 9 },
		"first out":        func(d *D) { d.Compressed.FirstOut[1] = -1 },
		"negative":         func(d *D) { d.Compressed.Weight[0][0] = -1 },
		"not a number":     func(d *D) { d.Partials.ToEnd[0][0] = math.NaN() },
		"missing measure":  func(d *D) { d.Partials.FromStart = nil },
		"short column":     func(d *D) { d.Partials.Step = d.Partials.Step[1:] },
		"more vertices":    func(d *D) { d.Vertices = math.MaxInt },
		"fewer vertices":   func(d *D) { d.Vertices-- },
		"junction order":   func(d *D) { slices.Reverse(d.Junctions) },
		"vertex":           func(d *D) { d.Partials.Vertex[0] = 0 },
		"branch":           func(d *D) { d.Partials.Branch[0] = -1 },
		"another's branch": func(d *D) { d.Partials.Branch[0] = 77 },
		"step":             func(d *D) { d.Partials.Step[0] += 5 },
		"end":              func(d *D) { d.Partials.End[0] ^= 1 },
		"partial cost":     func(d *D) { d.Partials.FromStart[0][0]++ },
		"arc cost":         func(d *D) { d.Compressed.Weight[0][0]++ },
	} {
		d := decompose.New(drawn("a=b", "b=c", "c=d"))
		if damage(d); d.Validate() == nil {
			t.Errorf("%s: passed", name)
		}
	}
}
