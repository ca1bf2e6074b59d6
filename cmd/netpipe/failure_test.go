//go:build unix

package main

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// allStops is a run of about a million rows.
const allStops = "matrix samples/bus/links.csv --all-nodes -q "

func netpipe(folder, line string) *exec.Cmd {
	cmd := exec.Command("netpipe", strings.Fields(line)...)
	cmd.Dir = folder
	return cmd
}

// contents returns a file's bytes, or those of a folder's visible files.
func contents(t *testing.T, path string) string {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join(path, "[^.]*"))
	if files == nil {
		files = []string{path}
	}
	var all []byte
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, data...)
	}
	return string(all)
}

func hidden(folder string) []string {
	names, _ := filepath.Glob(filepath.Join(folder, ".*"))
	return names
}

// signalAt runs a command and signals it at moments spread over the time that a whole run took.
func signalAt(t *testing.T, folder, line string, signal os.Signal, whole time.Duration, before func(), after func(*os.ProcessState)) {
	const moments = 16
	stopped := 0
	for moment := range time.Duration(moments) {
		before()
		cmd := netpipe(folder, line)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(whole * moment * 5 / 4 / moments)
		cmd.Process.Signal(signal)
		if cmd.Wait() != nil {
			stopped++
		}
		after(cmd.ProcessState)
	}
	if stopped == 0 {
		t.Error("no signal arrived in time to stop a run")
	}
}

func timed(t *testing.T, folder, line string) time.Duration {
	start := time.Now()
	shell(t, folder, "netpipe "+line)
	return time.Since(start)
}

func TestAKilledRunLeavesTheOldOutputOrTheNew(t *testing.T) {
	for output, line := range map[string]string{
		"m.parquet": allStops, "m.csv": allStops, "m.arrow": allStops,
		"prepared": "decompose samples/town/streets.geojson -z samples/town/zones.geojson -q ",
	} {
		for _, signal := range []os.Signal{os.Kill, os.Interrupt} {
			t.Run(output+"/"+signal.String(), func(t *testing.T) {
				t.Parallel()
				folder := withSamples(t)
				path, yesterday, tonight := filepath.Join(folder, output), "netpipe "+line+"-c km -o "+output, line+"-c time -o "+output
				whole := timed(t, folder, tonight)
				fresh := contents(t, path)
				shell(t, folder, yesterday)
				old := contents(t, path)
				restore := func() {
					if contents(t, path) != old {
						shell(t, folder, yesterday)
					}
				}
				signalAt(t, folder, tonight, signal, whole, restore, func(ended *os.ProcessState) {
					if got := contents(t, path); got != fresh && (got != old || ended.Success()) {
						t.Fatalf("after %v, the output is neither the old one nor the new", ended)
					}
					if signal == os.Kill {
						return
					}
					if !slices.Contains([]int{exitDone, exitInterrupted, -1}, ended.ExitCode()) { // -1: before main
						t.Errorf("interrupted with %v", ended)
					}
					if debris := hidden(folder); debris != nil {
						t.Errorf("left %v", debris)
					}
				})
			})
		}
	}
}

func TestAKilledShardedRunResumes(t *testing.T) {
	t.Parallel()
	folder := withSamples(t)
	want, line := shell(t, folder, "netpipe "+allStops+"| cksum"), allStops+"--shards 8 -o parts"
	whole := timed(t, folder, line)
	clear := func() { os.RemoveAll(filepath.Join(folder, "parts")) }
	signalAt(t, folder, line, os.Kill, whole, clear, func(*os.ProcessState) {
		done, _ := filepath.Glob(filepath.Join(folder, "parts", "*"))
		if runtime.GOOS == "linux" && hidden(filepath.Join(folder, "parts")) != nil {
			t.Error("a killed shard left a draft")
		}
		said := shell(t, folder, "netpipe "+line+" --quiet=false")
		if kept := strings.Count(said, "is up to date"); kept != len(done) {
			t.Errorf("%d parts were there, but %d were kept", len(done), kept)
		}
		if got := shell(t, folder, "netpipe merge parts -q | cksum"); got != want {
			t.Errorf("the merge is %s, want %s", got, want)
		}
	})
}

func TestOneShardMayRunTwiceAtOnce(t *testing.T) {
	t.Parallel()
	folder := withSamples(t)
	var wg sync.WaitGroup
	for _, shard := range []string{"0", "0", "0", "1", "1", "1"} {
		wg.Go(func() {
			if said, err := netpipe(folder, allStops+"--shards 2 -o parts --shard "+shard).CombinedOutput(); err != nil {
				t.Errorf("%v: %s", err, said)
			}
		})
	}
	wg.Wait()
	if got, want := shell(t, folder, "netpipe merge parts -q | cksum"), shell(t, folder, "netpipe "+allStops+"| cksum"); got != want {
		t.Errorf("the merge is %s, want %s", got, want)
	}
}

// A limit on the size of files stands in for a disk that fills; TestAFullDisk fills a real one.
func TestAFailedWriteLeavesTheOldOutput(t *testing.T) {
	t.Parallel()
	folder := withSamples(t)
	for _, output := range []string{"m.parquet", "m.arrow", "m.csv", "m.omx"} {
		for _, blocks := range []string{"0", "1", "200", "1000"} {
			said := shell(t, folder, "echo yesterday >"+output+"; ulimit -f "+blocks+"; netpipe "+allStops+"-o "+output+" || echo status $?")
			if !strings.Contains(said, "status 1\n") || !strings.Contains(said, output) {
				t.Errorf("%s, %s blocks: %s", output, blocks, said)
			}
			if contents(t, filepath.Join(folder, output)) != "yesterday\n" || hidden(folder) != nil {
				t.Errorf("%s, %s blocks: the old file changed, or a draft is left", output, blocks)
			}
		}
	}
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"csv", "arrow", "parquet"} {
		cmd, said := netpipe(withSamples(t), allStops+"--format "+format), new(bytes.Buffer)
		cmd.Stderr = said
		pipe, _ := cmd.StdoutPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		bufio.NewReader(pipe).ReadByte()
		pipe.Close()
		if err := cmd.Wait(); err != nil || said.Len() > 0 {
			t.Errorf("%s: %v: %s", format, err, said)
		}
	}
}

func TestAClosedPipeSkipsNoGateAndNoFile(t *testing.T) {
	t.Parallel()
	said := shell(t, withSamples(t), `
		netpipe `+allStops+`--max-cost 20 -o old.parquet
		netpipe `+allStops+`--max-cost 20 -c time=2*time -o new.parquet
		{ netpipe diff old.parquet new.parquet --fail-above 10% -q || echo status $? >&2; } | head -1
		netpipe `+allStops+`--report m.html --summary m.json | head -1
		ls m.html; grep -c '"error"' m.json || true`)
	if !strings.Contains(said, "status 3") || !strings.HasSuffix(said, "m.html\n0\n") {
		t.Errorf("got\n%s", said)
	}
}

func TestAnInterruptEndsARunThatWaitsOnAPipe(t *testing.T) {
	t.Parallel()
	cmd := netpipe(t.TempDir(), "matrix - --all-nodes")
	pipe, _ := cmd.StdinPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	pipe.Write(bytes.Repeat([]byte("1,2,3\n"), 1<<18)) // more than a pipe holds, so the program is reading
	cmd.Process.Signal(syscall.SIGTERM)
	if cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("ended with %v", cmd.ProcessState)
	}
}
