package delimited

import (
	"strings"
	"unicode/utf8"

	"netpipe/network"
)

// groupers separate thousands whatever the decimal mark is.
const groupers = " '\u2019\u00a0\u2009\u202f"

// readings spells s plainly for each decimal mark with which it is a number.
func readings(s string) (withPoint, withComma string, marks mark) {
	if rest, ok := strings.CutPrefix(s, "\u2212"); ok {
		s = "-" + rest
	}
	withPoint, ok := respell(s, '.', ',')
	if ok {
		marks |= point
	}
	withComma, ok = respell(s, ',', '.')
	if ok {
		marks |= comma
	}
	return withPoint, withComma, marks
}

func isNumber(s string) bool {
	_, _, marks := readings(s)
	return marks != 0
}

// respell takes out the thousands separators and makes the decimal mark a point.
func respell(s string, decimal, thousands byte) (string, bool) {
	start := 0
	if s != "" && (s[0] == '-' || s[0] == '+') {
		start = 1
	}
	if end := start + leadingDigits(s[start:]); end > start && end-start <= 3 && s[start] != '0' {
		if grouper, size := utf8.DecodeRuneInString(s[end:]); grouper == rune(thousands) || strings.ContainsRune(groupers, grouper) {
			var ok bool
			if s, ok = ungroup(s, end, s[end:end+size]); !ok {
				return "", false
			}
		}
	}
	if strings.IndexByte(s, thousands) >= 0 {
		return "", false
	}
	if decimal == ',' {
		s = strings.Replace(s, ",", ".", 1)
	}
	_, err := network.ParseNumber(s)
	return s, err == nil
}

// ungroup joins the groups of digits that follow s[:end]. The last has three
// digits; earlier ones may have two, as in India.
func ungroup(s string, end int, grouper string) (string, bool) {
	whole, digits := end, 0
	for strings.HasPrefix(s[whole:], grouper) {
		whole += len(grouper)
		if digits = leadingDigits(s[whole:]); digits != 3 && (digits != 2 || grouper != ",") {
			return "", false
		}
		whole += digits
	}
	return strings.ReplaceAll(s[:whole], grouper, "") + s[whole:], digits == 3
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func leadingDigits(s string) int {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}
