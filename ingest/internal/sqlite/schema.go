package sqlite

import (
	"slices"
	"strings"
)

// A column is what a CREATE TABLE statement says of one stored column.
type column struct {
	name     string
	key      bool  // it is an INTEGER PRIMARY KEY, stored as the rowid
	fallback Value // its default
}

// A token is a word, a sign or something quoted.
type token struct {
	text   string
	quoted bool
}

// find returns the index of the first token that is one of the keywords, or -1.
func find(tokens []token, keywords ...string) int {
	return slices.IndexFunc(tokens, func(t token) bool {
		return !t.quoted && slices.Contains(keywords, strings.ToUpper(t.text))
	})
}

// parseColumns returns the stored columns of a CREATE TABLE statement.
func parseColumns(sql string) []column {
	var columns []column
	var integer []bool
	for _, d := range definitions(tokenize(sql)) {
		primary := find(d.outer, "PRIMARY") >= 0
		switch {
		case len(d.outer) == 0:
		case find(d.outer, "CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN") == 0:
			for i, c := range columns {
				if primary && integer[i] && find(d.inner, ",") < 0 && len(d.inner) > 0 && strings.EqualFold(d.inner[0].text, c.name) {
					columns[i].key = true
				}
			}
		case find(d.outer, "AS") > 0 && find(d.outer, "STORED") < 0: // computed when read
		default:
			integer = append(integer, find(d.outer[1:], "INTEGER") == 0)
			columns = append(columns, column{d.outer[0].text, primary && integer[len(columns)], defaultOf(d.outer)})
		}
	}
	return columns
}

// defaultOf returns a column's default as text, which converts as its number would.
func defaultOf(tokens []token) Value {
	at := find(tokens, "DEFAULT") + 1
	if at == 0 || at == len(tokens) || find(tokens[at:], "NULL") == 0 {
		return Value{}
	}
	return Value{Kind: Text, Bytes: []byte(tokens[at].text)}
}

// A definition is a column or a constraint: its tokens outside and inside brackets.
type definition struct{ outer, inner []token }

// definitions splits the first bracket of a statement at its commas.
func definitions(tokens []token) []definition {
	all := []definition{{}}
	depth := 0
	for _, t := range tokens {
		switch last := &all[len(all)-1]; {
		case t == token{text: "("}:
			depth++
		case t == token{text: ")"}:
			if depth--; depth == 0 {
				return all
			}
		case depth == 1 && t == token{text: ","}:
			all = append(all, definition{})
		case depth == 1:
			last.outer = append(last.outer, t)
		case depth > 1:
			last.inner = append(last.inner, t)
		}
	}
	return nil
}

func tokenize(sql string) []token {
	const space, signs, quotes = " \t\r\n\f", "(),", "\"'`["
	var tokens []token
	for sql = strings.TrimLeft(sql, space); sql != ""; sql = strings.TrimLeft(sql, space) {
		switch {
		case strings.HasPrefix(sql, "--"):
			_, sql, _ = strings.Cut(sql, "\n")
		case strings.HasPrefix(sql, "/*"):
			_, sql, _ = strings.Cut(sql[2:], "*/")
		case strings.Contains(quotes, sql[:1]):
			var text string
			text, sql = unquote(sql)
			tokens = append(tokens, token{text, true})
		default:
			end := strings.IndexAny(sql, space+signs+quotes)
			if end < 0 {
				end = len(sql)
			}
			end = max(end, 1)
			tokens, sql = append(tokens, token{text: sql[:end]}), sql[end:]
		}
	}
	return tokens
}

// unquote reads what is quoted at the start of sql, where a doubled quote stands for itself.
func unquote(sql string) (text, rest string) {
	quote := strings.Replace(sql[:1], "[", "]", 1)
	var parts []string
	for more := true; more; more = quote != "]" && strings.HasPrefix(sql, quote) {
		text, sql, _ = strings.Cut(sql[1:], quote)
		parts = append(parts, text)
	}
	return strings.Join(parts, quote), sql
}
