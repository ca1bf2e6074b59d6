package schemas

// Matrix returns the table of a matrix with these measures.
func Matrix(measures []string) Table {
	t := Table{Name: "matrix", Doc: "One row for each pair of zones, origin by origin", Columns: []Column{
		{Name: "origin", Type: ID, Doc: "The zone where the path starts"},
		{Name: "destination", Type: ID, Doc: "The zone where it ends"},
	}}
	for i, name := range measures {
		doc := "A skim, summed along the cheapest path; null where there is no path"
		if i == 0 {
			doc = "The cost of the cheapest path; null where there is no path"
		}
		t.Columns = append(t.Columns, Column{Name: name, Type: Number, Nullable: true, Doc: doc})
	}
	return t
}

// Metadata keys of Parquet and Arrow files.
const (
	VersionKey = "netpipe.format_version" // [Version], in decimal
	LayoutKey  = "netpipe.layout"         // a matrix's [Layout], as JSON
)

// A Layout lists a matrix's zones in order, whether or not they have rows.
type Layout struct {
	Origins      IDList  `json:"origins" doc:"The origins; in a shard, those of the whole run"`
	Destinations *IDList `json:"destinations,omitempty" doc:"The destinations; absent where they are the origins"`
}

// An IDList is integer ids or text ids, in order.
type IDList struct {
	Runs  [][2]int64 `json:"runs,omitempty" doc:"Integer ids, as the first and last of each run of consecutive ones"`
	Texts []string   `json:"texts,omitempty" doc:"Text ids"`
}
