package main

import (
	"slices"
	"strings"

	"netpipe/network"
)

// arrange rewrites a command line as the command, then its flags, each as
// --name=value, then its arguments. urfave/cli stops reading flags at the first
// argument, and refuses a flag that is given under both its names.
// Path is the command as typed so far.
func (c *command) arrange(path string, words []string) ([]string, error) {
	if c.subcommands == nil {
		return c.arrangeFlags(path, words)
	}
	if len(words) == 0 {
		return nil, nil
	}
	if words[0] == "help" {
		return c.arrange(path, append(slices.Clone(words[1:]), "--help"))
	}
	var names []string
	for _, sub := range c.subcommands {
		names = append(names, sub.name)
	}
	at := slices.IndexFunc(words, func(word string) bool { return slices.Contains(names, word) })
	switch {
	case at == 0, at > 0 && strings.HasPrefix(words[0], "-"):
		sub := c.subcommands[slices.Index(names, words[at])]
		rest, err := sub.arrange(path+" "+sub.name, slices.Delete(slices.Clone(words), at, at+1))
		return append([]string{sub.name}, rest...), err
	case words[0] == "version":
		return []string{"--version"}, nil
	case strings.HasPrefix(words[0], "-"):
		return words[:1], nil
	}
	return nil, usagef("there is no command %q\n  %sthe commands are %s", words[0], didYouMean(words[0], names, ""), strings.Join(names, ", "))
}

func (c *command) arrangeFlags(path string, words []string) (arranged []string, err error) {
	var args, seen []string
	for len(words) > 0 {
		word := words[0]
		words = words[1:]
		if word == "--" {
			args = append(args, words...)
			break
		}
		if len(word) < 2 || word[0] != '-' {
			args = append(args, word)
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimPrefix(word[1:], "-"), "=")
		if name == "help" || name == "h" {
			return []string{"--help"}, nil
		}
		i := slices.IndexFunc(c.flags, func(f flag) bool { return name == f.name || name == f.short && name != "" })
		if i < 0 {
			return nil, c.unknownFlag(path, name, word)
		}
		f := c.flags[i]
		switch {
		case f.once != "" && slices.Contains(seen, f.name):
			return nil, usagef("--%s is given twice\n  %s", f.name, f.once)
		case hasValue:
		case f.value == "":
			value = "true"
		case len(words) == 0 || strings.HasPrefix(words[0], "--"):
			return nil, usagef("--%s needs a value: --%[1]s %s", f.name, f.value)
		default:
			value, words = words[0], words[1:]
		}
		arranged, seen = append(arranged, "--"+f.name+"="+value), append(seen, f.name)
	}
	return slices.Concat(arranged, []string{"--"}, args), nil
}

func (c *command) unknownFlag(path, name, word string) error {
	var names []string
	for _, f := range c.flags {
		names = append(names, f.name)
	}
	word, _, _ = strings.Cut(word, "=")
	return usagef("%s has no flag %s\n  %ssee %s --help", strings.TrimPrefix(path, "netpipe "), word, didYouMean(name, names, "--"), path)
}

func didYouMean(word string, names []string, prefix string) string {
	if near := network.Nearest(word, names); near != "" {
		return "did you mean " + prefix + near + "? "
	}
	return ""
}
