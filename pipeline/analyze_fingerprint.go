package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"netpipe/analyze"
	"netpipe/analyze/fingerprint"
	"netpipe/export"
	"netpipe/internal/words"
	"netpipe/network"
	"netpipe/schemas"
)

// FingerprintOptions are the settings of [Fingerprint].
type FingerprintOptions struct {
	Options
	Other     string  // optional: a second network, read with the same options
	Shape     bool    // ignore the costs
	Incidence string  // "row" or "column": write that maximal incidence matrix instead
	Budget    float64 // as in [Limits]
}

// Fingerprint writes a digest of a network that no renumbering changes. Given
// another network, it writes which node is which instead. If they do not match
// that table is empty, and a strict run fails with [ErrGate].
func Fingerprint(ctx context.Context, o FingerprintOptions) (*schemas.Summary, error) {
	r := newRun(ctx, "analyze fingerprint", o.Options)
	f := fingerprinting{r, o, Limits{Budget: o.Budget}}
	write := f.writeFingerprint
	switch {
	case o.Incidence != "":
		write = f.writeIncidence
	case o.Other != "":
		write = f.writeMapping
	}
	return r.execute(stage{do: f.validate}, stage{do: r.validateAnalysis}, stage{do: write})
}

type fingerprinting struct {
	run    *run
	o      FingerprintOptions
	limits Limits
}

func (f fingerprinting) validate() error {
	switch o := f.o; {
	case o.Incidence != "" && o.Incidence != "row" && o.Incidence != "column":
		return usagef("--incidence is %q, but must be row or column", o.Incidence)
	case o.Incidence != "" && o.Other != "":
		return usagef("--incidence takes one network, not two")
	case o.Network == "-" && o.Other == "-":
		return usagef("the two networks cannot both come from standard input")
	}
	other := f.o.Options
	other.Network = f.o.Other
	return cmp.Or(f.limits.validate(), other.validatePaths())
}

// load reads a network, and returns its open links in each direction.
func (f fingerprinting) load(path string) (*profile, []analyze.Link, error) {
	p := f.run.newProfile(f.o.Options)
	p.o.Network, p.costOptional = path, true
	prepare := p.prepareLinks
	if f.o.Incidence != "" {
		prepare = p.prepareUndirected
	}
	if err := prepare(); err != nil {
		return nil, nil, err
	}
	f.run.enter("analyze")
	links := analyze.Directed(p.net, p.model.LinkCosts())
	switch {
	case f.o.Shape || f.o.Incidence != "":
		for i := range links {
			links[i].Cost = 1
		}
	case p.model.CostMissing && len(p.net.Table.Names) > 2:
		f.run.log.Warnf("no column of %s is taken as its cost; name one with --cost, or say --shape", path)
	}
	return p, links, nil
}

// A formed network has been put in canonical form.
type formed struct {
	*fingerprint.Form
	net *network.Network
}

func (f fingerprinting) form(path string) (formed, error) {
	p, links, err := f.load(path)
	if err != nil {
		return formed{}, err
	}
	form, err := fingerprint.New(f.run.ctx, p.net.Nodes.Len(), links, f.limits.steps())
	return formed{form, p.net}, f.limits.explain(err, path)
}

func (f fingerprinting) writeFingerprint() error {
	form, err := f.form(f.o.Network)
	if err != nil {
		return err
	}
	return f.run.saveTable(schemas.Fingerprint(), func(w *tableWriter) error { return w.write(1, []string{form.String()}) })
}

func (f fingerprinting) writeMapping() error {
	other, err := f.form(f.o.Other)
	if err != nil {
		return err
	}
	first, err := f.form(f.o.Network) // last, so that it is the one that the summary describes
	if err != nil {
		return err
	}
	f.run.factf("network", "%s %s", first, f.o.Network)
	f.run.factf("other", "%s %s", other, f.o.Other)
	mapping, ok := first.Mapping(other.Form)
	switch {
	case ok:
		f.run.factf("result", "the networks match: every link has its counterpart under the mapping")
	case f.o.Strict:
		return gatef("--strict, and the networks do not match")
	default:
		f.run.log.Warnf("the networks do not match, under any numbering of their nodes")
	}
	nodes, others := export.Picked{IDs: first.net.Nodes}, export.Picked{IDs: other.net.Nodes}
	aboard := func(net *network.Network, node int32) bool { return net.Inner != nil && net.Inner[node] }
	for node, counterpart := range mapping {
		if !aboard(first.net, int32(node)) && !aboard(other.net, counterpart) {
			nodes.At, others.At = append(nodes.At, int32(node)), append(others.At, counterpart)
		}
	}
	return f.run.saveTable(schemas.Mapping(), func(w *tableWriter) error { return w.write(len(nodes.At), nodes, others) })
}

func (f fingerprinting) writeIncidence() error {
	p, links, err := f.load(f.o.Network)
	if err != nil {
		return err
	}
	nodes, reading := p.net.Nodes.Len(), fingerprint.ByRow
	if f.o.Incidence == "column" {
		reading = fingerprint.ByColumn
	}
	if nodes > fingerprint.MaxIncidenceNodes {
		return &network.Error{
			File: f.o.Network, Problem: fmt.Sprintf("it has %s, but --incidence is for %d or fewer", words.Count(nodes, "node"), fingerprint.MaxIncidenceNodes),
			Remedy: "the fingerprint serves a network of any size",
		}
	}
	m, err := fingerprint.Incidence(f.run.ctx, nodes, links, reading, f.limits.steps())
	if err != nil {
		return f.limits.explain(err, f.o.Network)
	}
	f.run.factf("columns", "the nodes in order are %s", strings.Join(texts(p.net.Nodes.Pick(m.Nodes)), " "))
	columns := make([]any, nodes)
	for column := range int32(nodes) {
		cells := make([]int64, len(m.Rows))
		for row, ends := range m.Rows {
			if ends[0] == column || ends[1] == column {
				cells[row] = 1
			}
		}
		columns[column] = cells
	}
	return f.run.saveTable(schemas.Incidence(nodes), func(w *tableWriter) error { return w.write(len(m.Rows), columns...) })
}
