package gtfs

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"netpipe/ingest/internal/tableset"
)

// A trip is one that runs on a day that bears on the period.
type trip struct {
	id, route string
	offsets   []int // the days on which it runs; see [period.offsets]
	runs      []run // from frequencies.txt
	rows      []int // in stop_times.txt
}

// readTrips returns the trips that run around the period's date, in order of id.
func (f *feed) readTrips() []*trip {
	t := f.Required("trips.txt")
	id, route, service := t.Required("trip_id"), t.Required("route_id"), t.Required("service_id")
	trips, rowOf := map[string]*trip{}, map[string]int{} // a trip that does not run is nil
	var undated []int
	for row := range t.Rows {
		if twin, ok := rowOf[id.ID(row)]; ok && (route.ID(twin) != route.ID(row) || service.ID(twin) != service.ID(row)) {
			id.Reject(row, "the trip on "+t.Place(twin)+" has that id too", "give each trip its own id")
		}
		rowOf[id.ID(row)] = row
		if route.ID(row) == "" {
			route.Reject(row, "a trip needs a route", "fill it in")
		}
		offsets := slices.DeleteFunc(f.period.offsets(), func(offset int) bool {
			return !f.period.date.IsZero() && !f.calendar.runs(service.ID(row), f.period.date.AddDate(0, 0, offset))
		})
		if _, ok := f.calendar.weeks[service.ID(row)]; !ok && !f.period.date.IsZero() {
			undated = append(undated, row)
		}
		if trips[id.ID(row)] = nil; len(offsets) > 0 {
			trips[id.ID(row)] = &trip{id: id.ID(row), route: route.ID(row), offsets: offsets}
		}
	}
	service.Ignore(undated, "is in no calendar")
	f.readFrequencies(trips)
	f.readCalls(trips)
	maps.DeleteFunc(trips, func(_ string, t *trip) bool { return t == nil })
	return slices.SortedFunc(maps.Values(trips), func(a, b *trip) int { return cmp.Compare(a.id, b.id) })
}

func (f *feed) readFrequencies(trips map[string]*trip) {
	t := f.Optional("frequencies.txt")
	start, end := t.Required("start_time"), t.Required("end_time")
	headway, exact := t.Required("headway_secs"), t.Optional("exact_times")
	eachTrip(t, trips, func(trip *trip, row int) {
		r := run{clockAt(start, row), clockAt(end, row), int(headway.Within(row, 1, 7*day)), exact.Code(row, 1) == 1}
		if r.end < r.start {
			end.Reject(row, "that is before start_time", "write a time after midnight as in 25:30:00")
		}
		if at, repeated := slices.BinarySearchFunc(trip.runs, r, compareRuns); !repeated {
			trip.runs = slices.Insert(trip.runs, at, r)
		}
	})
}

// eachTrip visits the rows of a table that belong to trips that run.
func eachTrip(t tableset.Table, trips map[string]*trip, visit func(trip *trip, row int)) {
	id := t.Required("trip_id")
	var unknown []int
	for row := range t.Rows {
		if trip, ok := trips[id.ID(row)]; !ok {
			unknown = append(unknown, row)
		} else if trip != nil {
			visit(trip, row)
		}
	}
	id.Ignore(unknown, "is not in trips.txt")
}

func compareRuns(a, b run) int { return cmp.Or(a.start-b.start, a.end-b.end, a.headway-b.headway) }

func clockAt(c tableset.Column, row int) int {
	seconds, ok := parseClock(c.Text(row))
	if !ok {
		c.Reject(row, "a time is needed", "write it as in 07:30:00, or 25:30:00 after midnight")
	}
	return seconds
}

// stopTimes are the columns of stop_times.txt.
type stopTimes struct {
	tableset.Table
	stop, sequence, arrival, departure, pickup, dropOff, distance tableset.Column
}

// readCalls gives each trip its rows of stop_times.txt.
func (f *feed) readCalls(trips map[string]*trip) {
	t := f.Required("stop_times.txt")
	f.times = stopTimes{
		t, t.Required("stop_id"), t.Required("stop_sequence"), t.Required("arrival_time"), t.Required("departure_time"),
		t.Optional("pickup_type"), t.Optional("drop_off_type"), t.Optional("shape_dist_traveled"),
	}
	eachTrip(t, trips, func(trip *trip, row int) { trip.rows = append(trip.rows, row) })
}

// A call is a trip's visit to a stop.
type call struct {
	halt
	arrival, departure float64 // seconds; NaN until they are interpolated
	row                int
	sequence           float64
}

// A halt is what the trips of a pattern have in common at one of their calls.
type halt struct {
	stop            int32
	pickup, dropOff bool
}

// calls appends a trip's calls in order, with their times as given.
func (f *feed) calls(calls []call, trip *trip) []call {
	const forbidden = 1
	t := &f.times
	for _, row := range trip.rows {
		if t.stop.Text(row) == "" && t.Find("location_id", "location_group_id") >= 0 {
			continue // an area served on demand
		}
		at, ok := f.stops.index[t.stop.ID(row)]
		if !ok || f.stops.list[at].station {
			t.stop.Reject(row, "stops.txt has no such stop or platform", "add it there, or remove this row")
			return nil
		}
		c := call{
			halt:    halt{at, t.pickup.Code(row, 3) != forbidden, t.dropOff.Code(row, 3) != forbidden},
			arrival: math.NaN(), departure: math.NaN(), row: row, sequence: t.sequence.Within(row, 0, math.MaxUint32),
		}
		if t.arrival.Word(row) != "" {
			c.arrival = float64(clockAt(t.arrival, row))
			c.departure = c.arrival
		}
		if t.departure.Word(row) != "" {
			if c.departure = float64(clockAt(t.departure, row)); math.IsNaN(c.arrival) {
				c.arrival = c.departure
			}
		}
		calls = append(calls, c)
	}
	slices.SortStableFunc(calls, func(a, b call) int { return cmp.Compare(a.sequence, b.sequence) })
	return slices.CompactFunc(calls, func(a, b call) bool {
		if a.sequence == b.sequence && (a.halt != b.halt || cmp.Compare(a.departure, b.departure) != 0) {
			t.sequence.Reject(max(a.row, b.row), "the trip has that on "+t.Place(min(a.row, b.row))+" too", "number each trip's stops in rising order")
		}
		return a.sequence == b.sequence
	})
}

// fillTimes interpolates blank times. If the times make no sense, it returns
// the row where they stop doing so.
func (f *feed) fillTimes(calls []call) (row int, ok bool) {
	timed, latest := 0, calls[0].arrival
	for i := range calls {
		c := &calls[i]
		if math.IsNaN(c.arrival) && 0 < i && i < len(calls)-1 {
			continue
		}
		for _, t := range []*float64{&c.arrival, &c.departure} {
			if *t < latest-day/2 {
				f.Log.Guessf("%s: times that go back at midnight are read as the next day's", f.times.File)
				*t += day
			}
			if !(*t >= latest) {
				return c.row, false
			}
			latest = *t
		}
		if i > timed+1 {
			f.interpolate(calls[timed : i+1])
		}
		timed = i
	}
	return 0, true
}

// interpolate shares the time between the first and last calls out by distance.
func (f *feed) interpolate(calls []call) {
	last := len(calls) - 1
	along := f.distances(calls)
	start, span := calls[0].departure, calls[last].arrival-calls[0].departure
	for i := 1; i < last; i++ {
		share := float64(i) / float64(last)
		if along[last] > along[0] {
			share = (along[i] - along[0]) / (along[last] - along[0])
		}
		calls[i].arrival = start + float64(span*share)
		calls[i].departure = calls[i].arrival
	}
}

// distances returns how far along each call is: as the feed says, or else in straight lines.
func (f *feed) distances(calls []call) []float64 {
	along := make([]float64, len(calls))
	for i, c := range calls {
		along[i] = f.times.distance.Float(c.row)
	}
	if !slices.ContainsFunc(along, math.IsNaN) && slices.IsSorted(along) && along[0] < along[len(along)-1] {
		return along
	}
	along[0] = 0
	for i := 1; i < len(calls); i++ {
		along[i] = along[i-1] + wgs84.Distance(f.stops.list[calls[i-1].stop].point, f.stops.list[calls[i].stop].point)
	}
	return along
}
