package oracles

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
)

// topFrames is how many functions tell one crash from another.
const topFrames = 3

// Guard returns the verdict of judge, or a failure of the robustness oracle if it panics.
func Guard(judge func() Verdict) (v Verdict) {
	defer func() {
		if p := recover(); p != nil {
			frames := panicFrames()
			v = Verdict{
				Status: Fail, Oracle: Robustness, Kind: KindCrash, Frames: frames,
				Reason:   "bytesmith panics in " + strings.Join(frames, " < "),
				Expected: Behaviour{Outcome: "no crash"},
				Actual:   Behaviour{Outcome: string(Crashed), Detail: formats.Text(fmt.Sprint(p)), Diagnostics: formats.Text(debug.Stack())},
			}
		}
	}()
	return judge()
}

// panicFrames names the functions in which the first panic in progress began.
func panicFrames() (names []string) {
	var counters [64]uintptr
	frames := runtime.CallersFrames(counters[:runtime.Callers(0, counters[:])])
	for more := true; more; {
		var f runtime.Frame
		switch f, more = frames.Next(); {
		case f.Function == "runtime.gopanic":
			names = nil
		case !strings.HasPrefix(f.Function, "runtime.") && len(names) < topFrames:
			names = append(names, f.Function[strings.LastIndexByte(f.Function, '/')+1:])
		}
	}
	return names
}
