package links

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"netpipe/ingest/internal/fields"
	"netpipe/internal/spatial"
)

// placeNodes puts each node that has no coordinates yet where most of its lines end.
func (b *builder) placeNodes() {
	net := b.net
	if net.Points == nil {
		net.Points = slices.Repeat([]orb.Point{fields.Nowhere()}, net.Nodes.Len())
	}
	given := make([]bool, len(net.Points))
	for node := range given {
		_, given[node] = net.Point(int32(node))
	}
	disputed := map[int32][]orb.Point{}
	b.eachTip(func(_ int, node *int32, p orb.Point) {
		if have, ok := net.Point(*node); !ok {
			net.Points[*node] = p
		} else if have != p && !given[*node] {
			disputed[*node] = nil
		}
	})
	b.eachTip(func(_ int, node *int32, p orb.Point) {
		if points, ok := disputed[*node]; ok {
			disputed[*node] = append(points, p)
		}
	})
	for node, points := range disputed {
		net.Points[node] = commonest(points)
	}
}

// commonest returns the most frequent point, and the lowest of several.
func commonest(points []orb.Point) (best orb.Point) {
	slices.SortFunc(points, spatial.Compare)
	most, start := 0, 0
	for i, p := range points {
		if p != points[start] {
			start = i
		}
		if i-start+1 > most {
			best, most = p, i-start+1
		}
	}
	return best
}

// apart returns the metres between a line's end and a node.
func (b *builder) apart(p orb.Point, node int32) float64 {
	if p == b.net.Points[node] {
		return 0
	}
	return b.net.CRS.Distance(p, b.net.Points[node])
}

// turnShapes turns round the lines that run from To to From.
func (b *builder) turnShapes() {
	net := b.net
	for link, shape := range net.Shapes {
		if shape == nil {
			continue
		}
		ends, from, to := tips(shape), net.From[link], net.To[link]
		if drawn := b.apart(ends[0], from) + b.apart(ends[1], to); drawn > 0 && b.apart(ends[0], to)+b.apart(ends[1], from) < drawn/4 {
			net.Shapes[link] = slices.Clone(shape)
			net.Shapes[link].Reverse()
			b.report(reversedLine, net.RowOf(link), "is drawn from its second node to its first", shape)
		}
	}
}

// An id is taken as mistyped if its line ends far from the node, in a layer where that is rare.
const (
	farEnd       = 100 // metres
	endsPerSlip  = 50
	allowedSlack = 1 // metres by which any end may miss its node
)

// replaceMistyped treats a mistyped id as missing. Left alone, it would be a
// free jump across town, which most long paths would take.
func (b *builder) replaceMistyped() {
	mistyped := map[*int32]string{}
	b.eachTip(func(_ int, node *int32, p orb.Point) {
		if b.apart(p, *node) > farEnd {
			mistyped[node] = b.describeGap(p, *node)
		}
	})
	if len(mistyped) == 0 || len(mistyped)*endsPerSlip > 2*b.net.Links() {
		return
	}
	for node := range mistyped {
		*node = -1
	}
	b.supplyIDs(mistypedID, func(node *int32) string { return mistyped[node] })
	b.net.Points = nil
	b.placeNodes()
}

// reportMisplaced reports the ends that are not at their nodes.
func (b *builder) reportMisplaced() {
	f := misplacedID
	if !b.StandardNodes {
		f.summary += " (--join vertices ignores the ids)"
	}
	b.eachTip(func(link int, node *int32, p orb.Point) {
		if b.apart(p, *node) > allowedSlack {
			b.report(f, b.net.RowOf(link), b.describeGap(p, *node), p)
		}
	})
}

func (b *builder) describeGap(p orb.Point, node int32) string {
	return fmt.Sprintf("ends %.0f m from its node %s", b.apart(p, node), b.net.Nodes.Text(int(node)))
}
