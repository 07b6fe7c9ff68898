package referee

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/bytesmith-fuzz/bytesmith/bench/internal/fault"
	"github.com/bytesmith-fuzz/bytesmith/bench/internal/journal"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// A faulty copy hangs if it takes this many times the ticks of a correct one, and this many more.
const patience, spareTicks = 4, 1 << 20

// switching keeps calls of fault.With apart.
var switching sync.Mutex

// A faulty is a copy of a codec and VM with some of its faults on.
type faulty struct {
	copy   oracles.Target
	faults fault.Set
}

func (faulty) Capabilities() oracles.Capabilities { return journal.Capabilities }

func (f faulty) Do(ctx context.Context, request oracles.Request) (oracles.Response, error) {
	correct, err := attempt(ctx, f.copy, request, 0, math.MaxInt64)
	if err != nil || correct.touched&f.faults == 0 {
		return correct.Response, err
	}
	wrong, err := correct.with(ctx, f.copy, request, f.faults)
	return wrong.Response, err
}

// A run is what a copy did with a request.
type run struct {
	oracles.Response
	touched fault.Set
	ticks   int64
}

// with repeats a correct run with faults on.
func (r *run) with(ctx context.Context, t oracles.Target, request oracles.Request, on fault.Set) (run, error) {
	return attempt(ctx, t, request, on, patience*r.ticks+spareTicks)
}

func attempt(ctx context.Context, t oracles.Target, request oracles.Request, on fault.Set, budget int64) (r run, err error) {
	switching.Lock()
	defer switching.Unlock()
	r.touched, r.ticks = fault.With(on, budget, func() {
		crash := oracles.Guard(func() oracles.Verdict {
			r.Response, err = t.Do(ctx, request)
			return oracles.Verdict{}
		})
		switch {
		case crash.Status != oracles.Fail:
		case string(crash.Actual.Detail) == fmt.Sprint(fault.Overrun{}):
			r.Response = oracles.Response{Ending: oracles.Hung}
		default:
			r.Response = oracles.Response{Ending: oracles.Crashed, Detail: "a panic", Frames: crash.Frames}
		}
	})
	return r, err
}
