package shake

import "strings"

// texts answers the validator's questions about UTF8 constants. Any number of
// fields can share one long constant, so it remembers the answers for those, which
// keeps validation linear.
type texts struct {
	pool       Pool
	readings   map[question]reading
	identities map[string]uint32
	longIDs    map[question]uint32
}

// shortText is the length up to which an answer is cheaper to repeat than to keep.
const shortText = 64

// A use is what a field takes a constant for.
type use uint8

const (
	asName use = iota
	asType
	asSignature
	asMethodPath
	asFieldPath
)

type question struct {
	index uint32
	use   use
}

// A reading is how a constant fits a use.
type reading struct {
	err                            error
	spelling, valueless, separator bool
	result                         uint8 // the size of a signature's return type
}

func (t *texts) read(index uint32, u use) reading {
	text := string(t.pool[index].Text)
	if len(text) <= shortText {
		return readAs(text, u)
	}
	return remember(&t.readings, question{index, u}, func() reading { return readAs(text, u) })
}

func readAs(text string, u use) reading {
	var r reading
	p := parser{text: text}
	switch u {
	case asName:
		return reading{separator: text == "" || strings.ContainsAny(text, "/:(")}
	case asType:
		p.value()
	case asFieldPath:
		if p.at = memberStart(text); p.at == len(text) || text[p.at] == '(' {
			p.fail("a name")
		}
		return reading{err: p.err}
	case asMethodPath:
		p.at = memberStart(text)
		p.signature()
	case asSignature:
		if s := p.signature(); p.err == nil {
			r.result, r.separator = uint8(s.Result.Kind().Size()), strings.ContainsAny(s.Name, "/:")
		}
	}
	p.end()
	r.err, r.spelling, r.valueless = p.err, p.spelling, p.valueless
	return r
}

// identity returns a number that equal texts share.
func (t *texts) identity(index uint32) uint32 {
	return t.identify(question{index, asName})
}

// nameIdentity is identity for the name in a method's descriptor.
func (t *texts) nameIdentity(index uint32) uint32 {
	return t.identify(question{index, asSignature})
}

func (t *texts) identify(q question) uint32 {
	text := string(t.pool[q.index].Text)
	lookUp := func() uint32 {
		if q.use == asSignature {
			text, _, _ = strings.Cut(text, "(")
		}
		return remember(&t.identities, text, func() uint32 { return uint32(len(t.identities)) })
	}
	if len(text) <= shortText {
		return lookUp()
	}
	return remember(&t.longIDs, q, lookUp)
}

func remember[K comparable, V any](memory *map[K]V, key K, compute func() V) V {
	value, ok := (*memory)[key]
	if !ok {
		if *memory == nil {
			*memory = map[K]V{}
		}
		value = compute()
		(*memory)[key] = value
	}
	return value
}
