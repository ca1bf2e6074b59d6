package schemas

// Findings is the table that check writes. As GeoJSON, each row also has the geometry of its place.
func Findings() Table {
	return Table{
		Name: "findings",
		Doc:  "The flaws that check found, kind by kind, with the gravest of each kind first",
		Columns: []Column{
			{Name: "kind", Type: Text, Doc: "A fixed name, such as island or near-miss"},
			{Name: "level", Type: Text, Doc: "warning for what is likely wrong, note for what is often intended"},
			{Name: "text", Type: Text, Doc: "The nodes, zones or rows concerned"},
			{Name: "x", Type: Number, Nullable: true, Doc: "A point at the flaw, in the network's coordinates"},
			{Name: "y", Type: Number, Nullable: true, Doc: "Its other coordinate"},
		},
	}
}
