package pipeline

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"netpipe/network"
)

// validate refuses options that make no sense whatever the files hold.
func (o *Options) validate() error {
	for _, s := range o.settings() {
		if err := s.check(); err != nil {
			return err
		}
	}
	switch {
	case o.Zones != "" && o.AllNodes:
		return usagef("--zones and --all-nodes both give the zones: keep one")
	case o.Pairs != "" && o.Nearest > 0:
		return usagef("--pairs and --nearest both choose the destinations: keep one")
	case o.Shard != nil && o.Shards == 0:
		return usagef("--shard needs --shards, the number of parts")
	case o.Shard != nil && *o.Shard >= o.Shards:
		return usagef("--shard is %d, but %d shards are numbered from 0 to %d", *o.Shard, o.Shards, o.Shards-1)
	}
	if _, _, err := o.intrazonal(); err != nil {
		return err
	}
	return o.validatePaths()
}

// intrazonal reads FACTOR[:K]. K is 0 when the option is not set.
func (o *Options) intrazonal() (factor float64, k int, err error) {
	if o.Intrazonal == "" {
		return 0, 0, nil
	}
	before, after, hasK := strings.Cut(o.Intrazonal, ":")
	k = 1
	if factor, err = strconv.ParseFloat(before, 64); err == nil && hasK {
		k, err = strconv.Atoi(after)
	}
	if err != nil || !(factor >= 0) || math.IsInf(factor, 0) || k < 1 {
		return 0, 0, usagef("--intrazonal is %q, but must be FACTOR or FACTOR:K, such as 0.5:3", o.Intrazonal)
	}
	return factor, k, nil
}

// validatePaths sees that no output would replace an input or another output,
// and that each has a folder to go in, before any time is spent.
func (o *Options) validatePaths() error {
	var seen []setting
	for _, s := range o.settings() {
		if !s.is("input") && !s.is("output") || s.field.IsZero() {
			continue
		}
		path := s.field.String()
		for _, other := range seen {
			switch {
			case path == "-" && other.field.String() == "-" && s.is("input"):
				return usagef("the %s and the %s cannot both come from standard input", other.name, s.name)
			case s.is("output") && samePath(path, other.field.String()):
				return usagef("--%s %s would replace the %s: choose another name", s.name, path, other.name)
			}
		}
		seen = append(seen, s)
		created := s.name == "output" && o.Shards > 0 // a folder of shards is made with its parents
		if folder := filepath.Dir(filepath.Clean(path)); s.is("output") && !created && !isFolder(folder) {
			return &network.Error{File: path, Problem: "there is no folder " + folder, Remedy: "create it first"}
		}
	}
	return nil
}

// samePath reports whether writing one path would replace the other.
func samePath(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	if errA != nil || errB != nil {
		return filepath.Clean(a) == filepath.Clean(b)
	}
	return os.SameFile(first, second) && (first.Mode().IsRegular() || first.IsDir())
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
