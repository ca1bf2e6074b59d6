// Package samples holds two small synthetic networks: a town's streets with
// polygon zones, and a bus network. Neither is a real place.
package samples

import "embed"

//go:generate go run ./internal/generate

// Files are the samples, as `netpipe sample` writes them.
//
//go:embed README.md accessibility.ipynb town bus cluster
var Files embed.FS
