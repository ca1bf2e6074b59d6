package pipeline

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"netpipe/export"
	"netpipe/internal/matrixfile"
	"netpipe/schemas"
)

// provenance says what the profiles' matrix is made from. Its digest leaves out
// the files' names, so a run is known again under another name or on another machine.
func provenance(profiles ...*profile) schemas.Provenance {
	origin := schemas.Provenance{Program: Version()}
	digest := sha256.New()
	fmt.Fprintln(digest, origin.Program)
	for _, p := range profiles {
		options := p.o.decisive()
		origin.Profiles = append(origin.Profiles, options)
		for _, name := range slices.Sorted(maps.Keys(options)) {
			fmt.Fprintf(digest, "%s %#v\n", name, options[name])
		}
		for _, input := range p.inputs {
			fmt.Fprintln(digest, input.Role, input.SHA256)
			if !slices.Contains(origin.Inputs, input) {
				origin.Inputs = append(origin.Inputs, input)
			}
		}
	}
	origin.Run = hex.EncodeToString(digest.Sum(nil))
	return origin
}

// decisive returns the options that are set and, with the input files, decide what is written.
func (o *Options) decisive() map[string]any {
	options := map[string]any{}
	for _, s := range o.settings() {
		if !s.field.IsZero() && !s.is("neutral") && !s.is("input") {
			options[s.name] = s.value()
		}
	}
	return options
}

func recordsProvenance(format export.Format) bool {
	return format == export.Parquet || format == export.Arrow
}

// metadataOf returns a provenance as a file's metadata.
func metadataOf(origin *schemas.Provenance) map[string]string {
	text, _ := json.Marshal(origin) // cannot fail: validate has seen that the numbers are finite
	return map[string]string{schemas.ProvenanceKey: string(text)}
}

// provenanceIn is the inverse of metadataOf. It returns nil if none is recorded.
func provenanceIn(metadata map[string]string) *schemas.Provenance {
	var origin schemas.Provenance
	if json.Unmarshal([]byte(metadata[schemas.ProvenanceKey]), &origin) != nil {
		return nil
	}
	return &origin
}

// provenanceAt returns what a stored matrix records, or nil if it is absent, damaged or someone else's.
func provenanceAt(path string) *schemas.Provenance {
	file, err := matrixfile.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	return provenanceIn(file.Metadata)
}

// plan lists the parts to write: all of them, but for those that may be left as they are.
func (m *matrix) plan() error {
	m.origin = provenance(m.profiles...)
	parts, resuming, err := m.parts()
	for _, part := range parts {
		if (m.o.IfChanged || resuming) && part.holds(m.origin.Run) {
			m.run.summary.Outputs = append(m.run.summary.Outputs, schemas.Output{Path: part.path, UpToDate: true})
		} else {
			m.pending = append(m.pending, part)
		}
	}
	if err == nil && len(m.pending) == 0 {
		err = m.removeSurplusParts()
	}
	return err
}

// skipIfUpToDate plans the matrix, and ends the run if that leaves nothing to do.
func (m *matrix) skipIfUpToDate() error {
	if err := m.plan(); err != nil || len(m.pending) > 0 {
		return err
	}
	return errUpToDate
}
