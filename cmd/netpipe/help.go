package main

import (
	"fmt"
	"strings"
)

const (
	helpWidth  = 100
	helpIndent = 30 // where a flag's usage starts
)

// help returns the command's help page. Path is the command as typed.
func (c *command) help(path string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s.\n\nUsage: %s\n", c.summary, c.synopsis(path))
	if c.about != "" {
		fmt.Fprintf(&b, "\n%s\n", wrap(c.about, 0))
	}
	if c.subcommands != nil {
		b.WriteString("\nCommands:\n")
	}
	for _, sub := range c.subcommands {
		fmt.Fprintf(&b, "  %-13s%s\n", sub.name, sub.summary)
	}
	b.WriteString("\nExamples:\n")
	for _, example := range c.examples {
		fmt.Fprintf(&b, "  %s\n", example)
	}
	for i, f := range c.flags {
		if i == 0 || f.group != c.flags[i-1].group {
			fmt.Fprintf(&b, "\n%s:\n", f.group)
		}
		fmt.Fprintf(&b, "  %-*s %s\n", helpIndent-3, f.synopsis(), wrap(f.meaning(), helpIndent))
	}
	if c.subcommands != nil {
		fmt.Fprintf(&b, "\nSee %s COMMAND --help for a command's flags, and netpipe --version for the version.\n", path)
	}
	return b.String()
}

func (c *command) synopsis(path string) string {
	switch {
	case c.subcommands != nil:
		return path + " COMMAND"
	case c.flags == nil:
		return path + " " + c.args
	}
	return path + " " + c.args + " [flags]"
}

func (f flag) synopsis() string {
	s := strings.TrimSpace("--" + f.name + " " + f.value)
	if f.short != "" {
		return "-" + f.short + ", " + s
	}
	return s
}

func (f flag) meaning() string {
	if f.repeats {
		return f.usage + " (repeats)"
	}
	return f.usage
}

// wrap breaks text that starts in a column into lines that start there too.
func wrap(text string, indent int) string {
	var b strings.Builder
	column := indent
	for i, word := range strings.Fields(text) {
		if i > 0 && column+1+len(word) > helpWidth {
			b.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		} else if i > 0 {
			b.WriteByte(' ')
			column++
		}
		b.WriteString(word)
		column += len(word)
	}
	return b.String()
}
