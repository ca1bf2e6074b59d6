//go:build unix

package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"netpipe/internal/words"
)

// The measures of one panel, in pixels.
const (
	panelWidth, panelHeight = 400, 280
	left, right             = 60, 360
	top, bottom             = 40, 230
)

// chart draws each series on logarithmic axes, beside the slope of linear growth.
func chart(all []series) string {
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`+"\n",
		panelWidth*len(all), panelHeight)
	svg.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	for i, s := range all {
		fmt.Fprintf(&svg, `<g transform="translate(%d)">`+"\n", i*panelWidth)
		s.draw(&svg)
		svg.WriteString("</g>\n")
	}
	return svg.String() + "</svg>\n"
}

func (s series) draw(svg *strings.Builder) {
	put := func(format string, args ...any) { fmt.Fprintf(svg, format+"\n", args...) }
	last := len(s.sizes) - 1
	linear := s.seconds[last] * s.sizes[0] / s.sizes[last]
	x, xTicks := logAxis(s.sizes, left, right)
	y, yTicks := logAxis(append([]float64{linear}, s.seconds...), bottom, top)
	put(`<text x="%d" y="22" font-weight="bold">Seconds to %s</text>`, left, s.title)
	for _, tick := range xTicks {
		put(`<path d="M%.1f %dV%d" stroke="#ddd"/><text x="%.1[1]f" y="%[4]d" text-anchor="middle">%s</text>`,
			x(tick), top, bottom, bottom+16, words.Number(int64(tick)))
	}
	for _, tick := range yTicks {
		put(`<path d="M%d %.1fH%d" stroke="#ddd"/><text x="%d" y="%.1[2]f" dy="4" text-anchor="end">%[5]g</text>`, left, y(tick), right, left-6, tick)
	}
	put(`<text x="%d" y="%d" text-anchor="middle">%s (dashed: linear growth)</text>`, (left+right)/2, bottom+36, s.axis)
	put(`<path d="M%.1f %.1fL%.1f %.1f" stroke="#888" stroke-dasharray="4"/>`, x(s.sizes[0]), y(linear), x(s.sizes[last]), y(s.seconds[last]))
	var points []string
	for i, size := range s.sizes {
		points = append(points, fmt.Sprintf("%.1f,%.1f", x(size), y(s.seconds[i])))
		put(`<circle cx="%.1f" cy="%.1f" r="3.5" fill="#0b6ea8"/>`, x(size), y(s.seconds[i]))
	}
	put(`<polyline points="%s" fill="none" stroke="#0b6ea8" stroke-width="2"/>`, strings.Join(points, " "))
}

// logAxis spans the values with whole powers of ten.
func logAxis(values []float64, from, to float64) (place func(float64) float64, ticks []float64) {
	lo, hi := math.Floor(math.Log10(slices.Min(values))+1e-9), math.Ceil(math.Log10(slices.Max(values))-1e-9)
	for power := lo; power <= hi; power++ {
		ticks = append(ticks, math.Pow10(int(power)))
	}
	return func(v float64) float64 { return from + (to-from)*(math.Log10(v)-lo)/(hi-lo) }, ticks
}
