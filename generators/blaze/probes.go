package blaze

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats"
	"github.com/bytesmith-fuzz/bytesmith/formats/blaze"
	"github.com/bytesmith-fuzz/bytesmith/generators"
)

// sentinel lies under a probe's operands and is printed last.
var sentinel = number(777)

type suite struct {
	dialect formats.Dialect
	probes  []generators.Probe
}

func probes(scope *generators.Scope) []generators.Probe {
	s := suite{dialect: scope.Dialect}
	for _, add := range []func(){
		s.header, s.tables, s.entry,
		s.stack, s.arithmetic, s.logic, s.jumps, s.exceptions, s.traps,
		s.variables, s.functions, s.classes, s.events,
		s.containers, s.iterators, s.members, s.libraries,
	} {
		add()
	}
	return s.probes
}

// module returns a program that runs the code between pushing and printing the sentinel.
func module(f *blaze.File, initialiser listing, code ...listing) *blaze.File {
	return link(f, initialiser, *routine(0, sentinel, join(code...), showTop, zero))
}

func (s *suite) add(name string, id formats.OpID, f *blaze.File) *blaze.File {
	s.probes = append(s.probes, generators.Probe{Name: name, Op: id, Linked: generators.Linked{Main: f}})
	return f
}

func (s *suite) exec(op blaze.Op, what string, code ...listing) { s.native(op.ID(), what, code...) }

func (s *suite) native(id formats.OpID, what string, code ...listing) {
	s.add("exec/"+blaze.Format.Opcodes[id].Name+"/"+what, id, module(newFile(s.dialect), nil, code...))
}

// container adds a program to a file that prepare has given entries, and returns it for
// further changes.
func (s *suite) container(name string, prepare func(*blaze.File), code ...listing) *blaze.File {
	f := newFile(s.dialect)
	if prepare != nil {
		prepare(f)
	}
	return s.add("container/"+name, formats.NoOp, module(f, nil, code...))
}

// each joins the code for every item.
func each[T any](items []T, code func(T) listing) (l listing) {
	for _, item := range items {
		l = append(l, code(item)...)
	}
	return l
}

func numbers(values ...float64) []listing {
	l := make([]listing, len(values))
	for i, x := range values {
		l[i] = number(x)
	}
	return l
}

func texts(values ...string) []listing {
	l := make([]listing, len(values))
	for i, s := range values {
		l[i] = text(s)
	}
	return l
}

// codeOf returns the specimens that are not of the kinds.
func codeOf(list []specimen, except ...kind) (l []listing) {
	for _, s := range list {
		if !slices.Contains(except, s.kind) {
			l = append(l, s.code)
		}
	}
	return l
}

// onTypes adds two probes that run the code on each specimen that is not of the kinds.
func (s *suite) onTypes(id formats.OpID, code func(listing) listing, except ...kind) {
	s.native(id, "data-types", each(codeOf(dataSpecimens, except...), code))
	s.native(id, "object-types", each(codeOf(objectSpecimens, except...), code))
}

// tried prints the value of each piece of code, or what it throws.
func tried(code ...listing) listing {
	return each(code, func(l listing) listing { return show(attempt(l)) })
}

// series returns n names, or the numbers that end them.
func series(prefix string, n int) (names []string, values []listing) {
	for i := range n {
		names, values = append(names, prefix+strconv.Itoa(i)), append(values, number(float64(i)))
	}
	return names, values
}

func (s *suite) header() {
	s.container("plain", nil)
	s.container("name/empty", nil).Name = ""
	s.container("name/long", nil).Name = formats.Text(strings.Repeat("n", math.MaxUint16))
	s.container("name/unicode", nil).Name = "größe€"
	s.container("debug/no-lines", nil).IsDebug = 1
	for _, source := range []uint16{1, 0x0f02, math.MaxUint16} {
		f := s.container("debug/line-"+strconv.Itoa(int(source)), nil, show(prefixed(1, one)))
		if f.IsDebug = 1; f.HasLines() {
			editLines(f, func(l *line) { l.source = source })
		}
	}
}

func (s *suite) tables() {
	s.container("constants/numbers", nil, show(numbers(-1, math.Float64frombits(0x4001020304050607), math.Inf(-1), 5e-324)...))
	s.container("constants/nan-payload", nil, show(number(math.Float64frombits(0xfff0000000000001))))
	s.container("constants/empty-string", nil, show(text(""), one))
	s.container("constants/control-characters", nil, show(text("a\x00b\t\x7f"), one))
	s.container("constants/unicode", nil, show(texts(unicodePieces...)...), show(text("aßc€"), one))
	s.container("constants/byte-order-mark", nil, show(text("a\ufeff"), member(blaze.StringLength, text("\ufeffa"))))
	for _, n := range []int{256, 1 << 15, math.MaxUint16} {
		s.container("constants/string-"+strconv.Itoa(n), nil, show(text(strings.Repeat("x", n-1)+"y"), one))
	}
	s.container("constants/string-long-unicode", nil, show(text(strings.Repeat("€", 21845)), one))
	// The first name is declared through one constant, and used through its copy.
	f := s.container("constants/repeated", nil, setGlobal("g", two), show(named("h")))
	f.Constants[slices.Index(f.Constants, blaze.Constant(stringConstant("h")))].String = "g"

	everything := join(setGlobal("g", two), show(named("g"), naming(blaze.LdFunc, &function{name: "f", code: finish})),
		show(property(construct(classOf("C", []string{"m"})), "m"), classOf("D", nil)))
	for _, n := range []int{250, 1 << 15, math.MaxUint16 - 11} {
		s.container("constants/count-"+strconv.Itoa(n), func(f *blaze.File) {
			f.Constants = slices.Repeat([]blaze.Constant{{Type: blaze.String}}, n)
		}, everything)
	}
	if s.dialect == formats.Spec {
		f := s.container("constants/count-65537", nil, show(two))
		f.Constants = append(f.Constants, make([]blaze.Constant, 1<<16-len(f.Constants))...)
		insert(mainOf(f), 0, with(blaze.LdConst, addConstant(f, stringConstant("last"))))
		insert(mainOf(f), 1, parse(mainOf(f))[3:7])
	}

	s.container("variables/types", nil, setGlobal("a", one), naming(blaze.StVar, global{"b", blaze.Public}, two), show(named("a"), named("b")))
	f = s.container("variables/unused-external", nil)
	spareVariable(f).Type = blaze.External
	s.container("variables/unicode-name", nil, setGlobal("größe", one), setGlobal("grüße", two), show(named("größe"), named("grüße")))
	s.container("variables/count-300", func(f *blaze.File) {
		names, _ := series("v", 300)
		for _, name := range names {
			f.Variables = append(f.Variables, blaze.Variable{NameRef: uint16(addConstant(f, stringConstant(name)) + 1)})
		}
	}, setNamed("v299", two), show(named("v299"), named("v43")))

	for _, n := range []int{300, 1<<15 + 1} {
		filler := blaze.Function{Records: []blaze.Record{{Op: blaze.Ret}}}
		s.container("functions/count-"+strconv.Itoa(n), func(f *blaze.File) { f.Functions = slices.Repeat([]blaze.Function{filler}, n) }, everything)
		s.container("classes/count-"+strconv.Itoa(n), func(f *blaze.File) { f.Classes = make([]blaze.Class, n) }, everything)
	}
	for _, n := range []int{256, 1 << 15, math.MaxUint16} {
		main := mainOf(s.container("functions/records-"+strconv.Itoa(n), nil))
		insert(main, 0, slices.Repeat(with(blaze.Pop, 0), n-len(main.Records)))
	}
	mainOf(s.container("functions/varargs", nil)).Varargs = 1
	s.container("functions/ends-with-throw", nil, tried(call(naming(blaze.LdFunc, &function{code: apply(blaze.Throw, one)}))))
	s.container("functions/ends-with-jump", nil, show(call(naming(blaze.LdFunc, &function{code: with(blaze.JmpB, -2, over(blaze.Jmp, finish))}))))
	s.container("functions/unreached-intdiv", nil, discard(closure(0, apply(blaze.IntDiv, one, one))))

	members, _ := series("m", math.MaxUint8)
	s.container("classes/members-255", nil, setLocal(0, construct(classOf("C", members, setNamed("m254", two)))),
		show(property(local(0), "m254"), property(local(0), "m126")))
	spareClass(s.container("classes/unused", nil))
	// The first and last constants and functions are all that a class refers to.
	f = s.container("classes/bounds", func(f *blaze.File) { addConstant(f, stringConstant("first")) })
	last := spareRef(f)
	f.Classes = []blaze.Class{{NameRef: last, Members: []uint16{0, last - 1}, ConstructorRef: 1}, {NameRef: 1, Members: []uint16{0}}}
}

// entry probes how a run starts.
func (s *suite) entry() {
	other := func(name string) listing {
		return discard(naming(blaze.LdFunc, &function{name: name, code: join(show(two), finish)}))
	}
	start := func(name string, initialiser listing, code ...listing) {
		s.add("container/"+name, formats.NoOp, module(newFile(s.dialect), initialiser, code...))
	}
	start("main/first-of-two", nil, other(mainName))
	start("main/after-like-names", join(other("Main"), other("main2"), other("mai")))
	start("main/not-a-variable", setGlobal(mainName, closure(0, show(two), zero)))
	start("initialiser/variables", join(setLocal(0, two), setGlobal("g", local(0))), show(named("g")))
	start("initialiser/closure", join(setLocal(0, two), setGlobal("f", closure(0, local(1<<8)))), show(call(named("f"))))
	start("initialiser/no-externals", setGlobal("g", attempt(external("console"))), show(named("g")))
	start("initialiser/leftovers", join(one, two))
	mainOf(s.container("main/arguments", nil, show(argument(0), argument(2)))).NumArgs = 3
}
