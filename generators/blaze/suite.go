package blaze

import (
	"embed"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/generators/internal/builder"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/asm"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

//go:embed cases.asm
//go:embed cases_control.asm
//go:embed cases_data.asm
//go:embed cases_scope.asm
var caseFiles embed.FS

//go:embed cases_hardened.asm
var hardenedCases string

type suite struct {
	scope  *generators.Scope
	probes []generators.Probe
}

func probes(scope *generators.Scope) []generators.Probe {
	s := suite{scope: scope}
	for _, c := range asm.Cases(readAll(caseFiles)) {
		s.expand(c)
	}
	s.longTexts()
	s.sourceLines()
	s.largeTables()
	return s.probes
}

func quirkProbes(scope *generators.Scope) []generators.Probe {
	s := suite{scope: scope}
	for _, c := range builder.QuirkCases(readAll(caseFiles)) {
		s.expand(c)
	}
	return s.probes
}

var (
	alternatives = regexp.MustCompile(`\{(.*?)\}`)
	opWord       = regexp.MustCompile(`\bOP\b`)
)

// expand adds a case for each choice among the alternatives in the braces of its name.
func (s *suite) expand(c asm.Case) {
	braces := alternatives.FindStringSubmatch(c.Name)
	if braces == nil {
		s.add(c.Name, nil, c.Text)
		return
	}
	for word := range strings.SplitSeq(braces[1], ",") {
		text := strings.ReplaceAll(c.Text, "WHAT", strings.ReplaceAll(word, "-", "_"))
		if _, isOpcode := opcodes[word]; isOpcode {
			text = opWord.ReplaceAllString(c.Text, word)
		}
		s.expand(asm.Case{Name: strings.Replace(c.Name, braces[0], word, 1), Text: text})
	}
}

// add makes a case of the text, and returns it for further changes. The text runs between
// pushing and printing a sentinel. Prepare, unless nil, first gives the file's tables entries.
func (s *suite) add(name string, prepare func(*blaze.File), text string, arguments ...listing.Operand) *blaze.File {
	f := backend.Fixed(s.scope, func(b *builder.Builder) {
		b.Write("LDCONST 777")
		b.Write(text, arguments...)
		b.Write("print 1")
		if prepare != nil {
			tables := newFile(s.scope.Dialect)
			prepare(tables)
			b.Listing.Tables = tables
		}
	}).(*blaze.File)
	probe := generators.Probe{Name: name, Op: formats.NoOp, Linked: generators.Linked{Main: f}}
	for part := range strings.SplitSeq(name, "/") {
		if id, ok := opcodes[part]; ok {
			probe.Op = id
		}
	}
	s.probes = append(s.probes, probe)
	return f
}

func (s *suite) longTexts() {
	s.add("container/name/long", nil, "").Name = formats.Text(strings.Repeat("n", math.MaxUint16))
	for _, n := range []int{256, 1 << 15, math.MaxUint16} {
		s.add("container/constants/string-"+strconv.Itoa(n), nil, "show $0, 1", listing.String(strings.Repeat("x", n-1)+"y"))
	}
	s.add("container/constants/string-long-unicode", nil, "show $0, 1", listing.String(strings.Repeat("€", 21845)))
}

func (s *suite) sourceLines() {
	for _, line := range []uint16{1, 0x0f02, math.MaxUint16} {
		f := s.add("container/debug/line-"+strconv.Itoa(int(line)), nil, "show LDCONST(1, prefixes=1)")
		f.IsDebug = 1
		setLines(f, func() uint16 { return line })
	}
}

// everyTable uses a new entry of each table.
const everyTable = `
    push STVAR("g", 2)
    show LDVAR("g"), fn(name="f", 0), LDPROP("m", NEW(class(name="C", members=["m"]))), class(name="D")`

func (s *suite) largeTables() {
	fill := func(n int) func(*blaze.File) {
		return func(f *blaze.File) { f.Constants = slices.Repeat([]blaze.Constant{stringConstant("")}, n) }
	}
	for _, n := range []int{250, 1 << 15, math.MaxUint16 - 11} {
		s.add("container/constants/count-"+strconv.Itoa(n), fill(n), everyTable)
	}
	if s.scope.Dialect == formats.Spec {
		f := s.add("container/constants/count-65537", nil, "show LDCONST(constant(65536)), 2")
		f.Constants = append(f.Constants, make([]blaze.Constant, 1<<16-len(f.Constants))...)
		addConstant(f, stringConstant("last"))
	}
	s.add("container/variables/count-300", func(f *blaze.File) {
		for _, name := range series("v", 300).Items {
			f.Variables = append(f.Variables, blaze.Variable{NameRef: addConstant(f, stringConstant(name.Text)) + 1})
		}
	}, `push STVAR("v299", 2) | show LDVAR("v299"), LDVAR("v43")`)
	for _, n := range []int{300, 1<<15 + 1} {
		s.add("container/functions/count-"+strconv.Itoa(n), func(f *blaze.File) {
			addConstant(f, blaze.Constant{})
			f.Functions = slices.Repeat([]blaze.Function{{Records: []blaze.Record{{Op: blaze.LdConst}, {Op: blaze.Ret}}}}, n)
		}, everyTable)
		s.add("container/classes/count-"+strconv.Itoa(n), func(f *blaze.File) {
			f.Classes = make([]blaze.Class, n)
		}, everyTable)
	}
	for _, n := range []int{256, 1 << 15, math.MaxUint16} {
		main := mainOf(s.add("container/functions/records-"+strconv.Itoa(n), nil, ""))
		main.Records = append(slices.Repeat([]blaze.Record{{Op: blaze.Pop}}, n-len(main.Records)), main.Records...)
	}
	s.add("container/classes/members-255", nil, `
        set l0, NEW(class(name="C", members=$0, fn(STVAR("m254", 2), 0)))
        show LDPROP("m254", l0), LDPROP("m126", l0)`, series("m", math.MaxUint8))

	// The first and last constants and functions are all that a class refers to.
	f := s.add("container/classes/bounds", func(f *blaze.File) { addConstant(f, stringConstant("first")) }, "")
	last := spareRef(f)
	f.Classes = []blaze.Class{
		{NameRef: last, Members: []uint16{0, last - 1}, ConstructorRef: 1}, {NameRef: 1, Members: []uint16{0}},
	}
}

// series returns a list of n names.
func series(prefix string, n int) listing.Operand {
	names := make([]listing.Operand, n)
	for i := range names {
		names[i] = listing.String(prefix + strconv.Itoa(i))
	}
	return listing.Group("", names...)
}
