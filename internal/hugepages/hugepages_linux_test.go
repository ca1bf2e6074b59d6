package hugepages

import (
	"bytes"
	"os"
	"runtime"
	"testing"
)

func TestRequest(t *testing.T) {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if !bytes.Contains(mode, []byte("[madvise]")) || addressesAreScarce() {
		t.Skip("this system takes no requests for huge pages")
	}
	const size = 64 << 20
	Request(size)
	var heap runtime.MemStats
	if runtime.ReadMemStats(&heap); heap.HeapAlloc >= size {
		t.Errorf("%d bytes are still in use", heap.HeapAlloc)
	}
	if maps, err := os.ReadFile("/proc/self/smaps"); err != nil || !bytes.Contains(maps, []byte(" hg")) {
		t.Errorf("no memory is marked for huge pages (%v)", err)
	}
}
