package network

import (
	"fmt"
	"slices"
	"strings"
	"sync"
)

// An Error is a fault in the input, with where it is and what to do about it.
type Error struct {
	File    string
	Place   string // "line 12"; empty for the file as a whole
	Column  string // empty unless one cell is at fault
	Value   string // that cell
	Problem string
	Remedy  string
}

// Error gives the fault on one line and the remedy, indented, on the next.
func (e *Error) Error() string {
	var b strings.Builder
	if where := strings.TrimSpace(e.File + " " + e.Place); where != "" {
		b.WriteString(where + ": ")
	}
	switch {
	case e.Column != "" && e.Value == "":
		fmt.Fprintf(&b, "%s is blank, but ", e.Column)
	case e.Column != "":
		fmt.Fprintf(&b, "%s is %.80q, but ", e.Column, e.Value)
	}
	b.WriteString(e.Problem)
	if e.Remedy != "" {
		b.WriteString("\n  " + e.Remedy)
	}
	return b.String()
}

// A Level says what kind of remark a [Note] is.
type Level string

// The levels. Only a warning fails a strict run.
const (
	Info    Level = "note"    // a fact worth knowing
	Guess   Level = "guess"   // a choice made for the user
	Warning Level = "warning" // something that may make the result wrong
)

// A Note is a remark about the input, in one sentence.
type Note struct {
	Level Level
	Text  string
}

// A Log collects the stages' notes, each once. It is safe for concurrent use,
// and a nil Log discards them.
type Log struct {
	mu    sync.Mutex
	notes []Note
}

// Infof records a fact.
func (l *Log) Infof(format string, args ...any) { l.add(Info, fmt.Sprintf(format, args...)) }

// Guessf records a guess.
func (l *Log) Guessf(format string, args ...any) { l.add(Guess, fmt.Sprintf(format, args...)) }

// Warnf records a warning.
func (l *Log) Warnf(format string, args ...any) { l.add(Warning, fmt.Sprintf(format, args...)) }

func (l *Log) add(level Level, text string) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if note := (Note{level, text}); !slices.Contains(l.notes, note) {
		l.notes = append(l.notes, note)
	}
}

// Notes returns what has been recorded, in order.
func (l *Log) Notes() []Note {
	if l == nil {
		return nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.notes)
}
