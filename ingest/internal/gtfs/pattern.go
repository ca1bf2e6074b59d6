package gtfs

import (
	"encoding/binary"
	"math"
)

// A pattern is the trips of a route that make the same halts in the same order.
type pattern struct {
	route route
	halts []halt
	trips float64 // in the window; a part of a frequency counts for a fraction

	// Per halt, the seconds since the first departure, summed over the trips.
	arrivals, departures []float64
}

type route struct{ id, name, kind, agency string }

// patterns groups the trips that start in the window.
func (f *feed) patterns(trips []*trip) []*pattern {
	var patterns []*pattern
	var calls []call
	var key []byte
	routes, index := f.readRoutes(), map[string]*pattern{}
	var short []string
	var faults []int
	for _, trip := range trips {
		if calls = f.calls(calls[:0], trip); len(calls) < 2 {
			short = append(short, trip.id)
			continue
		}
		count := f.count(trip, calls[0].departure)
		if count == 0 {
			continue
		}
		if row, ok := f.fillTimes(calls); !ok {
			faults = append(faults, row)
			continue
		}
		calls[0].dropOff, calls[len(calls)-1].pickup = false, false
		key = appendKey(key[:0], trip.route, calls)
		p := index[string(key)]
		if p == nil {
			p = newPattern(routes[trip.route], trip.route, calls)
			index[string(key)], patterns = p, append(patterns, p)
		}
		p.add(calls, count)
	}
	if short != nil {
		f.Log.Warnf("%s: trips with fewer than two stops are left out: %d, as %.80q", f.times.File, len(short), short[0])
	}
	if faults != nil {
		f.Log.Warnf("%s: trips whose times go backwards, or are blank at an end, are left out: %d, as on %s",
			f.times.File, len(faults), f.times.Place(faults[0]))
	}
	return patterns
}

// count returns how many times a trip starts in the window. One with no first
// departure counts, so that its fault is reported.
func (f *feed) count(trip *trip, departure float64) float64 {
	if math.IsNaN(departure) {
		return 1
	}
	runs := trip.runs
	if runs == nil {
		runs = []run{{int(departure), int(departure) + 1, 1, true}}
	}
	count := 0.0
	for _, offset := range trip.offsets {
		for _, r := range runs {
			count += f.period.count(r, offset)
		}
	}
	return count
}

func (f *feed) readRoutes() map[string]route {
	t := f.Optional("routes.txt")
	id, name, kind, agency := t.Required("route_id"), t.Optional("route_short_name"), t.Optional("route_type"), t.Optional("agency_id")
	routes := map[string]route{}
	for row := range t.Rows {
		routes[id.ID(row)] = route{name: name.Text(row), kind: kind.ID(row), agency: agency.ID(row)}
	}
	return routes
}

func appendKey(key []byte, route string, calls []call) []byte {
	key = append(append(key, route...), 0)
	for _, c := range calls {
		code := uint64(c.stop) << 2
		if c.pickup {
			code |= 1
		}
		if c.dropOff {
			code |= 2
		}
		key = binary.AppendUvarint(key, code)
	}
	return key
}

func newPattern(r route, id string, calls []call) *pattern {
	r.id = id
	p := &pattern{route: r, arrivals: make([]float64, len(calls)), departures: make([]float64, len(calls))}
	for _, c := range calls {
		p.halts = append(p.halts, c.halt)
	}
	return p
}

func (p *pattern) add(calls []call, count float64) {
	p.trips += count
	for i, c := range calls {
		p.arrivals[i] += float64(count * (c.arrival - calls[0].departure))
		p.departures[i] += float64(count * (c.departure - calls[0].departure))
	}
}

// mean returns the mean of one of the pattern's sums.
func (p *pattern) mean(seconds float64) ticks { return toTicks(seconds / p.trips / 60) }
