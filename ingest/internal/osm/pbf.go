package osm

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"

	"netpipe/internal/parallel"
	"netpipe/network"
)

// maxBlock is the format's limit on the inflated size of a block.
const maxBlock = 32 << 20

// IsPBF reports whether data starts as a PBF file does.
func IsPBF(data []byte) bool {
	return len(data) > 4 && data[0] == 0 && bytes.Contains(data[4:min(len(data), 32)], []byte("\x0a\x09OSMHeader"))
}

// ReadPBF decodes a PBF file, its blocks on all cores.
func ReadPBF(ctx context.Context, file string, data []byte) (*Extract, error) {
	blobs, err := splitBlobs(data)
	if err != nil {
		return nil, pbfError(file, len(blobs), err)
	}
	parts := make([]Extract, len(blobs))
	err = parallel.Ranges(len(blobs), 1, func(lo, hi int) error {
		var d decoder
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			if d.decode(blobs[i], &parts[i]); d.err != nil {
				return pbfError(file, i, d.err)
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return join(file, parts...), nil
}

func pbfError(file string, block int, cause error) error {
	return &network.Error{File: file, Place: fmt.Sprint("block ", block+1), Problem: cause.Error(),
		Remedy: "fetch the extract again, or rewrite it with osmium cat"}
}

// A blob is a block as stored.
type blob struct {
	kind    string
	message []byte
}

// splitBlobs cuts a file into its blobs. With an error it returns those before it.
func splitBlobs(data []byte) ([]blob, error) {
	errShort := errors.New("the file is cut short")
	var blobs []blob
	for len(data) > 0 {
		if len(data) < 4 || uint64(binary.BigEndian.Uint32(data)) > uint64(len(data)-4) {
			return blobs, errShort
		}
		end := 4 + int(binary.BigEndian.Uint32(data))
		var w wire
		var kind string
		var size uint64
		for number, f := range w.fields(data[4:end]) {
			switch number {
			case 1:
				kind = string(f.bytes)
			case 3:
				size = f.value
			}
		}
		if data = data[end:]; w.err != nil || kind == "" {
			return blobs, errDamaged
		}
		if size > uint64(len(data)) {
			return blobs, errShort
		}
		blobs, data = append(blobs, blob{kind, data[:size]}), data[size:]
	}
	return blobs, nil
}

// decode adds a blob's elements to x. The format says to skip unknown kinds of blob.
func (d *decoder) decode(b blob, x *Extract) {
	switch b.kind {
	case "OSMHeader":
		d.header(d.inflate(b))
	case "OSMData":
		d.block(d.inflate(b), x)
	}
}

// inflate returns a blob's block, in a buffer that grows with what really comes out.
func (d *decoder) inflate(b blob) []byte {
	for number, f := range d.fields(b.message) {
		switch number {
		case 1:
			return f.bytes
		case 3:
			d.inflated.Reset()
			r, err := zlib.NewReader(bytes.NewReader(f.bytes))
			if err == nil {
				_, err = d.inflated.ReadFrom(io.LimitReader(r, maxBlock+1))
			}
			if err != nil || d.inflated.Len() > maxBlock {
				d.fail(errors.New("the compressed data is damaged"))
			}
			return d.inflated.Bytes()
		}
	}
	d.fail(errors.New("the compression is not zlib"))
	return nil
}

// header checks the features that a file requires of its reader.
func (d *decoder) header(message []byte) {
	for number, f := range d.fields(message) {
		if feature := string(f.bytes); number == 4 && feature != "OsmSchema-V0.6" && feature != "DenseNodes" {
			d.fail(fmt.Errorf("the file needs the feature %.40q, which a plain extract does not", feature))
		}
	}
}
