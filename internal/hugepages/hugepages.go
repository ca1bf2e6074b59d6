// Package hugepages asks the system to back the heap with huge pages.
//
// A short run spends much of its time on first touching its memory, a page at a
// time, above all in a virtual machine. Many Linux systems give huge pages only
// to memory that asks for them, and Go's runtime does not ask.
package hugepages

// Request asks for huge pages for about the next so many bytes of heap. It uses
// address space but no memory, and costs a garbage collection, so it is best
// called as a program starts. Where it cannot help, it does nothing.
func Request(bytes int) { request(bytes) }
