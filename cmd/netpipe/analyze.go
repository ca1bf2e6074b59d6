package main

import (
	"errors"
	"slices"
	"strconv"

	"netpipe/pipeline"
	"netpipe/schemas"
)

// Sets of shared flags for the analyses.
const (
	linkFlags  = "from to nodes layer direction where join tolerance units mode cost " // no timetable, turns or zones
	reachFlags = networkFlags + costFlags + systemFlags + "engine "
	countFlags = "output format compression raw-text " + runFlags // no fractions to shorten
)

// closingCost describes --cost where the amounts play no part.
const closingCost = "the measure whose inf closes a link (default: guessed)"

// The samples, as the examples name them.
const (
	busExample  = " samples/bus/links.csv"
	townExample = " samples/town/streets.geojson"
	townZones   = townExample + " -z samples/town/zones.geojson"
)

func analyzeCommand() *command {
	return &command{
		name:     "analyze",
		summary:  "Answer a planner's question about a network",
		about:    "Each analysis reads networks and zones as matrix does, and writes a table.",
		examples: []string{"netpipe analyze backbone" + townExample},
		subcommands: []*command{
			transfersCommand(), spacingCommand(), matchCommand(), relayCommand(),
			backboneCommand(), treesCommand(), fingerprintCommand(),
		},
	}
}

func transfersCommand() *command {
	flags := shared(networkFlags + "cost route origins destinations " + systemFlags + countFlags)
	describe(flags, "cost", "[NAME=]EXPR", closingCost)
	return &command{
		name: "transfers", args: "NETWORK",
		summary: "Find the fewest changes of line between zones",
		about: "The network is a table with --route, in which a walk may be of any length, or a GTFS feed, in which a journey " +
			"may have one short walk before, between and after its rides. Every trip of a feed counts, unless --date or --window narrows them.",
		examples: []string{
			"netpipe analyze transfers" + busExample + " -z samples/bus/zones.csv --route route",
			"netpipe analyze transfers" + busExample + " --all-nodes --route route --max-transfers 1 -o transfers.parquet",
		},
		flags: slices.Concat(
			question(flag{name: "max-transfers", value: "K", usage: "write null for the pairs that need more"}),
			flags,
		),
		run: func(in *invocation) (*schemas.Summary, error) {
			most, err := in.whole("max-transfers", 0)
			if err != nil {
				return nil, err
			}
			return pipeline.Transfers(in.ctx, pipeline.TransfersOptions{Options: in.options, MaxTransfers: most})
		},
	}
}

func spacingCommand() *command {
	return &command{
		name: "spacing", args: "NETWORK",
		summary: "List the full sets of sites that keep apart, or lie together",
		about:   "The sites are the zones. A plan is full when no other site could join it.",
		examples: []string{
			"netpipe analyze spacing" + townZones + " --apart 20",
			"netpipe analyze spacing" + townZones + " --together 3 -o groups.csv",
		},
		flags: slices.Concat(
			question(
				flag{name: "apart", value: "X", usage: "no two sites of a plan are closer than this, in either direction"},
				flag{name: "together", value: "X", usage: "instead, all are within this of each other, in both directions"},
				limitFlag(), budgetFlag(),
			),
			shared(reachFlags+countFlags),
		),
		run: func(in *invocation) (*schemas.Summary, error) {
			apart, errApart := in.optional("apart")
			together, errTogether := in.optional("together")
			limits, err := in.limits()
			if err = errors.Join(errApart, errTogether, err); err != nil {
				return nil, err
			}
			return pipeline.Spacing(in.ctx, pipeline.SpacingOptions{Options: in.options, Limits: limits, Apart: apart, Together: together})
		},
	}
}

func matchCommand() *command {
	flags := shared(reachFlags + "origins destinations max-cost " + tableFlags + runFlags)
	describe(flags, "origins", "FILE", "one side, such as vehicles (required)")
	describe(flags, "destinations", "FILE", "the other, such as jobs (required)")
	describe(flags, "max-cost", "X", "the most that a pair may cost (required)")
	return &command{
		name: "match", args: "NETWORK",
		summary: "Pair as many origins as possible with destinations of their own",
		about:   "The pairing is a largest one within --max-cost. It need not be the cheapest of those.",
		examples: []string{
			"printf 'id\\n10\\n200\\n400\\n' > depots.csv; printf 'id\\n20\\n210\\n900\\n' > jobs.csv",
			"netpipe analyze match" + busExample + " --origins depots.csv --destinations jobs.csv --max-cost 20 --left-over",
		},
		flags: slices.Concat(question(flag{name: "left-over", usage: "also write a row for each origin and destination without a partner"}), flags),
		run: func(in *invocation) (*schemas.Summary, error) {
			return pipeline.Match(in.ctx, pipeline.MatchOptions{Options: in.options, LeftOver: in.given.Bool("left-over")})
		},
	}
}

func relayCommand() *command {
	return &command{
		name: "relay", args: "NETWORK",
		summary: "Find the fewest legs between stations for a limited range",
		about:   "The stations are the zones. The fewest legs and the least dwell are found apart, and may belong to different journeys.",
		examples: []string{
			"netpipe analyze relay" + townZones + " -c km --range 2",
			"printf 'id,minutes\\n1,30\\n10,20\\n20,45\\n' > chargers.csv",
			"netpipe analyze relay" + busExample + " -z chargers.csv -c km --range 5 --dwell minutes",
		},
		flags: slices.Concat(
			question(
				flag{name: "range", value: "X", usage: "the most that a leg may cost (required)"},
				flag{name: "dwell", value: "COL", usage: "the column of each station's dwell, in the zones file or else in --nodes"},
			),
			shared(reachFlags+tableFlags+runFlags),
		),
		run: func(in *invocation) (*schemas.Summary, error) {
			reach, err := in.optional("range")
			if err != nil {
				return nil, err
			}
			return pipeline.Relay(in.ctx, pipeline.RelayOptions{Options: in.options, Range: reach, Dwell: in.given.String("dwell")})
		},
	}
}

func backboneCommand() *command {
	flags := shared(linkFlags + tableFlags + runFlags)
	describe(flags, "output", "FILE", "write to a .geojson, .csv, .parquet or .arrow file (default: CSV on standard output)")
	return &command{
		name: "backbone", args: "NETWORK",
		summary: "Find the cheapest connected network, and how near other links come",
		about: "Directions are ignored, and a link costs what its cheaper direction does. " +
			"A link outside the tree would displace its critical link if its cost fell by more than its reduced cost.",
		examples: []string{"netpipe analyze backbone" + townExample + " -c km -o backbone.geojson"},
		flags:    flags,
		run:      func(in *invocation) (*schemas.Summary, error) { return pipeline.Backbone(in.ctx, in.options) },
	}
}

func treesCommand() *command {
	flags := shared(linkFlags + countFlags)
	describe(flags, "cost", "[NAME=]EXPR", closingCost)
	return &command{
		name: "trees", args: "NETWORK",
		summary: "Count or list the ways to cut a network down to a tree",
		about:   "Directions are ignored. A count is exact up to 10,000 digits, and is written 10^X beyond.",
		examples: []string{
			"netpipe analyze trees" + busExample,
			"netpipe analyze trees" + busExample + " --list --limit 10 -o products.csv",
		},
		flags: slices.Concat(
			question(
				flag{name: "list", usage: "list the trees, as products of link sets"},
				flag{name: "expand", usage: "list them one by one"},
				limitFlag(), budgetFlag(),
			),
			flags,
		),
		run: func(in *invocation) (*schemas.Summary, error) {
			limits, err := in.limits()
			if err != nil {
				return nil, err
			}
			return pipeline.Trees(in.ctx, pipeline.TreesOptions{
				Options: in.options, Limits: limits, List: in.given.Bool("list"), Expand: in.given.Bool("expand"),
			})
		},
	}
}

func fingerprintCommand() *command {
	flags := shared(networkFlags + "cost " + countFlags)
	describe(flags, "cost", "[NAME=]EXPR", "the measure that links must share (default: guessed)")
	describe(flags, "strict", "", "exit 3 if the networks do not match, or if there is a warning")
	return &command{
		name: "fingerprint", args: "NETWORK [OTHER]",
		summary: "Tell whether two networks are the same but for their numbering",
		about: "One network gives a digest of its links, directions and costs that no renumbering or reordering changes. " +
			"Two give the mapping between their nodes, if they match.",
		examples: []string{
			"netpipe analyze fingerprint" + townExample,
			"netpipe analyze fingerprint" + busExample + busExample + " --shape --strict -o mapping.csv",
		},
		flags: slices.Concat(
			question(
				flag{name: "shape", usage: "ignore the costs"},
				flag{name: "incidence", value: "row|column", usage: "write that maximal incidence matrix instead, for up to 64 nodes"},
				budgetFlag(),
			),
			flags,
		),
		run: func(in *invocation) (*schemas.Summary, error) {
			limits, err := in.limits()
			if err != nil {
				return nil, err
			}
			o := pipeline.FingerprintOptions{
				Options: in.options, Shape: in.given.Bool("shape"), Incidence: in.given.String("incidence"), Budget: limits.Budget,
			}
			if len(in.args) > 1 {
				o.Other = in.args[1]
			}
			return pipeline.Fingerprint(in.ctx, o)
		},
	}
}

// question groups an analysis's own flags.
func question(flags ...flag) []flag {
	for i := range flags {
		flags[i].own = true
	}
	return group("Question", flags...)
}

func limitFlag() flag {
	return flag{name: "limit", value: "N", usage: "cut the list after this many, with a warning (default: 100000)"}
}

func budgetFlag() flag {
	return flag{name: "budget", value: "N", usage: "stop a search after N billion steps, roughly N seconds (default: 10)"}
}

// limits reads --limit and --budget.
func (in *invocation) limits() (limits pipeline.Limits, err error) {
	limit, errLimit := in.whole("limit", 1)
	if limit != nil {
		limits.Limit = *limit
	}
	if limits.Budget, err = in.number("budget"); err == nil && limits.Budget == 0 && in.given.IsSet("budget") {
		err = usagef("--budget must be above 0")
	}
	return limits, errors.Join(errLimit, err)
}

// optional is like number, but returns nil for a flag that was not given.
func (in *invocation) optional(name string) (*float64, error) {
	if !in.given.IsSet(name) {
		return nil, nil
	}
	x, err := in.number(name)
	return &x, err
}

// whole is like optional, for a whole number of at least some size.
func (in *invocation) whole(name string, least int) (*int, error) {
	if !in.given.IsSet(name) {
		return nil, nil
	}
	n, err := strconv.Atoi(in.given.String(name))
	if err != nil || n < least {
		return nil, usagef("--%s is %q, but must be a whole number, %d or more", name, in.given.String(name), least)
	}
	return &n, nil
}
