package main

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// patience is how long a run goes before it shows a bar, so that quick ones do not flicker.
const patience = 400 * time.Millisecond

// A progress draws the stage at hand on a terminal: a bar with the time left
// where the work can be counted, and a spinner elsewhere.
type progress struct {
	mu          sync.Mutex
	due, over   bool // patience has run out; nothing more is to be drawn
	stage       string
	done, total int
	bar         *progressbar.ProgressBar
}

// newProgress starts the clock. The first drawing waits for no call, as a stage may be long and make none.
func newProgress() *progress {
	p := &progress{over: !isTerminal(os.Stderr)}
	time.AfterFunc(patience, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.due = true
		p.draw()
	})
	return p
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// show is the pipeline's Progress.
func (p *progress) show(stage string, done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if stage != p.stage || total != p.total || done < p.done {
		p.clear()
	}
	p.stage, p.done, p.total = stage, done, total
	p.draw()
}

// end clears the terminal's line for good.
func (p *progress) end() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clear()
	p.over = true
}

func (p *progress) draw() {
	if !p.due || p.over || p.stage == "" {
		return
	}
	if p.bar == nil {
		p.bar = newBar(p.stage, p.done, p.total)
	}
	if p.total > 0 {
		p.bar.Set(p.done)
	}
}

func newBar(stage string, done, total int) *progressbar.ProgressBar {
	if total == 0 {
		total = -1
	}
	return progressbar.NewOptions(total,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription(stage),
		progressbar.OptionSetPredictTime(true),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
		progressbar.OptionSetRenderBlankState(done == 0),
	)
}

func (p *progress) clear() {
	if p.bar != nil {
		p.bar.Finish()
		p.bar = nil
	}
}
