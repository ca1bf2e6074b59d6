// Package crs finds the name and units of a coordinate reference system.
package crs

import (
	"math"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"

	"netpipe/network"
)

// FromEPSG returns the system with an EPSG code. Its units are unknown if the code is.
func FromEPSG(code int) network.CRS {
	c := network.CRS{Name: "EPSG:" + strconv.Itoa(code)}
	switch {
	case code == 3857 || code == 3785 || code == 900913 || code == 102100 || code == 102113:
		return network.CRS{Name: "EPSG:3857", Units: network.Mercator}
	case listed(degreeCodes, code):
		c.Units = network.Degrees
	case listed(footCodes, code):
		c.Units = network.Feet
	case listed(surveyFootCodes, code):
		c.Units = network.SurveyFeet
	case listed(otherCodes, code):
	case 2000 <= code && code <= 9999, 20000 <= code && code <= 32766:
		c.Units = network.Metres
	}
	return c
}

func listed(ranges string, code int) bool {
	for span := range strings.FieldsSeq(ranges) {
		first, last, isRange := strings.Cut(span, "-")
		if !isRange {
			last = first
		}
		if number(first) <= code && code <= number(last) {
			return true
		}
	}
	return false
}

// number returns 0, which is no code, for what is not a number.
func number(s string) int {
	n, _ := strconv.Atoi(s)
	return n
}

// Parse reads a code ("EPSG:27700", or its URN or URL), well-known text as in a
// .prj file, or PROJJSON. What it cannot tell is left empty.
func Parse(text string) network.CRS {
	text = strings.Trim(text, "\ufeff\x00 \t\r\n")
	switch {
	case strings.HasPrefix(text, "{"):
		return parseJSON(text)
	case strings.ContainsAny(text, "[("):
		return parseWKT(text)
	}
	upper := strings.ToUpper(text)
	last := upper[strings.LastIndexAny(upper, ":/#")+1:]
	switch code := number(last); {
	case last == "CRS84" || last == "CRS84H" || upper == "CRS:84":
		return FromEPSG(4326)
	case last == "CRS83":
		return FromEPSG(4269)
	case code > 0 && (last == upper || strings.Contains(upper, "EPSG") || FromEPSG(code).Units == network.Mercator):
		return FromEPSG(code)
	case strings.Contains(upper, "ESRI") && listed(esriSurveyFootCodes, code):
		return network.CRS{Name: "ESRI:" + last, Units: network.SurveyFeet}
	}
	return network.CRS{Name: text}
}

// A description is what either kind of text says of the horizontal system.
type description struct {
	name, method string
	code         int // EPSG's, or 0
	geographic   bool
	unit         float64 // in metres or radians
}

func (d description) crs() network.CRS {
	if d.code == 0 {
		d.code = codeOf(d.name)
	}
	c := network.CRS{Name: d.name}
	if d.code != 0 {
		c = FromEPSG(d.code)
	}
	words := squeeze(d.name + d.method)
	near := func(factor float64) bool { return math.Abs(d.unit/factor-1) < 1e-7 }
	switch {
	case c.Units != network.UnknownUnits:
	case strings.Contains(words, "webmercator"), strings.Contains(words, "pseudomercator"), strings.Contains(words, "mercatorauxiliarysphere"):
		return FromEPSG(3857)
	case strings.Contains(words, "worldmercator"), strings.Contains(words, "equidistantcylindrical"), strings.Contains(words, "platecarree"):
	case d.geographic:
		if math.Abs(d.unit*180/math.Pi-1) < 1e-4 {
			c.Units = network.Degrees
		}
	case near(1):
		c.Units = network.Metres
	case near(0.3048):
		c.Units = network.Feet
	case near(1200.0 / 3937):
		c.Units = network.SurveyFeet
	}
	return c
}

func squeeze(s string) string {
	return strings.NewReplacer(" ", "", "_", "", "-", "", "/", "").Replace(strings.ToLower(s))
}

// codeOf knows the commonest systems by Esri's names, as a .prj file has no code.
func codeOf(name string) int {
	name = squeeze(name)
	switch name {
	case "gcswgs1984", "wgs84":
		return 4326
	case "britishnationalgrid":
		return 27700
	}
	datum, zone, _ := strings.Cut(name, "utmzone")
	north, south := number(strings.TrimSuffix(zone, "n")), number(strings.TrimSuffix(zone, "s"))
	switch {
	case datum == "wgs1984" && 1 <= north && north <= 60:
		return 32600 + north
	case datum == "wgs1984" && 1 <= south && south <= 60:
		return 32700 + south
	case datum == "nad1983" && 1 <= north && north <= 23:
		return 26900 + north
	case datum == "etrs1989" && 28 <= north && north <= 38:
		return 25800 + north
	}
	return 0
}

// projJSON is the part of PROJJSON that bears on units.
type projJSON struct {
	Type string `json:"type"`
	Name string `json:"name"`
	ID   struct {
		Authority string `json:"authority"`
		Code      any    `json:"code"`
	} `json:"id"`
	System struct {
		Axis []struct {
			Unit any `json:"unit"`
		} `json:"axis"`
	} `json:"coordinate_system"`
	Source     *projJSON  `json:"source_crs"`
	Components []projJSON `json:"components"`
}

func parseJSON(text string) network.CRS {
	var p projJSON
	if json.Unmarshal([]byte(text), &p) != nil {
		return network.CRS{}
	}
	for p.Source != nil || len(p.Components) > 0 {
		if p.Source != nil {
			p = *p.Source
		} else {
			p = p.Components[0]
		}
	}
	d := description{name: p.Name, geographic: p.Type != "ProjectedCRS"}
	switch code := p.ID.Code.(type) {
	case float64:
		if p.ID.Authority == "EPSG" {
			d.code = int(code)
		}
	case string:
		if c := Parse(p.ID.Authority + ":" + code); c.Units != network.UnknownUnits {
			return c
		}
	}
	if len(p.System.Axis) > 0 {
		switch unit := p.System.Axis[0].Unit.(type) {
		case string:
			d.unit = map[string]float64{"metre": 1, "degree": math.Pi / 180}[unit]
		case map[string]any:
			d.unit, _ = unit["conversion_factor"].(float64)
		}
	}
	return d.crs()
}
