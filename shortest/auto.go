package shortest

import "context"

// newEngine prepares the engine that a problem asks for.
func newEngine(ctx context.Context, p *problem) (*engine, error) {
	return newDijkstra(p), ctx.Err()
}
