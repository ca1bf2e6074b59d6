package pipeline

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"netpipe/network"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxJobSize is far above the few kilobytes of a regional model's job.
const maxJobSize = 4 << 20

// ReadJob reads a job from a TOML file. Its keys are the flags' names, plus
// network; each [[profile]] overrides them, and paths are relative to the file.
func ReadJob(path string) (*Job, error) {
	text, err := readJobText(path)
	if err != nil {
		return nil, err
	}
	f := jobFile{path, text}
	var top map[string]any
	if err := toml.Unmarshal(text, &top); err != nil {
		return nil, f.syntaxError(err)
	}
	profiles, ok := top["profile"].([]any)
	if !ok && top["profile"] != nil {
		return nil, f.errorAt(0, "profile", "profile is not a list of tables", "start each profile with [[profile]], in double brackets")
	}
	delete(top, "profile")

	job := new(Job)
	if err := f.apply(&job.Options, top, 0); err != nil {
		return nil, err
	}
	if len(profiles) == 0 {
		profiles = []any{map[string]any{}}
	}
	for i, profile := range profiles {
		keys, ok := profile.(map[string]any)
		if !ok {
			return nil, f.errorAt(0, "profile", "profile is not a list of tables", "start each profile with [[profile]]")
		}
		o := job.Options
		if err := f.apply(&o, keys, i+1); err != nil {
			return nil, err
		}
		if o.Network == "" {
			return nil, &network.Error{File: path, Problem: "no network is named", Remedy: `add network = "FILE" at the top`}
		}
		job.Profiles = append(job.Profiles, o)
	}
	return job, nil
}

// readJobText returns a file as UTF-8, however a Windows editor marked it.
func readJobText(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, explainMissing(err, path)
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(file, unicode.BOMOverride(transform.Nop)), maxJobSize+1))
	if len(text) > maxJobSize {
		return nil, &network.Error{File: path, Problem: "a job file can be 4 MiB at most", Remedy: "name the job's TOML file, not its network"}
	}
	return text, err
}

type jobFile struct {
	path string
	text []byte
}

// apply sets the keys of one profile, counted from 1, or those of the top if profile is 0.
func (f jobFile) apply(o *Options, keys map[string]any, profile int) error {
	if keys["zones"] != nil && !clears(keys["zones"]) || keys["all-nodes"] == true {
		o.Zones, o.AllNodes = "", false // either overrides the other
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		s, known := o.setting(key)
		switch {
		case !known:
			return f.errorAt(profile, key, fmt.Sprintf("there is no key %q", key), suggestKey(o, key))
		case profile > 0 && slices.Contains([]string{"summary", "report", "threads", "strict", "quiet"}, key):
			return f.errorAt(profile, key, key+" applies to the whole job", "move it above the first [[profile]]")
		case clears(keys[key]) && key != "block-zones": // whose false is a choice
			s.field.SetZero()
			continue
		}
		values, ok := flagValues(keys[key])
		if !ok {
			return f.errorAt(profile, key, key+" holds a table", "write a value, or a list of them, as on the command line")
		}
		if s.is("input") || s.is("output") {
			for i, path := range values {
				if path != "" && path != "-" && !filepath.IsAbs(path) {
					values[i] = filepath.Join(filepath.Dir(f.path), path)
				}
			}
		}
		if err := o.Set(key, values...); err != nil {
			remedy := ""
			if profile > 0 && key != "block-zones" {
				remedy = "to do without it in this profile, write " + key + " = false"
			}
			return f.errorAt(profile, key, strings.TrimPrefix(err.Error(), "--"), remedy)
		}
	}
	return nil
}

// clears reports whether a TOML value puts a key of any type back to its default.
func clears(value any) bool { return value == false || value == "" }

// flagValues spells a TOML value, or each of a list, as on a command line.
func flagValues(value any) (values []string, ok bool) {
	list, isList := value.([]any)
	if !isList {
		list = []any{value}
	}
	for _, item := range list {
		switch item.(type) {
		case []any, map[string]any:
			return nil, false
		}
		values = append(values, fmt.Sprint(item))
	}
	return values, true
}

func suggestKey(o *Options, key string) string {
	var names []string
	for _, s := range o.settings() {
		names = append(names, s.name)
	}
	remedy := "the keys are network and the long names of the flags in netpipe matrix --help"
	if near := network.Nearest(key, append(names, "profile")); near != "" {
		return fmt.Sprintf("did you mean %s? %s", near, remedy)
	}
	return remedy
}

func (f jobFile) syntaxError(err error) error {
	fault := &network.Error{
		File: f.path, Problem: strings.TrimPrefix(err.Error(), "toml: "),
		Remedy: `a job is TOML in UTF-8: key = "value" on each line, with Windows paths in 'single quotes'`,
	}
	if decode, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := decode.Position()
		fault.Place = fmt.Sprint("line ", line)
	}
	return fault
}

// errorAt reports a fault on the line that sets a key in a profile.
func (f jobFile) errorAt(profile int, key, problem, remedy string) error {
	fault := &network.Error{File: f.path, Problem: problem, Remedy: remedy}
	var parser unstable.Parser
	parser.Reset(f.text)
	for seen := 0; fault.Place == "" && parser.NextExpression(); {
		e := parser.Expression()
		parts := e.Key()
		parts.Next()
		name := parts.Node()
		switch {
		case e.Kind == unstable.ArrayTable && string(name.Data) == "profile":
			seen++
		case string(name.Data) == key && (seen == profile || e.Kind != unstable.KeyValue):
			fault.Place = fmt.Sprint("line ", 1+bytes.Count(f.text[:name.Raw.Offset], []byte("\n")))
		}
	}
	return fault
}
