package atomicfile

import "os"

// A Scratch is a temporary file that is gone once it is closed. Where an open
// file may lose its name, it has none, so no kind of exit leaves it behind.
type Scratch struct {
	*os.File
	named bool
}

// NewScratch creates a scratch file in a folder, or in the system's own if that is empty.
func NewScratch(folder string) (*Scratch, error) {
	file, err := os.CreateTemp(folder, ".netpipe-*.tmp")
	if err != nil {
		return nil, err
	}
	return &Scratch{file, os.Remove(file.Name()) != nil}, nil
}

// Close closes and removes the file.
func (s *Scratch) Close() error {
	err := s.File.Close()
	if s.named {
		s.named = false
		os.Remove(s.Name())
	}
	return err
}
