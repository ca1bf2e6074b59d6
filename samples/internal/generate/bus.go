package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// The bus network has the size of the one in Freeth's thesis. Ten routes run
// through the centre and five circle it, which makes 101 junctions.
const (
	spokes, rings = 20, 5
	ringSpacing   = 1900 // metres
	stopSpacing   = 355  // metres
	busZones      = 120
)

type bus struct {
	draw     *rand.Rand
	stops    []spot // stop k has the id k+1
	junction map[[2]int]int
	links    strings.Builder
}

func newBus() *bus {
	b := &bus{draw: rand.New(rand.NewPCG(5, 6)), junction: map[[2]int]int{}}
	b.links.WriteString("from,to,route,time,km,sections,headway\n")
	for spoke := range spokes {
		line := spoke % (spokes / 2)
		for ring := range rings {
			b.corridor(fmt.Sprint("R", line+1), 8+2*(line%4), [2]int{spoke, ring}, [2]int{spoke, ring + 1}, true)
		}
	}
	for ring := 1; ring <= rings; ring++ {
		for spoke := range spokes {
			b.corridor(fmt.Sprint("C", ring), 5+5*ring, [2]int{spoke, ring}, [2]int{spoke + 1, ring}, spoke%2 == 0)
		}
	}
	return b
}

// polar maps a spoke and a ring, or a place between them, to the ground.
func polar(spoke, ring float64) spot {
	angle := 2 * math.Pi * spoke / spokes
	radius := ringSpacing * ring * (1 + 0.08*math.Sin(3*angle) + 0.05*math.Cos(2*angle+ring/2))
	sin, cos := math.Sincos(angle + 0.05*math.Sin(ring+2*angle))
	return spot{radius * cos, radius * sin}
}

func (b *bus) stop(at spot) int {
	b.stops = append(b.stops, at)
	return len(b.stops)
}

func (b *bus) junctionAt(at [2]int) int {
	if at[0] %= spokes; at[1] == 0 {
		at[0] = 0
	}
	if b.junction[at] == 0 {
		b.junction[at] = b.stop(polar(float64(at[0]), float64(at[1])))
	}
	return b.junction[at]
}

// corridor adds the stops between two junctions, with a link each way between
// neighbours. With boundary, its middle link starts a new fare section.
func (b *bus) corridor(route string, headway int, from, to [2]int, boundary bool) {
	at := func(f float64) spot {
		return polar(float64(from[0])+f*float64(to[0]-from[0]), float64(from[1])+f*float64(to[1]-from[1]))
	}
	hops := int(math.Round(at(0).distance(at(1)) / stopSpacing))
	last := b.junctionAt(from)
	for hop := 1; hop <= hops; hop++ {
		var next, sections int
		if hop < hops {
			next = b.stop(at(float64(hop) / float64(hops)))
		} else {
			next = b.junctionAt(to)
		}
		if boundary && hop == (hops+1)/2 {
			sections = 1
		}
		km := b.stops[last-1].distance(b.stops[next-1]) / 1000
		for _, ends := range [][2]int{{last, next}, {next, last}} {
			minutes := km / (17 + 8*b.draw.Float64()) * 60
			fmt.Fprintf(&b.links, "%d,%d,%s,%.1f,%.2f,%d,%d\n", ends[0], ends[1], route, minutes, km, sections, headway)
		}
		last = next
	}
}

func (b *bus) stopTable() string {
	table := "id,lon,lat\n"
	for k, at := range b.stops {
		table += fmt.Sprintf("%d,%s\n", k+1, at.degrees())
	}
	return table
}

func (b *bus) zones() string {
	table := "zone,node\n"
	for zone, k := range b.draw.Perm(len(b.stops))[:busZones] {
		table += fmt.Sprintf("%d,%d\n", zone+1, k+1)
	}
	return table
}
