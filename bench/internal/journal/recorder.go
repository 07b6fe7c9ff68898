package journal

import (
	"context"
	"os"
	"sync"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/bench/internal/fault"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

// Capabilities are those of every implementation in Go that the benchmark has. Rewrite
// shows all that Load would, and the fields that no run depends on.
var Capabilities = oracles.Capabilities{Name: "bench", Roles: []oracles.Role{oracles.Rewrite, oracles.Run}, Links: true}

type recorder struct {
	oracles.Target
	mu     sync.Mutex
	file   *os.File
	buffer []byte
}

// Recorder returns a kit's reference as a target that appends each request to a journal.
// Each is one write, since engines kill their workers and may have several.
func Recorder(k *generators.Kit, path string) (oracles.Target, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	return &recorder{Target: oracles.Reference(k, ""), file: f}, err
}

func (*recorder) Capabilities() oracles.Capabilities { return Capabilities }

func (r *recorder) Do(ctx context.Context, request oracles.Request) (oracles.Response, error) {
	response, err := r.Target.Do(ctx, request)
	if err != nil {
		return response, err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.buffer = (&Entry{time.Now(), fault.All, request}).append(r.buffer[:0])
	_, err = r.file.Write(r.buffer)
	return response, err
}
