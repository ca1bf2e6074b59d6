package ingest

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"netpipe/network"
)

// A naiveRouter tries every path that repeats no step, so it suits only tiny networks.
type naiveRouter struct {
	t    *testing.T
	net  *network.Network
	goal int32
	best []network.Step
	cost float64
}

// cheapest returns the totals of some columns along the path with the least of the network's cost, or "null".
func cheapest(t *testing.T, net *network.Network, from, to string, columns ...string) string {
	t.Helper()
	start, hasStart := net.Nodes.Search(from)
	goal, hasGoal := net.Nodes.Search(to)
	if !hasStart || !hasGoal {
		return "no node"
	}
	r := naiveRouter{t: t, net: net, goal: int32(goal), cost: math.Inf(1)}
	if r.extend(nil, int32(start)); math.IsInf(r.cost, 1) {
		return "null"
	}
	var totals []string
	for _, column := range append([]string{net.Cost}, columns...) {
		totals = append(totals, fmt.Sprintf("%.4g", r.total(r.best, column)))
	}
	return strings.Join(totals, " ")
}

func (r *naiveRouter) total(path []network.Step, column string) (sum float64) {
	for _, step := range path {
		v, err := r.net.Table.Columns[r.net.Table.Find(column)].Number(r.net.RowOf(step.Link()))
		if err != nil {
			r.t.Fatalf("%s of link %d: %v", column, step.Link(), err)
		}
		sum += v
	}
	return sum
}

func (r *naiveRouter) extend(path []network.Step, at int32) {
	switch cost := r.total(path, r.net.Cost); {
	case cost >= r.cost || slices.ContainsFunc(r.net.Restrictions, func(rule network.Restriction) bool { return breaks(path, rule) }):
		return
	case at == r.goal:
		r.best, r.cost = slices.Clone(path), cost
		return
	case path != nil && slices.Contains(r.net.Blocked, at):
		return
	}
	for link, way := range r.net.Ways {
		if step := network.NewStep(link, false); way&network.Forward != 0 && r.net.From[link] == at && !slices.Contains(path, step) {
			r.extend(append(path, step), r.net.To[link])
		}
		if step := network.NewStep(link, true); way&network.Backward != 0 && r.net.To[link] == at && !slices.Contains(path, step) {
			r.extend(append(path, step), r.net.From[link])
		}
	}
}

func breaks(path []network.Step, rule network.Restriction) bool {
	at := slices.Index(path, rule.Steps[0])
	if at < 0 {
		return false
	}
	taken := path[at:min(len(path), at+len(rule.Steps))]
	if rule.Only {
		return !slices.Equal(taken, rule.Steps[:len(taken)])
	}
	return slices.Equal(taken, rule.Steps)
}

// wantCells checks cells written as "origin destination totals", separated by semicolons.
func wantCells(t *testing.T, net *network.Network, cells string, columns ...string) {
	t.Helper()
	for cell := range strings.SplitSeq(cells, "; ") {
		words := strings.SplitN(cell, " ", 3)
		if got := cheapest(t, net, words[0], words[1], columns...); got != words[2] {
			t.Errorf("%s to %s is %s, want %s", words[0], words[1], got, words[2])
		}
	}
}

// readZipped reads a network from an archive of the base files with some replaced, added or, if blank, removed.
func readZipped(t *testing.T, base map[string]string, o Options, changes ...string) (*Reader, *network.Network, error) {
	t.Helper()
	var files []string
	for name, text := range base {
		if !slices.Contains(changes, name) {
			files = append(files, name, text)
		}
	}
	for change := range slices.Chunk(changes, 2) {
		if change[1] != "" {
			files = append(files, change...)
		}
	}
	r := readerOn(t, "net.zip", zipOf(files...))
	net, err := r.Network(t.Context(), "net.zip", o)
	return r, net, err
}

// A formatCase is a variation on a network, and the cells, note or refusal that it should give.
type formatCase struct {
	name                 string
	options              Options
	files                []string
	cells, note, refusal string
}

func (c formatCase) check(t *testing.T, r *Reader, net *network.Network, err error, columns ...string) {
	t.Helper()
	if c.refusal != "" {
		wantRefusal(t, err, c.refusal)
		return
	} else if err != nil {
		t.Fatal(err)
	}
	wantCells(t, net, c.cells, columns...)
	wantNote(t, r, c.note)
}
