package hugepages

import (
	"bytes"
	"os"
	"runtime"
	"syscall"
)

func request(size int) {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if !bytes.Contains(mode, []byte("[madvise]")) {
		return
	}
	// The advice outlives the slice, whose addresses the heap goes on to reuse.
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE)
	runtime.GC()
}
