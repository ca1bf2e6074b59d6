package links

import (
	"slices"

	"github.com/paulmach/orb"

	"netpipe/internal/words"
	"netpipe/network"
)

// A flaw is a kind of finding, with the tally for its line in the log.
type flaw struct {
	kind    string
	level   network.Level
	summary string
	count   int
	first   string
}

// The flaws of links that join by ids.
var (
	missingID    = flaw{kind: "missing-id", level: network.Warning, summary: "line ends without a node id take the node at their coordinates"}
	misplacedID  = flaw{kind: "id-geometry", level: network.Warning, summary: "node ids at odds with the geometry"}
	mistypedID   = flaw{kind: "id-geometry", level: network.Warning, summary: "node ids far from their lines' ends are taken as mistyped (--join ids keeps them)"}
	reversedLine = flaw{kind: "reversed-line", level: network.Info, summary: "lines drawn against their node ids are turned round"}
	brokenLine   = flaw{kind: "broken-line", level: network.Warning, summary: "gaps between the parts of a line are bridged"}
	straightLink = flaw{kind: "null-geometry", level: network.Info, summary: "links without a line are taken as straight"}
	unplacedNode = flaw{kind: "missing-node", level: network.Warning, summary: "nodes without coordinates"}
)

// report records one finding. Its text starts with the row's place, unless row is negative.
func (b *builder) report(f flaw, row int, text string, g orb.Geometry) {
	if row >= 0 {
		text = b.table.Place(row) + " " + text
	}
	b.net.Findings = append(b.net.Findings, network.Finding{Kind: f.kind, Level: f.level, Text: text, Geometry: g})
	at := slices.IndexFunc(b.flaws, func(known flaw) bool { return known.summary == f.summary })
	if at < 0 {
		f.first, at = text, len(b.flaws)
		b.flaws = append(b.flaws, f)
	}
	b.flaws[at].count++
}

// leaveOut reports a row that has neither a line nor ids.
func (b *builder) leaveOut(row int) {
	switch g := b.table.Geometry[row]; g.(type) {
	case orb.Point, orb.MultiPoint:
		b.report(flaw{kind: "stray-point", level: network.Info, summary: "stray points are left out"}, row, "is a point", g)
	case orb.Polygon, orb.MultiPolygon:
		b.report(flaw{kind: "stray-polygon", level: network.Warning, summary: "polygons are left out"}, row, "is a polygon", g)
	default:
		b.report(flaw{kind: "null-geometry", level: network.Warning, summary: "rows with null or empty geometry are left out"}, row, "has no line", nil)
	}
}

func (b *builder) logFlaws() {
	for _, f := range b.flaws {
		logf := b.Log.Infof
		if f.level == network.Warning {
			logf = b.Log.Warnf
		}
		logf("%s: %s: %s (first: %s)", b.table.File, f.summary, words.Number(f.count), f.first)
	}
}
