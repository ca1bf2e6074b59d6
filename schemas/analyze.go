package schemas

import (
	"slices"
	"strconv"
)

// Transfers is the table of `netpipe analyze transfers`.
func Transfers() Table {
	return Table{"transfers", "The fewest transfers between each pair of zones", append(Matrix(nil).Columns,
		Column{"transfers", Integer, true, "The rides less one, or 0 on foot; null with no journey, or none within --max-transfers"},
	)}
}

// Spacing is the table of `netpipe analyze spacing`.
func Spacing() Table {
	return Table{"spacing", "The sites of each plan", []Column{
		{"plan", Integer, false, "The plan, from 1"},
		{"site", ID, false, "A zone in it"},
	}}
}

// Match is the table of `netpipe analyze match`.
func Match() Table {
	return Table{"match", "A largest one-to-one pairing", []Column{
		{"origin", ID, true, "The origin; null for a destination listed by --left-over"},
		{"destination", ID, true, "Its destination; null for an origin listed by --left-over"},
		{"cost", Number, true, "The cost of the cheapest path between them"},
	}}
}

// Relay is the table of `netpipe analyze relay`.
func Relay() Table {
	return Table{"relay", "Journeys in legs between each pair of stations", append(Matrix(nil).Columns,
		Column{"legs", Number, true, "The fewest legs; null with no journey"},
		Column{"dwell", Number, true, "Only with --dwell: the least sum of it at the stations between, over any number of legs"},
	)}
}

// Backbone is the table of `netpipe analyze backbone`.
func Backbone() Table {
	return Table{"backbone", "Each undirected link and its place in the cheapest connected network", []Column{
		{"from", ID, false, "One of the link's nodes"},
		{"to", ID, false, "The other"},
		{"cost", Number, false, "The cost of its cheaper direction"},
		{"in_tree", Boolean, false, "Whether it is in the minimum spanning forest"},
		{"reduced_cost", Number, true, "How far its cost must fall for it to enter; 0 in the forest, and null for a loop"},
		{"critical_from", ID, true, "One node of the link that it would displace"},
		{"critical_to", ID, true, "The other"},
	}}
}

func componentColumn() Column {
	return Column{"component", Integer, false, "The connected part of the network, from 1 for the largest"}
}

func treeLinkColumns() []Column {
	return []Column{
		{"link", Integer, false, "The link's row in the backbone table, from 1, which tells parallel links apart"},
		{"from", ID, false, "One of its nodes"},
		{"to", ID, false, "The other"},
	}
}

// TreeCounts is the table of `netpipe analyze trees`.
func TreeCounts() Table {
	return Table{"tree counts", "The number of spanning trees of each component", []Column{
		componentColumn(),
		{"nodes", Integer, false, "Its nodes"},
		{"trees", Text, false, "The count in decimal digits, or 10^X where only its logarithm X is known"},
	}}
}

// TreeProducts is the table of `netpipe analyze trees --list`.
func TreeProducts() Table {
	return Table{"tree products", "Families of spanning trees: keep one branch of each factor whole, and drop one link from every other branch", slices.Concat([]Column{
		componentColumn(),
		{"product", Integer, false, "The family, from 1"},
		{"factor", Integer, true, "The factor, from 1 in each product; null for a branch that always loses a link"},
		{"branch", Integer, false, "The chain of links, from 1 in each product"},
	}, treeLinkColumns())}
}

// Trees is the table of `netpipe analyze trees --expand`.
func Trees() Table {
	return Table{"trees", "The links of each spanning tree", slices.Concat([]Column{
		componentColumn(),
		{"tree", Integer, false, "The tree, from 1"},
	}, treeLinkColumns())}
}

// Fingerprint is the table of `netpipe analyze fingerprint` for one network.
func Fingerprint() Table {
	return Table{"fingerprint", "A digest of a network that no renumbering changes", []Column{
		{"fingerprint", Text, false, "The SHA-256 digest of its canonical form, in hexadecimal"},
	}}
}

// Mapping is the table of `netpipe analyze fingerprint` for two networks.
func Mapping() Table {
	return Table{"mapping", "Which node is which in two networks that match; empty if they do not", []Column{
		{"node", ID, false, "A node of the first network"},
		{"other_node", ID, false, "Its counterpart in the second"},
	}}
}

// Incidence is the table of `netpipe analyze fingerprint --incidence`, for so many nodes.
func Incidence(nodes int) Table {
	t := Table{Name: "incidence", Doc: "The maximal incidence matrix, with a row for each link and a numbered column for each node"}
	for i := range nodes {
		t.Columns = append(t.Columns, Column{strconv.Itoa(i + 1), Integer, false, "1 if the link ends at this node, else 0"})
	}
	return t
}
