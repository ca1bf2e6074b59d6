package main

import (
	"fmt"
	"os"
	"strings"

	"netpipe/schemas"
)

func completionCommand() *command {
	return &command{
		name: "completion", args: "SHELL",
		summary: "Write a script that completes commands and flags",
		about: "SHELL is bash, zsh or fish. Load the script from the shell's start-up file: " +
			"source <(netpipe completion bash) in ~/.bashrc, the same with zsh in ~/.zshrc, or netpipe completion fish | source in config.fish.",
		examples: []string{"netpipe completion bash"},
		run: func(in *invocation) (*schemas.Summary, error) {
			var script string
			switch in.args[0] {
			case "bash":
				script = bashCompletion()
			case "zsh":
				script = "autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n" + bashCompletion()
			case "fish":
				script = fishCompletion()
			default:
				return nil, usagef("there is no completion for %q: name bash, zsh or fish", in.args[0])
			}
			_, err := os.Stdout.WriteString(script)
			return nil, err
		},
	}
}

// walk visits the command and all below it, parents first, each with the words that name it.
func (c *command) walk(path []string, visit func(c *command, path []string)) {
	visit(c, path)
	for _, sub := range c.subcommands {
		sub.walk(append(path[:len(path):len(path)], sub.name), visit)
	}
}

// bashCompletion offers subcommands where one is due and flags after a dash, and leaves the rest to file names.
func bashCompletion() string {
	var cases strings.Builder
	root().walk(nil, func(c *command, path []string) {
		pattern, offers := `"`+strings.Join(append(path, ""), " ")+`"`, []string{"--help"}
		for _, sub := range c.subcommands {
			offers = append(offers, sub.name)
		}
		for _, f := range c.flags {
			offers = append(offers, "--"+f.name)
		}
		if c.subcommands == nil {
			fmt.Fprintf(&cases, "    %s*) [[ $word == -* ]] && offers=%q ;;\n", pattern, strings.Join(offers, " "))
		} else {
			fmt.Fprintf(&cases, "    %s) offers=%q ;;\n", pattern, strings.Join(offers, " "))
		}
	})
	return `_netpipe() {
  local word=${COMP_WORDS[COMP_CWORD]} typed= offers= i
  for ((i = 1; i < COMP_CWORD; i++)); do typed+="${COMP_WORDS[i]} "; done
  case $typed in
` + cases.String() + `  esac
  COMPREPLY=()
  for i in $offers; do [[ $i == "$word"* ]] && COMPREPLY+=("$i"); done
  return 0
}
complete -o default -F _netpipe netpipe
`
}

func fishCompletion() string {
	var script strings.Builder
	quote := strings.NewReplacer(`\`, `\\`, `'`, `\'`)
	root().walk(nil, func(c *command, path []string) {
		when := "__fish_use_subcommand"
		if len(path) > 0 {
			when = "__fish_seen_subcommand_from " + path[len(path)-1]
		}
		for _, sub := range c.subcommands {
			fmt.Fprintf(&script, "complete -c netpipe -n '%s; and test (count (commandline -opc)) -eq %d' -f -a %s -d '%s'\n",
				when, len(path)+1, sub.name, quote.Replace(sub.summary))
		}
		for _, f := range c.flags {
			fmt.Fprintf(&script, "complete -c netpipe -n '%s' -l %s -d '%s'", when, f.name, quote.Replace(f.usage))
			if f.value != "" {
				script.WriteString(" -r")
			}
			script.WriteString("\n")
		}
	})
	return script.String()
}
