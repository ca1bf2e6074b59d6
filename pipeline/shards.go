package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"netpipe/export"
	"netpipe/schemas"
)

// A part is a file to write: a shard, or else the whole matrix.
type part struct {
	path  string
	shard *schemas.Shard
}

// holds reports whether the part's file is already that of a run.
func (p part) holds(run string) bool {
	old := provenanceAt(p.path)
	if old == nil || old.Run != run || (old.Shard == nil) != (p.shard == nil) {
		return false
	}
	return p.shard == nil || *old.Shard == *p.shard
}

// span returns a shard's contiguous share of n origins or pairs.
func span(shard *schemas.Shard, n int) (lo, hi int) {
	if shard == nil {
		return 0, n
	}
	return n * shard.Index / shard.Count, n * (shard.Index + 1) / shard.Count
}

// maxShards keeps the parts' names five digits long, so that they sort in the order of their rows.
const maxShards = 100_000

func partName(index int, format export.Format) string {
	if format == export.Arrow {
		return fmt.Sprintf("part-%05d.arrow", index)
	}
	return fmt.Sprintf("part-%05d.parquet", index)
}

// partsIn returns the paths of the files in a folder that are named like parts.
func partsIn(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	var paths []string
	for _, entry := range entries {
		var index int
		if _, err := fmt.Sscanf(entry.Name(), "part-%d", &index); err == nil &&
			(entry.Name() == partName(index, export.Parquet) || entry.Name() == partName(index, export.Arrow)) {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths, err
}

func (m *matrix) validateShards() (err error) {
	o := m.o
	info, statErr := os.Stat(o.Output)
	switch {
	case o.Output == "":
		return usagef("--shards writes parts into a folder: name it with -o DIR")
	case statErr == nil && !info.IsDir():
		return usagef("--shards writes parts into a folder, but %s is a file", o.Output)
	case o.Shards > maxShards:
		return usagef("--shards is %d, but at most %d are allowed", o.Shards, maxShards)
	case o.Report != "":
		return usagef("--report needs the whole matrix in one run: leave out --shards")
	}
	if named, _ := export.FormatOf(o.Output, ""); named != export.Arrow {
		o.Output = partName(0, export.Parquet) // a folder's name need not say a format
	}
	if m.format, err = matrixFormat(o); err == nil && !recordsProvenance(m.format) {
		return usagef("shards are Parquet or Arrow; for %s, use netpipe merge on their folder", o.Format)
	}
	return err
}

// parts returns the files that this process is to write. It is resuming if that is every shard.
func (m *matrix) parts() (parts []part, resuming bool, err error) {
	if m.o.Shards == 0 {
		return []part{{path: m.o.Output}}, false, nil
	}
	index, err := m.shardIndex()
	if err != nil {
		return nil, false, err
	}
	for i := range m.o.Shards {
		if index < 0 || i == index {
			parts = append(parts, part{filepath.Join(m.o.Output, partName(i, m.format)), &schemas.Shard{Index: i, Count: m.o.Shards}})
		}
	}
	return parts, index < 0, os.MkdirAll(m.o.Output, 0o777)
}

// shardIndex returns the shard named by the options or by a scheduler, or -1.
func (m *matrix) shardIndex() (int, error) {
	if m.o.Shard != nil {
		return *m.o.Shard, nil
	}
	for _, name := range []string{"SLURM_ARRAY_TASK_ID", "JOB_COMPLETION_INDEX", "AWS_BATCH_JOB_ARRAY_INDEX"} {
		text := os.Getenv(name)
		if text == "" {
			continue
		}
		index, err := strconv.Atoi(text)
		if err != nil || index < 0 || index >= m.o.Shards {
			return 0, usagef("%s is %q, but %d shards are numbered from 0 to %d\n  number the array's tasks from 0, or give --shard",
				name, text, m.o.Shards, m.o.Shards-1)
		}
		m.run.log.Infof("shard %d of %d, from %s", index, m.o.Shards, name)
		return index, nil
	}
	return -1, nil
}

// removeSurplusParts removes what an older run with more shards or another format
// left in the folder, which would otherwise be read as part of the data set.
func (m *matrix) removeSurplusParts() error {
	if m.o.Shards == 0 {
		return nil
	}
	paths, err := partsIn(m.o.Output)
	if err != nil {
		return err
	}
	beyond := partName(m.o.Shards, m.format)
	for _, path := range paths {
		if filepath.Ext(path) == filepath.Ext(beyond) && (filepath.Base(path) < beyond || m.o.Shards == maxShards) {
			continue
		}
		if old := provenanceAt(path); old != nil && old.Shard != nil {
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			m.run.log.Infof("removed an older run's surplus parts from %s", m.o.Output)
		}
	}
	return nil
}
