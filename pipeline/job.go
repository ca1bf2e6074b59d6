package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"netpipe/schemas"
)

// A Job is many profiles over one network.
type Job struct {
	// Options are the settings of the run as a whole: Summary, Report, Threads,
	// Strict and Quiet, with Stdin, Stdout and Progress.
	Options

	// Profiles each hold all their own settings. Those with the same Output
	// become the columns of one matrix.
	Profiles []Options
}

// Run writes the matrices of a job. Every profile is checked before any is
// searched, and apart from shards no output is replaced until all are complete.
func Run(ctx context.Context, j *Job) (*schemas.Summary, error) {
	r := newRun(ctx, "run", j.Options)
	n := &night{run: r, job: j}
	defer n.discard()
	return r.execute(
		stage{do: n.group},
		stage{"read", n.read},
		stage{"model", n.check},
		stage{do: r.gate},
		stage{do: n.write},
		stage{"save", n.save},
		stage{do: r.writeReport},
	)
}

// A night is a job being run.
type night struct {
	run      *run
	job      *Job
	profiles []*profile
	matrices []*matrix
}

// group sorts the profiles by their output.
func (n *night) group() error {
	for _, o := range n.job.Profiles {
		n.profiles = append(n.profiles, n.run.newProfile(o))
	}
	return n.each(n.profiles, func(p *profile) error {
		if err := p.o.validate(); err != nil {
			return err
		}
		i := slices.IndexFunc(n.matrices, func(m *matrix) bool { return samePath(m.o.Output, p.o.Output) })
		if i >= 0 {
			return n.matrices[i].join(p)
		}
		m := n.run.newMatrix(p)
		n.matrices = append(n.matrices, m)
		return m.validate()
	})
}

// join adds a profile's measures to the matrix.
func (m *matrix) join(p *profile) error {
	for _, name := range []string{"format", "compression", "float32", "raw-text", "if-changed", "shards", "shard"} {
		ours, _ := m.o.setting(name)
		theirs, _ := p.o.setting(name)
		if ours.field.IsZero() != theirs.field.IsZero() || !ours.field.IsZero() && ours.value() != theirs.value() {
			return usagef("its %s differs from that of the other profiles with this output\n  set it once, at the top, or give the profile its own output", name)
		}
	}
	m.profiles = append(m.profiles, p)
	return nil
}

// read reads each file once and drops the matrices that are up to date.
func (n *night) read() error {
	if err := n.each(n.profiles, (*profile).read); err != nil {
		return err
	}
	for _, m := range n.matrices {
		if err := m.plan(); err != nil {
			return err
		}
	}
	n.matrices = slices.DeleteFunc(n.matrices, func(m *matrix) bool { return len(m.pending) == 0 })
	if len(n.matrices) == 0 {
		return errUpToDate
	}
	return nil
}

// check builds every profile, keeping only its measures, and sees that those of a matrix fit together.
func (n *night) check() error {
	for _, m := range n.matrices {
		var taken []string
		err := n.each(m.profiles, func(p *profile) error {
			defer p.release()
			if err := p.build(); err != nil {
				return err
			}
			if !p.sameCells(&m.profiles[0].selection) {
				return usagef("its zones or pairs differ from those of the other profiles with this output\n  give the profile its own output")
			}
			for _, name := range p.measureNames() {
				if slices.Contains(taken, strings.ToLower(name)) {
					return usagef("an earlier profile already writes a column named %s\n  rename it, as in cost = \"%s_2=...\"", name, name)
				}
				taken = append(taken, strings.ToLower(name))
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (n *night) write() error {
	for _, m := range n.matrices {
		if err := m.write(); err != nil {
			return err
		}
		m.profiles[0].release()
	}
	return nil
}

func (n *night) save() error {
	for _, m := range n.matrices {
		if err := m.save(); err != nil {
			return err
		}
	}
	return nil
}

func (n *night) discard() {
	for _, m := range n.matrices {
		m.discard()
	}
}

// each calls do for some of the profiles, and says in an error which one it was.
// What would be bad usage on a command line is bad input in a job.
func (n *night) each(profiles []*profile, do func(*profile) error) error {
	for _, p := range profiles {
		if err := n.run.ctx.Err(); err != nil {
			return err
		}
		err := do(p)
		if errors.Is(err, ErrUsage) {
			err = errors.New(err.Error())
		}
		if err != nil {
			return fmt.Errorf("profile %d: %w", slices.Index(n.profiles, p)+1, err)
		}
	}
	return nil
}
