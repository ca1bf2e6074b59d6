//go:build unix

package main

import (
	"encoding/binary"
	"fmt"
	"log"
	"math"
	"os"
	"strconv"

	"netpipe/internal/matrixfile"
	"netpipe/internal/words"
)

// whole times netpipe beside the peer and the floor, with a skim, and on one thread.
func (b *bench) whole() {
	heading("Whole process", "Workload", "Links", "Zones", "netpipe", "Peer", "Peer ÷ netpipe", "Floor", "netpipe ÷ floor",
		"With a skim", "1 thread", "Peak MB", "Peer's MB")
	logSum, count := 0.0, 0
	for _, w := range b.workloads {
		plain, peer := b.matrix(w), b.other(b.peer, w, "peer.bin")
		b.time(plain)
		size, sum := must(os.Stat(plain.output)).Size(), sumMatrix(plain.output)
		floor := trial{words: []string{must(os.Executable()), "floor", w.links, plain.output, strconv.FormatInt(size, 10)}, output: plain.output}
		t := b.race(plain, peer, floor, b.matrix(w, "-s", "length"), b.matrix(w, "--threads", "1"))
		agree(w, peer, sum)
		ours := t[0].Seconds
		row(w.name, words.Number(w.linkCount), words.Number(w.zoneCount), seconds(ours), seconds(t[1].Seconds), ratio(t[1].Seconds, ours),
			seconds(t[2].Seconds), ratio(ours, t[2].Seconds), ratio(t[3].Seconds, ours), ratio(t[4].Seconds, ours),
			fmt.Sprintf("%.0f", t[0].PeakMB), fmt.Sprintf("%.0f", t[1].PeakMB))
		if b.peer != "" && w.name != "goldcoast" { // so small that it times little but starting a process
			logSum, count = logSum+math.Log(t[1].Seconds/ours), count+1
		}
	}
	if count > 0 {
		fmt.Printf("\nGeometric mean of peer ÷ netpipe, without goldcoast: %.2f×\n", math.Exp(logSum/float64(count)))
	}
}

// stages shows where netpipe's time goes.
func (b *bench) stages() {
	names := []string{"read", "model", "decompose", "contract", "search", "save"}
	heading("Seconds per stage", append(append([]string{"Workload"}, names...), "Vertices", "Junctions")...)
	for _, w := range b.workloads {
		t := b.race(b.matrix(w))[0]
		cells := []string{w.name}
		for _, name := range names {
			cells = append(cells, seconds(t.stage(name)))
		}
		row(append(cells, words.Number(t.summary.Reduction.Vertices), words.Number(t.summary.Reduction.Junctions))...)
	}
}

// agree stops the benchmark unless another program's matrix has netpipe's sum.
// The tolerance allows for a peer that rounds its weights to four decimals.
func agree(w workload, other trial, want float64) {
	if other.words == nil {
		return
	}
	got, cells := 0.0, must(os.ReadFile(other.output))
	for at := 0; at < len(cells); at += 8 {
		got += finite(math.Float64frombits(binary.LittleEndian.Uint64(cells[at:])))
	}
	if math.Abs(got-want) > 1e-5*want {
		log.Panicf("%s: the cells of %s sum to %.2f, but netpipe's to %.2f", w.name, other.words[0], got, want)
	}
	os.Remove(other.output)
}

func sumMatrix(path string) (sum float64) {
	file := must(matrixfile.Open(path))
	defer file.Close()
	scanner := file.Scan()
	for block := must(scanner.Next()); block != nil; block = must(scanner.Next()) {
		for _, cell := range block.Values[0] {
			sum += finite(cell)
		}
	}
	return sum
}

func finite(x float64) float64 {
	if math.IsInf(x, 0) {
		return 0
	}
	return x
}
