package pipeline

import (
	"context"

	"netpipe/schemas"
)

// Check says what was understood of a network and what is wrong with it.
func Check(ctx context.Context, o Options) (*schemas.Summary, error) {
	r := newRun(ctx, "check", o)
	p := r.newProfile(o)
	p.zonesOptional, p.anyService = true, true
	return r.execute(
		stage{do: r.refuseStored},
		stage{"read", p.read},
		stage{"model", p.build},
		// To come: findings (r.factf prints a line; r.log takes warnings; r.writeTable and
		// output.publish write -o even when --strict fails), then the report.
		stage{do: r.gate},
	)
}
