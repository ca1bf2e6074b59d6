package schemas

// Routes is the table of `netpipe route`, for the given measures.
func Routes(measures []string) Table {
	t := Matrix(measures)
	t.Name, t.Doc = "routes", "The path behind each listed pair."
	t.Columns = append(t.Columns, Column{"nodes", Text, true, "The ids of the nodes passed, in order, separated by spaces"})
	return t
}
