package letin

import "strings"

const (
	// never is a lazy function that fails if it is run.
	never = `; never/0 lazy { ret idiv(1, 0) }`
	// tracing is a handler that prints every frame of its trace.
	tracing = `; handler/4 { lettuple stacktrace(a3); in; push rload(lv1); arg rload(lv0); arg iload(0); pass &frames; finish }
		frames/3 { begin; push rralen(a0); push ilt(a1, pp); jc pp, 1; ret rload(pp); lettuple(lv4) rranth(a0, a1); in
			print iload(lv0); print iload(lv1); print iload(lv3); print rtlen(lv2); print rtnth(lv2, 0)
			push rtnth(lv2, 0); jc pp, 1; jump next; prints rtnth(lv2, 1); next:; arg rload(a0); arg iadd(a1, 1); arg rload(pp); retry }`
)

// each repeats a text, with each of the words in place of the percent signs.
func each(text, words string) string {
	var all []string
	for word := range strings.SplitSeq(words, "|") {
		all = append(all, strings.ReplaceAll(text, "%", word))
	}
	return strings.Join(all, "; ")
}

// fixedScenes are for probes alone: they are long, or print indexes that a transform
// changes, or rely on the strategy that the file gives a function.
var fixedScenes = []scene{
	{"atoi", "boundary", each(`arg rload("%"); push incall(#atoi); print iload(pp)`,
		`|0|-0|+7|-|+-1|- 1|\t\n\v\f\r 12|\x0012|1 2|12x|x12|1/|9:|010|0x10|1.9|1e3|4294967296|9223372036854775807|9223372036854775808|`+
			`-9223372036854775808|-9223372036854775809|99999999999999999999999`)},
	{"atof", "boundary", each(`arg rload("%"); push fncall(#atof); printf fload(pp)`,
		`|0|-0|+1.5|-|.|.5|5.|1.2.3|\t\n\v\f\r 2.5|1e|1e+|1e3|1E3|1e-3|1e+3x|e3|inf|nan|1e308|1_0|09/|x1`)},
	{"itoa", "boundary", each(`print iload(%)`, `0|-1|9|10|2147483648|-4294967296|9223372036854775807|-9223372036854775808`)},
	{"ftoa", "boundary", each(`printf fload(%)`,
		`0.0|-0.0|1.0|0.1|100000.0|999999.0|999999.5|1000000.0|1234567.0|0.0001|0.00001234|1.5e300|-2.5e-300|5e-324|1.0000051|+Inf|-Inf`)},
	{"put_char", "boundary", each(`arg iload(%); arg rload(pp); resume rncall(#put_char)`, `65|0|128|255|321|-191|4294967361`)},
	{"put_string", "boundary", each(`arg rload("%"); arg rload(pp); resume rncall(#put_string)`, `|a|a\x00b|\xff\x80|%s\n`)},
	{"get_char", "boundary", `catch { arg rload(pp); arg iload(1); let rncall(#get_char) }`},

	{"jump", "far", `jump over; ` + strings.Repeat(`in; `, 1<<15) + `print iload(1); over:; print iload(2)`},
	{"jc", "far", `jc 1, over; ` + strings.Repeat(`in; `, 1<<16) + `print iload(1); over:; print iload(2)`},
	{"lettuple", "many", each(`lettuple(lv257) rutfilli(257, %)`, `1|2|3`) + `; in; print iload(lv256); print iload(lv257); print iload(lv770)`},
	{"arg", "many", `arg iload(1); ` + strings.Repeat(`arg iload(2); `, 255) + `arg iload(3); push icall(&f); print iload(pp); f/257 { ret isub(a256, a0) }`},
	{"push", "many", `push iload(1); push iload(15000); again:; push isub(ev0, 1); jc ev0, again; arg iload(ev256); pop 15001; arg iload(pp); push icall(&f)
		print iload(pp); f/2 { ret isub(a0, a1) }`},
	{"retry", "constant-stack", `arg iload(20000); push icall(&f); print iload(pp); f/1 { jc a0, 1; ret iload(7); let iload(1); let iload(1); push iload(1); arg isub(a0, 1); retry }`},
	{"icall", "deep", `arg iload(1900); push icall(&f); print iload(pp); f/1 { jc a0, 1; ret iload(7); lettuple(lv11) rutfilli(11, 0); arg isub(a0, 1); ret icall(&f) }`},
	{"try", "stack-overflow", `catch { let icall(&f) }; print iload(1); f/0 { lettuple(lv20) rutfilli(20, 0); ret icall(&f) }`},
	{"ruiafill8", "large", `push ruiafill8(65537, 1); arg iload(2); push ruiasnth8(pp, 65536); lettuple ruianth8(pp, 0); in
		lettuple ruianth8(lv1, 65536); in; lettuple ruialen8(lv3); in; print iload(lv0); print iload(lv2); print iload(lv4)`},
	{"rutfillr", "one-unique", `push ruiafill8(1, 7); push rutfillr(1, pp); lettuple rutnth(pp, 0); in; lettuple ruianth8(lv0, 0); in; print iload(lv2)`},
	{"rutype", "io", `arg rload(pp); lettuple rcall(&f); in; push rload(lv1); print iload(lv0); f/1 { ret rutype(a0) }`},
	{"req", "copies", `print req("a", "a"); push riacat8(g0, ""); print req(pp, g0); print req(g0, g0); push rload(g0); print req(pp, g0)`},
	{"rne", "copies", `print rne("a", "a"); push riacat8(g0, ""); print rne(pp, g0); print rne(g0, g0); push rload(g0); print rne(pp, g0)`},

	{"stacktrace", "frames", trying + tracing + `; body/2 public { in; ret icall(&f) }; f/0 { in; in; ret icall(&g) }; g/0 public { throw "" }`},
	{"stacktrace", "native", trying + tracing + `; body/2 { in; ret rncall(#ftoa) }`},
	{"stacktrace", "rethrown", trying + tracing + `; body/2 { arg iload(0); arg iload(0); arg rload(a1); ret try(&inner, &again) }
		inner/2 { in; throw "" }; again/4 { in; in; rethrow a3 }`},
	{"stacktrace", "forced", trying + tracing + never + `; body/2 { push icall(&never); in; ret ineg(pp) }`},

	{"iload", "unforced", `let icall(&never); in; let iload(lv0); push iload(lv0); arg iload(pp); let icall(&f); print iload(1); f/1 { ret iload(a0) }` + never},
	{"fload", "unforced", `push fcall(&never); let fload(pp); print iload(1)` + never},
	{"rload", "unforced", `push rcall(&never); let rload(pp); print iload(1)` + never},
	{"iforce", "forces", `catch { push icall(&never); print iload(ev1) }; catch { push icall(&never); let iforce(pp) }` + never},
	{"fforce", "forces", `catch { push fcall(&never); let fforce(pp) }; catch { push icall(&never); let fforce(pp) }` + never},
	{"rforce", "forces", `catch { push rcall(&never); let rforce(pp) }; push rcall(&f); let rforce(pp); f/0 lazy { arg icall(&never); ret rtuple() }` + never},
	{"rtuple", "unforced", `arg icall(&never); let rtuple(); in; let rtnth(lv0, 0); push rtcat(lv0, lv0); print rtlen(pp)` + never},
	{"rutsnth", "unforced", `push rutfilli(1, 0); arg icall(&never); push rutsnth(pp, 0); lettuple rutnth(pp, 0); print iload(1)` + never},
	{"retry", "unforced", `arg iload(1); arg iload(0); push icall(&f); print iload(pp); f/2 { jc a0, 1; ret iload(7); arg iload(0); arg icall(&never); retry }` + never},
	{"rcall", "forced-once", `arg rload(pp); let rcall(&f); in; arg rload(lv0); arg rload(lv0); ret rcall(&g); f/1 lazy { begin; print iload(1); ret rload("") }
		g/2 { let rforce(a0); let rforce(a1); throw "" }`},
	{"rcall", "forced-twice", `catch { let rcall(&f); in; let rforce(lv0); let rforce(lv0) }; catch { let rcall(&f); in; let rload(lv0); in; let rforce(lv1); let rforce(lv0) }
		f/0 lazy { ret ruiafill8(1, 0) }`},
	{"rtuple", "unique-thunk", `catch { arg rcall(&f); push rtuple(); push rtnth(pp, 0); let rforce(pp) }; f/0 lazy { ret ruiafill8(1, 0) }`},
	{"icall", "needs-a-cache", `arg iload(80); push icall(&f); print iload(pp)
		f/1 memo { push igt(a0, 1); jc pp, 1; ret iload(a0); arg isub(a0, 1); let icall(&f); arg isub(a0, 2); let icall(&f); in; ret iadd(lv0, lv1) }`},
	{"icall", "memo-forces", `catch { arg icall(&never); let icall(&f) }; catch { let icall(&g) }; f/1 memo { ret iload(0) }; g/0 memo { ret icall(&never) }` + never},
	{"fcall", "memoized-zeros", each(`arg fload(%); push fcall(&f); printf fload(pp)`, `0.0|-0.0`) + `; f/1 memo { ret fdiv(1.0, a0) }`},
	{"try", "lazy-functions", trying + `; body/2 lazy { begin; print iload(a0); throw "" }; handler/4 lazy { begin; print iload(a0); finish }`},
	{"try", "lazy-result", trying + reporting + `; body/2 { ret rcall(&never) }` + never},
}

// fixedMishaps are for probes alone, and are not caught.
var fixedMishaps = []scene{
	{"icall", "stack-overflow/calls", `let icall(&f); f/0 { lettuple(lv20) rutfilli(20, 0); ret icall(&f) }`},
	{"let", "stack-overflow/locals", `let iload(1); jump -2`},
	{"arg", "stack-overflow/pending", `arg iload(1); jump -2`},
	{"lettuple", "stack-overflow/tuples", `lettuple(lv200) rutfilli(200, 1); jump -2`},
	{"push", "stack-overflow/expressions", `push iload(1); jump -2`},
	{"rethrow", "incorrect-object/rethrow", `rethrow ""`},
	{"ret", "entry-result/int", `ret iload(0)`},
	{"ret", "entry-result/io", `ret rload(pp)`},
	{"ret", "entry-result/no-io", `ret rutfilli(2, 0)`},
	{"ret", "entry-result/float", `push rutfillf(2, 0.0); arg rload(ev1); ret rutsnth(pp, 1)`},
	{"ret", "entry-result/triple", `push rutfilli(3, 0); arg rload(ev1); ret rutsnth(pp, 1)`},
	{"ret", "divide-by-zero/in-the-result", `push rutfilli(2, 0); arg icall(&never); push rutsnth(pp, 0); arg rload(ev1); ret rutsnth(pp, 1)` + never},
}

// pureScenes are whole entries of one argument.
var pureScenes = []scene{
	{"ret", "result/int", `ret iload(-9223372036854775808)`},
	{"ret", "result/float", `ret fload(-1234567.0)`},
	{"ret", "result/arguments", `ret rload(a0)`},
	{"ret", "result/string", `ret rload("\x00\x06\a\b\t\n\v\f\r\x0e\x1f \"\\~\x7f\x80\xff")`},
	{"ret", "result/unique-string", `ret ruiafill8(2, 65)`},
	{"ret", "result/tuples", `arg iload(1); let rtuple(); in; arg rtuple(); arg rload(lv0); arg fload(0.5); arg rload("a"); ret rtuple()`},
	{"ret", "result/arrays", each(`arg %()`, `riarray8|riarray16|riarray32|riarray64|rsfarray|rdfarray|rrarray`) + `; ret rtuple()`},
	{"ret", "result/nil", `arg rcall(&f); ret rtuple(); f/0 { ret iload(1) }`},
	{"ret", "result/cancelled", `push ruiafill8(1, 0); push rutfillr(1, pp); ret rutnth(pp, 0)`},
	{"ret", "result/thunks", `arg icall(&i); push rtuple(); arg rload(pp); push rrarray(); arg rload(pp); arg icall(&i); ret rtuple(); i/0 lazy { ret iload(7) }`},
}
