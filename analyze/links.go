package analyze

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"netpipe/network"
)

// A Link joins two nodes.
type Link struct {
	From, To int32
	Cost     float64
	Source   int32 // the network's link that it was made from
}

// CompareLinks orders links by From, To and then Cost.
func CompareLinks(a, b Link) int {
	switch {
	case a.From != b.From:
		return cmp.Compare(a.From, b.From)
	case a.To != b.To:
		return cmp.Compare(a.To, b.To)
	}
	return cmp.Compare(a.Cost, b.Cost)
}

// Directed returns a link for each open direction of each of the network's.
func Directed(net *network.Network, costs network.LinkCosts) []Link {
	links := make([]Link, 0, net.Links())
	for i, from := range net.From {
		if cost := costs.Forward[i]; !math.IsInf(cost, 1) {
			links = append(links, Link{from, net.To[i], cost, int32(i)})
		}
		if cost := costs.Backward[i]; !math.IsInf(cost, 1) {
			links = append(links, Link{net.To[i], from, cost, int32(i)})
		}
	}
	return links
}

// Undirected returns the network's open links without their directions, in the
// order of [CompareLinks]. A link costs what its cheaper direction does.
//
// Two opposite one-way links count as one, which runs from the lower node.
// Where there are several, the cheapest of each direction are paired first.
// Other parallel links stay apart.
func Undirected(net *network.Network, costs network.LinkCosts) []Link {
	var links, up, down []Link
	for i, from := range net.From {
		forward, backward := costs.Forward[i], costs.Backward[i]
		link := Link{from, net.To[i], min(forward, backward), int32(i)}
		switch {
		case math.IsInf(link.Cost, 1):
		case !math.IsInf(max(forward, backward), 1) || link.From == link.To:
			links = append(links, link)
		case (link.From < link.To) == (forward < backward):
			up = append(up, ascending(link))
		default:
			down = append(down, ascending(link))
		}
	}
	up, down = sorted(net, up), sorted(net, down)
	for len(up) > 0 || len(down) > 0 {
		var link Link
		switch {
		case len(down) == 0 || len(up) > 0 && endsBefore(up[0], down[0]):
			link, up = asWritten(net, up[0]), up[1:]
		case len(up) == 0 || endsBefore(down[0], up[0]):
			link, down = asWritten(net, down[0]), down[1:]
		case down[0].Cost < up[0].Cost:
			link, up, down = down[0], up[1:], down[1:]
		default:
			link, up, down = up[0], up[1:], down[1:]
		}
		links = append(links, link)
	}
	return sorted(net, links)
}

func ascending(l Link) Link {
	l.From, l.To = min(l.From, l.To), max(l.From, l.To)
	return l
}

func asWritten(net *network.Network, l Link) Link {
	l.From, l.To = net.From[l.Source], net.To[l.Source]
	return l
}

func endsBefore(a, b Link) bool { return a.From < b.From || a.From == b.From && a.To < b.To }

// sorted orders links by [CompareLinks], and equal ones by their courses.
// Counting them out by From first leaves only a few to compare at each node.
func sorted(net *network.Network, links []Link) []Link {
	next := make([]int32, net.Nodes.Len()+1)
	for _, l := range links {
		next[l.From+1]++
	}
	for node := 1; node < len(next); node++ {
		next[node] += next[node-1]
	}
	out := make([]Link, len(links))
	for _, l := range links {
		out[next[l.From]] = l
		next[l.From]++
	}
	compare := func(a, b Link) int {
		if c := CompareLinks(a, b); c != 0 || net.Shapes == nil {
			return c
		}
		return slices.CompareFunc(net.Shapes[a.Source], net.Shapes[b.Source], func(p, q orb.Point) int {
			return slices.Compare(p[:], q[:])
		})
	}
	start := int32(0)
	for _, end := range next {
		slices.SortFunc(out[start:end], compare)
		start = end
	}
	return out
}
