//go:build unix

package main

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A workload is a network and its zones.
type workload struct {
	name, links, zones   string
	linkCount, zoneCount int
}

// findWorkloads returns the named workloads in a folder, or all of them, smallest first.
func findWorkloads(folder string, names []string) (found []workload) {
	for _, links := range must(filepath.Glob(filepath.Join(folder, "*", "links.csv"))) {
		w := workload{name: filepath.Base(filepath.Dir(links)), links: links, zones: filepath.Join(filepath.Dir(links), "zones.csv")}
		if len(names) == 0 || slices.Contains(names, w.name) {
			w.linkCount, w.zoneCount = len(dataLines(w.links)), len(dataLines(w.zones))
			found = append(found, w)
		}
	}
	if len(found) == 0 {
		log.Fatalf("no workloads in %s", folder)
	}
	slices.SortFunc(found, func(a, b workload) int { return cmp.Compare(a.linkCount*a.zoneCount, b.linkCount*b.zoneCount) })
	return found
}

// named returns those of the workloads with the names.
func (b *bench) named(names ...string) []workload {
	return slices.DeleteFunc(slices.Clone(b.workloads), func(w workload) bool { return !slices.Contains(names, w.name) })
}

// matrix returns the trial of netpipe on a workload. Later flags override earlier ones.
func (b *bench) matrix(w workload, flags ...string) trial {
	return b.command("matrix.parquet", append([]string{"matrix", w.links, "-z", w.zones, "-c", "time"}, flags...)...)
}

// command returns the trial of a netpipe command that writes a scratch file.
func (b *bench) command(output string, words ...string) trial {
	output = b.path(output)
	return trial{words: slices.Concat([]string{b.netpipe}, words, []string{"-o", output, "--summary", b.path("summary.json")}), output: output}
}

// other returns the trial of a peer or the baseline, which is empty if there is no such command.
func (b *bench) other(command string, w workload, output string) trial {
	if command == "" {
		return trial{}
	}
	return trial{words: append(strings.Fields(command), w.links, w.zones, b.path(output)), output: b.path(output)}
}

// dataLines returns the lines of a file after its header.
func dataLines(path string) [][]byte {
	return bytes.Split(bytes.TrimSpace(must(os.ReadFile(path))), []byte("\n"))[1:]
}

// A link is a row of a workload.
type link struct {
	from, to int
	text     []byte
}

func (w workload) readLinks() (links []link) {
	for _, line := range dataLines(w.links) {
		cells := bytes.SplitN(line, []byte(","), 3)
		links = append(links, link{must(strconv.Atoi(string(cells[0]))), must(strconv.Atoi(string(cells[1]))), line})
	}
	return links
}

// write writes a scratch table and returns its path.
func (b *bench) write(name, header string, rows int, row func(i int) string) string {
	file := must(os.Create(b.path(name)))
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, header)
	for i := range rows {
		fmt.Fprintln(w, row(i))
	}
	check(w.Flush())
	check(file.Close())
	return file.Name()
}

// derive returns a workload of some links, with zones drawn at random from their nodes.
func (b *bench) derive(name string, links []link, zones int) workload {
	var nodes []int
	for _, l := range links {
		nodes = append(nodes, l.from)
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	return workload{
		name: name, linkCount: len(links), zoneCount: zones,
		links: b.write("links.csv", "from,to,time,length", len(links), func(i int) string { return string(links[i].text) }),
		zones: b.write("zones.csv", "id", zones, func(i int) string { return strconv.Itoa(nodes[i]) }),
	}
}

// outOf lists the links that leave each node.
func outOf(links []link) map[int][]link {
	out := map[int][]link{}
	for _, l := range links {
		out[l.from] = append(out[l.from], l)
	}
	return out
}

// region returns about n links around a network's middle row, in their own order.
func region(links []link, n int) []link {
	if n >= len(links) {
		return links
	}
	out, start := outOf(links), links[len(links)/2].from
	inside, queue := map[int]bool{start: true}, []int{start}
	for taken := 0; taken < n && len(queue) > 0; queue = queue[1:] {
		for _, l := range out[queue[0]] {
			if taken++; !inside[l.to] {
				inside[l.to], queue = true, append(queue, l.to)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(links), func(l link) bool { return !inside[l.from] || !inside[l.to] })
}
