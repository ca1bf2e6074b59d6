package main

import (
	"os"
	"time"

	"netpipe/pipeline"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// patience is how long a run goes before it shows a bar, so that quick ones do not flicker.
const patience = 400 * time.Millisecond

// A progress draws the stage at hand on a terminal: a bar with the time left
// where the work can be counted, and a spinner elsewhere.
type progress struct {
	options  *pipeline.Options // whose Quiet a job file may yet set
	terminal bool
	began    time.Time
	bar      *progressbar.ProgressBar
	total    int
}

func newProgress(o *pipeline.Options) *progress {
	return &progress{options: o, terminal: isTerminal(os.Stderr), began: time.Now()}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// show is the pipeline's Progress.
func (p *progress) show(stage string, done, total int) {
	if !p.terminal || p.options.Quiet || time.Since(p.began) < patience {
		return
	}
	if p.bar == nil || total != p.total || total == 0 {
		p.clear()
		p.bar, p.total = newBar(stage, done, total), total
	}
	if total > 0 {
		p.bar.Set(done)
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
