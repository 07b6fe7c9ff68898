package journal

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"
	"time"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/oracles"
)

func TestAJournalKeepsAllButAnEntryThatWasCutOff(t *testing.T) {
	c := generators.Case{Dialect: formats.Original, Data: []byte("program"), Libraries: [][]byte{[]byte("library")}}
	want := &Entry{time.Unix(7, 9), 0b110, oracles.Request{Role: oracles.Run, Case: c}}
	two, path := want.append(want.append(nil)), filepath.Join(t.TempDir(), "journal")
	if err := os.WriteFile(path, two[:len(two)-1], 0o666); err != nil {
		t.Fatal(err)
	}
	count := 0
	for got, err := range Entries(path) {
		if count++; err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	}
	if count != 1 {
		t.Errorf("got %d entries, want 1", count)
	}
}
