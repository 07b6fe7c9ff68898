package formats

import (
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"slices"
)

// A Reading is a file as one dialect reads it.
type Reading struct {
	Dialect Dialect
	Model   Model // nil if the file does not decode
	Report        // holds the decoder's violation if it does not
}

// WellFormed reports whether the file breaks no rule of level Must.
func (r *Reading) WellFormed() bool { return r.Model != nil && r.First(Must) == nil }

// An AmbiguityError says that two dialects read a file cleanly but differently.
type AmbiguityError struct{ First, Second Dialect }

func (e *AmbiguityError) Error() string {
	return fmt.Sprintf("dialects %s and %s both read the file, differently; choose one with --dialect", e.First, e.Second)
}

// Read decodes and validates data. An empty dialect is detected. The error is a
// *LimitError or an *AmbiguityError; a malformed file is a Reading with violations.
func (f *Format) Read(data []byte, d Dialect) (*Reading, error) {
	if d == "" {
		return f.detect(data)
	}
	r := &Reading{Dialect: d}
	model, err := f.Decode(data, d, nil)
	if violation, ok := errors.AsType[*Violation](err); ok {
		r.Violations = []*Violation{violation}
		return r, nil
	} else if err != nil {
		return nil, err
	}
	r.Model = model
	model.Validate(&r.Report)
	return r, nil
}

// Check is Read, with each violation at its offset in the file and in that order.
func (f *Format) Check(data []byte, d Dialect) (*Reading, error) {
	r, err := f.Read(data, d)
	if err != nil || r.Model == nil || len(r.Violations) == 0 {
		return r, err
	}
	paths := make([]string, len(r.Violations))
	for i, v := range r.Violations {
		paths[i] = v.Field
	}
	offsets := f.Locate(data, r.Dialect, paths)
	for _, v := range r.Violations {
		v.Offset += offsets[v.Field]
	}
	slices.SortStableFunc(r.Violations, func(a, b *Violation) int { return cmp.Compare(a.Offset, b.Offset) })
	return r, nil
}

// detect takes the dialect that fits best, and the earlier one of two that fit alike.
func (f *Format) detect(data []byte) (*Reading, error) {
	var best *Reading
	var rival Dialect
	var limit error
	for _, d := range f.Dialects {
		r, err := f.Read(data, d)
		switch {
		case err != nil:
			limit = cmp.Or(limit, err)
		case best == nil || f.compareFit(r, best) < 0:
			best, rival = r, ""
		case f.compareFit(r, best) == 0 && r.WellFormed() && f.shape(data, d) != f.shape(data, best.Dialect):
			rival = d
		}
	}
	switch {
	case limit != nil && (best == nil || !best.WellFormed()):
		return nil, limit
	case rival != "":
		return nil, &AmbiguityError{best.Dialect, rival}
	}
	return best, nil
}

// compareFit is negative if a is the better reading of a file.
func (f *Format) compareFit(a, b *Reading) int {
	x, y := f.misfit(a), f.misfit(b)
	return slices.Compare(x[:], y[:])
}

// misfit ranks readings: well formed, then decoded, then by how far the decoder got.
func (f *Format) misfit(r *Reading) [2]int {
	switch {
	case r.Model == nil:
		return [2]int{2, -r.Violations[0].Offset}
	case f.Misread != nil && f.Misread(r.Model):
		return [2]int{3}
	case !r.WellFormed():
		return [2]int{1, len(r.Violations)}
	}
	return [2]int{0, len(r.Violations)}
}

var shapeSeed = maphash.MakeSeed()

// shape is equal for two dialects that cut data into the same fields.
func (f *Format) shape(data []byte, d Dialect) uint64 {
	var h maphash.Hash
	h.SetSeed(shapeSeed)
	_, _ = f.Decode(data, d, func(_ []byte, s Span) { maphash.WriteComparable(&h, s) })
	return h.Sum64()
}
