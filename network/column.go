package network

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// A Column is one column of a [Table]. Cells are converted when they are asked
// for, so an unused column costs little and cannot fail. Both methods may be
// called from several goroutines at once.
type Column interface {
	// Text returns the cell without padding, or "" if it is blank or null.
	Text(row int) string

	// Number returns the cell's value, which may be infinite but is never NaN.
	// The error is [ErrBlank], [ErrNotNumber], or an [*Error] whose Problem
	// and Remedy explain an ambiguous spelling.
	Number(row int) (float64, error)
}

// The usual reasons why a cell has no number.
var (
	ErrBlank     = errors.New("blank")
	ErrNotNumber = errors.New("not a number")
)

// Texts is a column of strings.
type Texts []string

// Text implements [Column].
func (c Texts) Text(row int) string { return c[row] }

// Number implements [Column].
func (c Texts) Number(row int) (float64, error) { return ParseNumber(c[row]) }

// Numbers is a column of floating-point numbers, in which NaN is blank.
type Numbers []float64

// Text implements [Column].
func (c Numbers) Text(row int) string {
	if math.IsNaN(c[row]) {
		return ""
	}
	return strconv.FormatFloat(c[row], 'f', -1, 64)
}

// Number implements [Column].
func (c Numbers) Number(row int) (float64, error) {
	if math.IsNaN(c[row]) {
		return 0, ErrBlank
	}
	return c[row], nil
}

// Integers is a column of whole numbers with no blanks.
type Integers []int64

// Text implements [Column].
func (c Integers) Text(row int) string { return strconv.FormatInt(c[row], 10) }

// Number implements [Column].
func (c Integers) Number(row int) (float64, error) { return float64(c[row]), nil }

// ParseNumber reads a decimal number written with a point, or inf.
// Its errors are those of [Column.Number].
func ParseNumber(s string) (float64, error) {
	if s == "" {
		return 0, ErrBlank
	}
	if v, ok := parseShort(s); ok {
		return v, nil
	}
	v, err := strconv.ParseFloat(s, 64)
	if err != nil || math.IsNaN(v) || strings.ContainsAny(s, "xX_") {
		return 0, ErrNotNumber
	}
	return v, nil
}

// parseShort reads up to 15 unsigned digits. They and their power of ten are
// exact in a float64, so one division rounds correctly, in a third of strconv's time.
func parseShort(s string) (float64, bool) {
	if len(s) > 15 || s == "." {
		return 0, false
	}
	digits, point := int64(0), -1
	for i := range len(s) {
		switch d := s[i] - '0'; {
		case d <= 9:
			digits = digits*10 + int64(d)
		case s[i] == '.' && point < 0:
			point = i
		default:
			return 0, false
		}
	}
	if point < 0 {
		return float64(digits), true
	}
	return float64(digits) / math.Pow10(len(s)-1-point), true
}
