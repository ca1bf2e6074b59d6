package pipeline

import (
	"io"
	"os"
)

// A scratch is a temporary file. Where the system allows, it has no name, so that no kill can leave it behind.
type scratch struct {
	*os.File
	named bool
}

// newScratch creates a scratch file in a folder, or in the system's own if that is empty.
func newScratch(folder string) (*scratch, error) {
	file, err := os.CreateTemp(folder, ".netpipe-*")
	if err != nil {
		return nil, err
	}
	return &scratch{file, os.Remove(file.Name()) != nil}, nil
}

func (s *scratch) copyTo(w io.Writer) error {
	if _, err := s.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err := io.Copy(w, s.File)
	return err
}

func (s *scratch) remove() {
	s.Close()
	if s.named {
		os.Remove(s.Name())
	}
}
