package pipeline

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"netpipe/export"
	"netpipe/internal/matrixfile"
	"netpipe/internal/words"
	"netpipe/network"
	"netpipe/schemas"
)

// Merge joins the shards in a folder into the matrix that a single run would
// have written. Of the options, only those of the output and the run apply.
func Merge(ctx context.Context, folder string, o Options) (*schemas.Summary, error) {
	r := newRun(ctx, "merge", o)
	m := &merger{run: r, folder: folder}
	return r.execute(
		stage{do: m.validate},
		stage{"read", m.survey},
		stage{"write", m.write},
	)
}

// A merger is a folder of shards being merged.
type merger struct {
	run    *run
	folder string
	format export.Format
	origin *schemas.Provenance // the run's, as one of its parts records it
	paths  []string            // of the parts, in order
}

func (m *merger) validate() (err error) {
	if m.format, err = matrixFormat(m.run.o); err == nil && m.run.o.Output != "" && m.format != export.CSV && m.format != export.OMX &&
		samePath(filepath.Dir(m.run.o.Output), m.folder) {
		return usagef("-o %s lies among the parts, where readers of the folder would count its rows twice: put it elsewhere", m.run.o.Output)
	}
	return err
}

// survey finds the run that most of the parts are from, and sees that all of its parts and no others are there.
func (m *merger) survey() error {
	paths, err := partsIn(m.folder)
	if err != nil {
		return &network.Error{File: m.folder, Problem: "it is not a folder that can be read", Remedy: "name the folder that matrix --shards wrote with -o"}
	}
	origins, runs := map[string]*schemas.Provenance{}, map[string][]string{}
	for _, path := range paths {
		if origin := provenanceAt(path); origin != nil && origin.Shard != nil && origin.Shard.Count > 0 && origin.Shard.Count <= maxShards {
			key := fmt.Sprint(origin.Run, origin.Shard.Count, filepath.Ext(path))
			origins[path], runs[key] = origin, append(runs[key], path)
		}
	}
	if len(runs) == 0 {
		return m.noParts(paths)
	}
	first := slices.MaxFunc(slices.Sorted(maps.Keys(runs)), func(a, b string) int { return len(runs[a]) - len(runs[b]) })
	m.origin = origins[runs[first][0]]
	format, _ := export.FormatOf(runs[first][0], "") // a part's name says its format
	for i := range m.origin.Shard.Count {
		m.paths = append(m.paths, filepath.Join(m.folder, partName(i, format)))
	}
	m.run.summary.Inputs = m.origin.Inputs
	return m.judge(paths, origins)
}

// noParts explains a folder in which no part can be read.
func (m *merger) noParts(paths []string) error {
	if len(paths) > 0 {
		file, err := matrixfile.Open(paths[0])
		if err != nil {
			return err
		}
		file.Close()
	}
	return &network.Error{File: m.folder, Problem: "it holds no shards: every part is missing", Remedy: "write them with netpipe matrix --shards N -o " + m.folder}
}

// judge names the parts that are missing, damaged or from another run.
func (m *merger) judge(found []string, origins map[string]*schemas.Provenance) error {
	faults := map[string][]string{}
	for _, path := range m.paths {
		if _, ok := slices.BinarySearch(found, path); !ok {
			faults["missing"] = append(faults["missing"], path)
		}
	}
	for _, path := range found {
		index, wanted := slices.BinarySearch(m.paths, path)
		switch origin := origins[path]; {
		case origin == nil:
			faults["damaged"] = append(faults["damaged"], path)
		case !wanted || origin.Run != m.origin.Run || *origin.Shard != schemas.Shard{Index: index, Count: len(m.paths)}:
			faults["from another run"] = append(faults["from another run"], path)
		}
	}
	var problems []string
	for _, fault := range slices.Sorted(maps.Keys(faults)) {
		paths := faults[fault]
		problems = append(problems, fault+": "+words.List(len(paths), "file", func(i int) string { return filepath.Base(paths[i]) }))
	}
	if problems == nil {
		return nil
	}
	return &network.Error{
		File: m.folder, Problem: fmt.Sprintf("the %s cannot be merged; %s", words.Count(len(m.paths), "shard"), strings.Join(problems, "; ")),
		Remedy: fmt.Sprintf("run the matrix again with --shards %d and no --shard, which writes every missing or stale part", len(m.paths)),
	}
}

func (m *merger) write() error {
	first, err := matrixfile.Open(m.paths[0])
	if err != nil {
		return err
	}
	defer first.Close()
	out, err := m.run.create(m.run.o.Output)
	if err != nil {
		return err
	}
	defer out.discard()
	o, whole := m.run.o, *m.origin
	whole.Shard = nil
	if slices.Contains(first.Float32, true) {
		o.Float32 = true
	} else if o.Float32 {
		whole.Run += "+float32" // so that --if-changed does not take the rounded matrix for that run's
	}
	err = out.encodeMatrix(first.Layout, m.run.exportOptions(o, m.format), &whole, func(sink network.Sink) error {
		for i, path := range m.paths {
			if err := m.copyPart(path, sink, &out.summary); err != nil {
				return err
			}
			m.run.progress(i+1, len(m.paths))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return out.commit()
}

func (m *merger) copyPart(path string, sink network.Sink, summary *schemas.Output) error {
	file, err := matrixfile.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if origin := provenanceIn(file.Metadata); origin == nil || origin.Run != m.origin.Run {
		return &network.Error{File: path, Problem: "another run replaced it during the merge", Remedy: "merge again when that run has ended"}
	}
	for scanner := file.Scan(); m.run.ctx.Err() == nil; {
		block, err := scanner.Next()
		if err != nil || block == nil {
			return err
		}
		if err := sink(block)(); err != nil {
			return err
		}
		summary.Rows += int64(block.Rows())
		summary.Unreachable += countNulls(block.Values[0])
	}
	return m.run.ctx.Err()
}
