package gtfs

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"netpipe/ingest/internal/tableset"
	"netpipe/ingest/internal/travel"
	"netpipe/internal/spatial"
)

// walkLimit is the most metres, in a straight line, between stops that are joined by a walk.
const walkLimit = 400

// A change is from one stop or platform to another, or to the same.
type change struct{ from, to int32 }

// A rule is what transfers.txt says of a change.
type rule struct {
	stations int     // how many of its ends were named by their station; the fewer, the stronger
	seconds  float64 // +Inf if it is forbidden; negative if it takes as long as the walk
}

// readRules reads the rules that hold for every route and trip.
func (f *feed) readRules() map[change]rule {
	const forbidden = 3
	t := f.Optional("transfers.txt")
	from, to, kind, least := t.Optional("from_stop_id"), t.Optional("to_stop_id"), t.Optional("transfer_type"), t.Optional("min_transfer_time")
	narrowing := []tableset.Column{t.Optional("from_route_id"), t.Optional("to_route_id"), t.Optional("from_trip_id"), t.Optional("to_trip_id")}
	rules, narrow := map[change]rule{}, 0
	var unknownFrom, unknownTo []int
	for row := range t.Rows {
		a, hasFrom := f.stops.index[from.ID(row)]
		b, hasTo := f.stops.index[to.ID(row)]
		switch {
		case kind.Code(row, 5) > forbidden || slices.ContainsFunc(narrowing, func(c tableset.Column) bool { return c.Word(row) != "" }):
			narrow++
		case !hasFrom:
			unknownFrom = append(unknownFrom, row)
		case !hasTo:
			unknownTo = append(unknownTo, row)
		case kind.Code(row, 5) == forbidden:
			f.addRule(rules, a, b, math.Inf(1))
		case least.Word(row) == "":
			f.addRule(rules, a, b, -1)
		default:
			f.addRule(rules, a, b, least.Within(row, 0, day))
		}
	}
	if narrow > 0 {
		f.Log.Infof("%s: rules for particular routes or trips are not used: %d", t.File, narrow)
	}
	from.Ignore(unknownFrom, "is no stop or station")
	to.Ignore(unknownTo, "is no stop or station")
	return rules
}

// addRule applies a rule to each pair of platforms. Of equal rules the stricter holds.
func (f *feed) addRule(rules map[change]rule, from, to int32, seconds float64) {
	r := rule{seconds: seconds}
	for _, end := range []int32{from, to} {
		if f.stops.list[end].station {
			r.stations++
		}
	}
	for _, a := range f.stops.platforms(from) {
		for _, b := range f.stops.platforms(to) {
			if old, ok := rules[change{a, b}]; !ok || cmp.Or(cmp.Compare(old.stations, r.stations), cmp.Compare(r.seconds, old.seconds)) > 0 {
				rules[change{a, b}] = r
			}
		}
	}
}

// addWalks joins each station to its platforms, and stops that are near each
// other, in one station, or named together by a rule.
func (l *layout) addWalks(rules map[change]rule) {
	changes := map[change]bool{}
	for c := range rules {
		changes[c] = true
	}
	near := l.finder(func(at int32) bool { return !l.stops.list[at].station })
	for i, s := range l.stops.list {
		at := int32(i)
		if !s.station {
			near(s.point, walkLimit, func(other int32) { changes[change{at, other}] = true })
			continue
		}
		l.blocked = append(l.blocked, at) // or it would be a free way round the rules
		for _, platform := range s.platforms {
			l.links = append(l.links, link{from: at, to: platform, kind: walking}, link{from: platform, to: at, kind: walking})
			for _, other := range s.platforms {
				changes[change{platform, other}] = true
			}
		}
	}
	for _, c := range slices.SortedFunc(maps.Keys(changes), func(a, b change) int { return int(cmp.Or(a.from-b.from, a.to-b.to)) }) {
		switch r, ruled := rules[c]; {
		case c.from == c.to || math.IsInf(r.seconds, 1):
		case ruled && r.seconds >= 0:
			l.links = append(l.links, link{from: c.from, to: c.to, kind: walking, walk: toTicks(r.seconds / 60)})
		default:
			l.addWalk(c.from, c.to)
		}
	}
}

func (l *layout) addWalk(from, to int32) {
	minutes := travel.Minutes(wgs84.Distance(l.points[from], l.points[to]), travel.WalkSpeed)
	l.links = append(l.links, link{from: from, to: to, kind: walking, walk: toTicks(minutes)})
}

// finder returns a function that visits the wanted stops within some metres of a point.
func (l *layout) finder(wanted func(stop int32) bool) func(p orb.Point, metres float64, visit func(stop int32)) {
	boxes := make([]orb.Bound, len(l.stops.list))
	for i, s := range l.stops.list {
		boxes[i] = s.point.Bound()
	}
	index := spatial.New(boxes)
	return func(p orb.Point, metres float64, visit func(int32)) {
		if !(math.Abs(p[1]) <= 90) { // no place on earth
			return
		}
		x, y := wgs84.Scale(p)
		dx, dy := 1.01*metres/x, 1.01*metres/y // the scale changes a little across the box
		index.Search(orb.Bound{Min: orb.Point{p[0] - dx, p[1] - dy}, Max: orb.Point{p[0] + dx, p[1] + dy}}, func(at int32) bool {
			if wanted(at) && wgs84.Distance(p, l.points[at]) <= metres {
				visit(at)
			}
			return true
		})
	}
}
