package omx

import (
	"io"

	"netpipe/internal/atomicfile"
)

// A store is where the file is built. HDF5 starts with the address of its end,
// so it cannot be written in one pass.
type store interface {
	randomAccess
	deliver() error // the file is complete
	discard()
}

type randomAccess interface {
	io.WriterAt
	io.ReaderAt
}

func newStore(w io.Writer) store {
	if file, ok := w.(randomAccess); ok {
		// Pipes and write-only files have the methods too, but fail with another error.
		if n, err := file.ReadAt(make([]byte, 1), 0); n == 0 && err == io.EOF {
			return inPlace{file}
		}
	}
	return &spool{w: w}
}

// inPlace builds the file where it belongs.
type inPlace struct{ randomAccess }

func (inPlace) deliver() error { return nil }
func (inPlace) discard()       {}

// A spool builds the file in a temporary one, made at the first write.
type spool struct {
	*atomicfile.Scratch
	w io.Writer
}

func (s *spool) WriteAt(p []byte, offset int64) (n int, err error) {
	if s.Scratch == nil {
		if s.Scratch, err = atomicfile.NewScratch(""); err != nil {
			return 0, err
		}
	}
	return s.Scratch.WriteAt(p, offset)
}

func (s *spool) deliver() error {
	_, err := io.Copy(s.w, s.Scratch)
	return err
}

func (s *spool) discard() {
	if s.Scratch != nil {
		s.Close()
	}
}
