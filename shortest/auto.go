package shortest

import "context"

// newEngine prepares the engine that a problem asks for.
func newEngine(ctx context.Context, p *problem) (*engine, error) {
	if p.Engine == Sweep || p.Engine != Dijkstra && len(p.Origins) > 8 && !p.filtered() {
		return newSweep(ctx, p)
	}
	return newDijkstra(p), ctx.Err()
}
