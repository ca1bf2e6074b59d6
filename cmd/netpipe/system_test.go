//go:build interop && linux

package main

import (
	"os/exec"
	"strings"
	"testing"
)

// TestAFullDisk writes to a small file system of its own, in a private mount namespace.
func TestAFullDisk(t *testing.T) {
	for _, line := range []string{
		allStops + "-o disk/m.parquet", allStops + "-o disk/m.arrow", allStops + "-o disk/m.csv", allStops + "-o disk/m.omx",
		"run samples/town/nightly.toml -o disk/m.parquet", "decompose samples/town/streets.geojson -o disk/prepared",
	} {
		said := shell(t, withSamples(t), `mkdir disk; unshare --mount --map-root-user sh -ec '
			mount -t tmpfs -o size=64k none disk
			for name in m.parquet m.arrow m.csv m.omx; do echo yesterday >disk/$name; done
			netpipe `+line+` || echo status $?
			ls -A disk; cat disk/*'`)
		want := "status 1\nm.arrow\nm.csv\nm.omx\nm.parquet\n" + strings.Repeat("yesterday\n", 4)
		if !strings.Contains(said, "no space left") || !strings.HasSuffix(said, want) {
			t.Errorf("%s:\n%s", line, said)
		}
	}
}

// onTerminal runs a command line on a pseudo-terminal.
func onTerminal(t *testing.T, line string) string {
	return shell(t, withSamples(t), "script -qec '"+line+"' /dev/null </dev/null || echo status $?")
}

func TestATerminalGetsAPreview(t *testing.T) {
	shown := onTerminal(t, "netpipe "+allStops)
	if !strings.Contains(shown, "origin  destination  time") || !strings.Contains(shown, "only the first 20 rows") || strings.Count(shown, "\n") > 25 {
		t.Errorf("got\n%.2000s", shown)
	}
	if shown := onTerminal(t, "netpipe "+allStops+"--format parquet"); !strings.Contains(shown, "status 2") || strings.Contains(shown, "PAR1") {
		t.Errorf("got\n%.2000q", shown)
	}
}

func TestAPreviewSkipsNoResult(t *testing.T) {
	if shown := onTerminal(t, "netpipe analyze transfers samples/bus/links.csv --all-nodes --route route"); !strings.Contains(shown, "1 transfer: ") {
		t.Errorf("no shares in\n%.3000s", shown)
	}
}

func TestTheBarShowsOnATerminalOnly(t *testing.T) {
	const slow = "(sleep 1; cat samples/bus/links.csv) | netpipe matrix - --all-nodes -o m.csv"
	if shown := onTerminal(t, slow); !strings.Contains(shown, "% |") || !strings.Contains(shown, " read ") {
		t.Errorf("no bar, or no spinner while reading, in %q", shown)
	}
	if shown := shell(t, withSamples(t), slow); strings.Contains(shown, "\r") {
		t.Errorf("a bar in %q", shown)
	}
}

func TestCompletion(t *testing.T) {
	const complete = `COMP_WORDS=(netpipe matrix roads.csv --all); COMP_CWORD=3; _netpipe; echo "${COMPREPLY[@]}"
		COMP_WORDS=(netpipe analyze sp); COMP_CWORD=2; _netpipe; echo "${COMPREPLY[@]}"`
	for name, script := range map[string]string{
		"bash": "source <(netpipe completion bash)\n" + complete,
		"zsh":  "source <(netpipe completion zsh); emulate sh\n" + complete,
		"fish": "netpipe completion fish | source; complete -C 'netpipe matrix roads.csv --all' | cut -f1; complete -C 'netpipe analyze sp' | cut -f1",
	} {
		cmd := exec.Command(name, "-c", script)
		cmd.Env = append(cmd.Environ(), "HOME="+t.TempDir())
		if got, err := cmd.CombinedOutput(); err != nil || string(got) != "--all-nodes\nspacing\n" {
			t.Errorf("%s offers %q, %v", name, got, err)
		}
	}
}
