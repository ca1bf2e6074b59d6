package schemas

// Changes returns the table of changed cells.
func Changes() Table {
	return Table{Name: "diff", Doc: "One row for each cell that differs between two matrices", Columns: []Column{
		{Name: "origin", Type: ID, Doc: "The pair's origin"},
		{Name: "destination", Type: ID, Doc: "Its destination"},
		{Name: "measure", Type: Text, Doc: "The measure that changed"},
		{Name: "old", Type: Number, Nullable: true, Doc: "Its old value; null where there was no path or no row"},
		{Name: "new", Type: Number, Nullable: true, Doc: "Its new value; null where there is no path or no row"},
	}}
}

// A Diff sums up how two matrices differ.
type Diff struct {
	Pairs           int64         `json:"pairs" doc:"Pairs with a value in either matrix"`
	Changed         int64         `json:"changed" doc:"Pairs with a value in both, where some measure changed"`
	Lost            int64         `json:"lost" doc:"Pairs that had a value and now lack it, those of removed zones included"`
	Gained          int64         `json:"gained" doc:"Pairs that lacked a value and now have it, those of added zones included"`
	Rows            int64         `json:"rows" doc:"Cells that changed, were lost or were gained"`
	ZonesAdded      []string      `json:"zones_added" doc:"Zones only in the new matrix"`
	ZonesRemoved    []string      `json:"zones_removed" doc:"Zones only in the old matrix"`
	MeasuresAdded   []string      `json:"measures_added" doc:"Measures only in the new matrix, which are not compared"`
	MeasuresRemoved []string      `json:"measures_removed" doc:"Measures only in the old matrix, which are not compared"`
	Measures        []MeasureDiff `json:"measures" doc:"The changes in each measure that both have"`
	MostAffected    []ZoneDiff    `json:"most_affected" doc:"Up to ten zones, by pairs lost or gained, then by mean absolute change"`
}

// A MeasureDiff is the spread of one measure's changes, over the cells that
// have a value in both matrices and changed by more than --ignore-below.
type MeasureDiff struct {
	Name       string   `json:"name" doc:"The measure"`
	Increased  int64    `json:"increased" doc:"Cells that rose"`
	Decreased  int64    `json:"decreased" doc:"Cells that fell"`
	Mean       float64  `json:"mean" doc:"The mean of new minus old"`
	Min        float64  `json:"min" doc:"The least of new minus old"`
	Max        float64  `json:"max" doc:"The greatest of new minus old"`
	Median     float64  `json:"median" doc:"The median absolute change, within 1%"`
	P95        float64  `json:"p95" doc:"The 95th percentile of the absolute change, within 1%"`
	MaxPercent float64  `json:"max_percent" doc:"The largest absolute change as a percentage of a nonzero old value"`
	FromZero   int64    `json:"from_zero" doc:"Changed cells that were zero, which exceed any percentage"`
	Largest    []Change `json:"largest" doc:"Up to ten cells, by absolute change"`
}

// A Change is one cell's two values.
type Change struct {
	Origin      string  `json:"origin" doc:"The pair's origin"`
	Destination string  `json:"destination" doc:"Its destination"`
	Old         float64 `json:"old" doc:"The old value"`
	New         float64 `json:"new" doc:"The new value"`
}

// A ZoneDiff is what changed in the pairs that start or end at a zone.
type ZoneDiff struct {
	Zone         string  `json:"zone" doc:"Its id"`
	Changed      int64   `json:"changed" doc:"Its pairs that changed"`
	Lost         int64   `json:"lost" doc:"Its pairs that were lost"`
	Gained       int64   `json:"gained" doc:"Its pairs that were gained"`
	Mean         float64 `json:"mean" doc:"The mean of new minus old in the first measure, over its pairs with a value in both"`
	MeanAbsolute float64 `json:"mean_absolute" doc:"The same mean of the absolute change"`
}
