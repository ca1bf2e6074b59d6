package pipeline

import (
	"cmp"
	"context"
	"math"

	"netpipe/analyze/spacing"
	"netpipe/internal/words"
	"netpipe/schemas"
)

// SpacingOptions are the settings of [Spacing]. Exactly one of Apart and Together is needed.
type SpacingOptions struct {
	Options
	Limits
	Apart    *float64 // no two sites are closer than this, in either direction
	Together *float64 // all are within this of each other, in both directions
}

// Spacing lists every maximal set of zones that keep apart, or that lie together.
func Spacing(ctx context.Context, o SpacingOptions) (*schemas.Summary, error) {
	r := newRun(ctx, "analyze spacing", o.Options)
	p := r.newProfile(o.Options)
	return r.execute(
		stage{do: o.validateSpacing},
		stage{do: r.validateAnalysis},
		stage{do: p.prepareSearch},
		stage{do: func() error { return p.writePlans(o) }},
	)
}

func (o SpacingOptions) validateSpacing() error {
	switch {
	case (o.Apart == nil) == (o.Together == nil):
		return usagef("spacing needs either --apart X or --together X")
	case o.Apart != nil:
		return cmp.Or(checkAmount("apart", *o.Apart), o.Limits.validate())
	}
	return cmp.Or(checkAmount("together", *o.Together), o.Limits.validate())
}

func (p *profile) writePlans(o SpacingOptions) error {
	sites, _ := p.origins.byID()
	list, limit := spacing.Together, o.Together
	if o.Apart != nil {
		list, limit = spacing.Apart, new(math.Nextafter(*o.Apart, -1)) // closer than X, not within it
	}
	near, err := p.within(sites, sites, *limit)
	if err != nil {
		return err
	}
	smallest, largest := len(sites.zones), 0
	err = p.run.saveListing(schemas.Spacing(), sites.ids, "plan", o.Limits, func(l *listing) error {
		return list(p.run.ctx, near, o.steps(), func(plan []int32) error {
			if err := l.next(); err != nil {
				return err
			}
			for _, site := range plan {
				l.add(l.items, site)
			}
			smallest, largest = min(smallest, len(plan)), max(largest, len(plan))
			return nil
		})
	})
	if largest > 0 {
		p.run.factf("sizes", "the smallest plan listed has %s, and the largest %s", words.Count(smallest, "site"), words.Number(largest))
	}
	return err
}
