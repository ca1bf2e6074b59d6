// Package gtfs turns a GTFS feed into a network of headways.
//
// The trips that start in a window are grouped into patterns. A pattern has two
// inner nodes at each stop, a seat arriving and a seat leaving:
//
//	─ride→ arriving ─dwell→ leaving ─ride→
//	          │ alight         ↑ board
//	          └─────→ stop ────┘
//
// Boarding, riding and dwelling are on the route. Alighting and the walks
// between stops are on none, so each boarding link is a boarding to the model.
package gtfs

import (
	"context"
	"fmt"
	"slices"
	"time"

	"netpipe/ingest/internal/source"
	"netpipe/ingest/internal/tableset"
	"netpipe/network"
)

var wgs84 = network.CRS{Name: "EPSG:4326", Units: network.Degrees}

// Options choose the service.
type Options struct {
	Date       string // as in 2026-03-04
	Window     string // as in 07:00-09:00
	AnyService bool   // either may be blank, and then rules out no trip
	Log        *network.Log
}

// Is reports whether a folder or archive looks like a feed.
func Is(folder *source.Input) bool {
	return folder.Find("stop_times.txt") != "" || folder.Find("stops.txt") != "" && folder.Find("trips.txt") != ""
}

// A feed is what has been read so far.
type feed struct {
	*tableset.Set
	period   period
	calendar *calendar
	stops    *stops
	times    stopTimes
}

// Read returns the network of a feed's service. Its zones are the stops and stations.
func Read(ctx context.Context, folder *source.Input, o Options) (*network.Network, error) {
	p, err := parsePeriod(o)
	if err != nil {
		return nil, err
	}
	f := &feed{Set: &tableset.Set{Folder: folder, Log: o.Log}, period: p}
	if f.calendar = readCalendar(f.Set); o.Date == "" || o.Window == "" {
		f.allowAnyService(o)
	}
	f.stops = readStops(f.Set)
	trips := f.readTrips()
	f.Fail(ctx.Err())
	if f.Err != nil {
		return nil, f.Err
	}
	patterns, rules := f.patterns(trips), f.readRules()
	if len(patterns) == 0 {
		f.Fail(f.noService(trips, o))
	}
	if f.Err != nil {
		return nil, f.Err
	}

	l := newLayout(folder.Name, f.stops, float64(p.end-p.start)/60)
	count := 0.0
	for _, pattern := range patterns {
		l.addPattern(pattern)
		count += pattern.trips
	}
	l.restrictChanges(rules)
	l.addWalks(rules)
	o.Log.Infof("%s: trips taken: %.0f; stop patterns: %d", folder.Name, count, len(patterns))
	return l.network(), ctx.Err()
}

// allowAnyService deals with a date or window that was not given.
func (f *feed) allowAnyService(o Options) {
	if !o.AnyService {
		f.Fail(&network.Error{
			File: f.Folder.Name, Problem: "a GTFS feed needs both --date and --window",
			Remedy: fmt.Sprintf("add --date YYYY-MM-DD --window 07:00-09:00, say; %v", f.calendar),
		})
		return
	}
	if o.Date == "" {
		f.Log.Infof("without --date, the trips of all days are taken together; %v", f.calendar)
	}
	if o.Window == "" {
		f.Log.Infof("without --window, the trips of all hours are taken")
	}
}

// noService explains why no trip was taken.
func (f *feed) noService(trips []*trip, o Options) error {
	err := &network.Error{File: f.Folder.Name}
	switch {
	case o.Date != "" && !slices.ContainsFunc(trips, func(t *trip) bool { return slices.Contains(t.offsets, 0) }):
		err.Problem = fmt.Sprintf("there is no service on %s %s", f.period.date.Weekday(), f.period.date.Format(time.DateOnly))
		err.Remedy = fmt.Sprintf("choose another --date; %v", f.calendar)
	case o.Window != "":
		err.Problem, err.Remedy = "no usable trip starts within "+o.Window, "choose another --window or --date"
	default:
		err.Problem, err.Remedy = "no trip has two timed stops", "check that stop_times.txt belongs with trips.txt"
	}
	return err
}
