package letin

const (
	// failing and succeeding are bodies of a try, and reporting is a handler.
	failing    = `; body/2 { begin; print iload(a0); let idiv(1, 0); finish }`
	succeeding = `; body/2 { begin; print iload(a0); finish }`
	reporting  = `; handler/4 { begin; print iload(a0); print iload(a2); finish }`
	trying     = `arg iload($i); arg iload($i); arg rload(pp); resume try(&body, &handler)`
)

var tryScenes = []scene{
	{"try", "boundary", trying + failing + reporting},
	{"try", "no-error", trying + succeeding + reporting},
	{"try", "no-data", trying + failing + `; handler/4 { begin; print rtype(a1); finish }`},
	{"try", "own-pair", trying + reporting + `; body/2 { push rutfilli(2, a0); arg rload(a1); ret rutsnth(pp, 1) }`},
	{"try", "keeps-the-frame", `let iload($i); push iload($i); in; arg iload(1); arg iload(2); arg rload(ev1); resume try(&body, &handler)
		print iload(lv0); print iload(ev1)` + reporting + `; body/2 { let iload(1); push iload(2); arg iload(3); ret rcall(&deep) }
		deep/1 { push iload(4); let iload(5); throw $s }`},
	{"try", "modes", `let rload(pp); in; push iload(&body); push iload(&handler); arg iload($i); arg iload($i); arg rload(lv0); resume try(pp, pp)
		arg iload($i); arg iload($i); arg rload(pp); resume try(=&body, =&handler)` + failing + reporting},
	{"try", "nested", `catch { catch { let imod(1, 0) }; print iload($i); throw $s }`},
	{"try", "error-in-handler", `catch { ` + trying + ` }` + failing + `; handler/4 { begin; print iload(a0); throw $s }`},
	{"try", "after-success", `catch { catch { print iload($i) }; throw $s }`},
	{"try", "unique-arguments", `arg ruiafill8(1, $i); arg ruiafill8(1, $i); arg rload(pp); resume try(&body, &handler)
		body/2 { begin; lettuple ruianth8(a0, 0); in; print iload(lv0); throw "" }
		handler/4 { begin; lettuple ruianth8(a2, 0); in; print iload(lv0); finish }`},
	{"throw", "boundary", trying + `; body/2 { throw $s }; handler/4 { begin; print iload(a0); prints rload(a1); finish }`},
	{"throw", "unique", trying + `; body/2 { push ruiafill32(1, a0); throw pp }; handler/4 { begin; lettuple ruianth32(a1, 0); in; print iload(lv0); finish }`},
	{"rethrow", "boundary", trying + `; body/2 { arg iload(0); arg iload(0); arg rload(a1); ret try(&inner, &again) }; inner/2 { throw $s }
		again/4 { begin; print iload($i); rethrow pp }; handler/4 { begin; print iload(a0); prints rload(a1); finish }`},
	{"rethrow", "from-a-callee", `catch { ` + trying + ` }` + failing + `; handler/4 { arg rload(a3); ret rcall(&again) }; again/1 { rethrow a0 }`},
	{"rethrow", "after-a-try", `catch { ` + trying + ` }` + failing + `; handler/4 { begin; catch { throw $s }; rethrow pp }`},
	{"rethrow", "no-error-data", trying + `; body/2 { rethrow a1 }; handler/4 { begin; print iload(a0); print rtype(a1); finish }`},
	{"stacktrace", "boundary", `lettuple stacktrace(pp); in; push rload(lv1); print rralen(lv0)`},
	{"stacktrace", "after-a-handler", `catch { throw $s }; lettuple stacktrace(pp); in; push rload(lv3); print rralen(lv2)`},
	{"stacktrace", "length", trying + `; body/2 { arg iload($n); ret icall(&down) }; down/1 { jc a0, 1; throw ""; arg isub(a0, 1); ret icall(&down) }
		handler/4 { lettuple stacktrace(a3); in; push rload(lv1); print rralen(lv0); finish }`},
}

// These scenes print the same under every strategy.
var strategyScenes = []scene{
	{"icall", "lazy", `arg iload($i); let icall(&f); in; print iadd(lv0, lv0); print iload(lv0); f/1 lazy { ret imul(a0, $i) }`},
	{"icall", "lazy-chain", `arg iload($n); push icall(&f); print ineg(pp); f/1 lazy { jc a0, 1; ret iload($i); arg isub(a0, 1); ret icall(&f) }`},
	{"icall", "memoized", `arg iload($n); push icall(&f); print iload(pp); arg iload(6); push icall(&f); print iload(pp)
		f/1 memo { push igt(a0, 1); jc pp, 1; ret iadd(a0, $i); arg isub(a0, 1); let icall(&f); arg isub(a0, 2); let icall(&f); in; ret iadd(lv0, lv1) }`},
	{"icall", "memoized-apart", `arg iload(1); push icall(&f); print iload(pp); arg iload(1); push icall(&g); print iload(pp)
		arg iload(4294967297); push icall(&f); print iload(pp); arg iload(1); push fcall(&f); printf fload(pp); arg iload(1); push icall(&f); print iload(pp)
		f/1 memo { ret iadd(a0, $i) }; g/1 memo { ret isub(a0, $i) }`},
	{"icall", "memoized-objects", `arg rload("ab"); push icall(&f); print iload(pp); arg rload("ac"); push icall(&f); print iload(pp)
		arg rload("ab"); push icall(&f); print iload(pp); f/1 memo { ret rianth8(a0, 1) }`},
	{"icall", "memoized-tuples", `arg iload(1); arg rload("a"); push rtuple(); arg rload(pp); push icall(&f); print iload(pp)
		arg iload(1); arg rload("b"); push rtuple(); arg rload(pp); push icall(&f); print iload(pp); f/1 memo { push rtnth(a0, 1); ret rianth8(pp, 0) }`},
	{"icall", "memoized-types", `arg riarray8(); push icall(&f); print iload(pp); arg riarray16(); push icall(&f); print iload(pp); f/1 memo { ret rtype(a0) }`},
	{"icall", "lazy-and-memoized", `arg icall(&i); let icall(&f); arg icall(&i); let icall(&f); in; print iload(lv1); print iload(lv0)
		i/0 lazy { ret iload($i) }; f/1 lazy memo { ret iadd(a0, 1) }`},
	{"fcall", "lazy", `arg fload($f); let fcall(&f); in; printf fneg(lv0); printf fload(lv0); f/1 lazy { ret fneg(a0) }`},
	{"fcall", "lazy-other-kind", `push fcall(&f); printf fneg(pp); f/0 lazy { ret iload($i) }`},
	{"fcall", "memoized", `arg fload(0.5); push fcall(&f); printf fload(pp); arg fload($f); push fcall(&f); printf fload(pp); f/1 memo { ret fneg(a0) }`},
	{"rcall", "lazy", `arg rload($s); let rcall(&f); in; print rialen8(lv0); prints rload(lv0); f/1 lazy { ret riacat8(a0, a0) }`},
	{"rcall", "lazy-unique", `push rcall(&f); lettuple ruianth64(pp, 0); in; print iload(lv0); f/0 lazy { ret ruiafill64(1, $i) }`},
	{"rcall", "memoized-unique", `push rcall(&f); arg iload($i); let ruiasnth64(pp, 0); push rcall(&f); lettuple ruianth64(pp, 0); in; print iload(lv1)
		f/0 memo { ret ruiafill64(1, $i) }`},
	{"rcall", "memoized-io", `pass &f; pass &f; f/1 memo { begin; print iload($i); ret rload(pp) }`},
	{"lettuple", "lazy", `lettuple rcall(&f); in; print iload(lv0); print iload(lv1); f/0 lazy { arg icall(&i); arg iload($i); ret rtuple() }; i/0 lazy { ret iload($i) }`},
	{"jc", "lazy", `push icall(&f); jc pp, over; print iload(1); over:; print iload(2); f/0 lazy { ret iand($i, 1) }`},
	{"throw", "lazy", trying + `; body/2 { push rcall(&f); throw pp }; f/0 lazy { ret rload($s) }; handler/4 { begin; prints rload(a1); finish }`},
}

// mishaps are scenes that end in an error. Each name starts with the error's cause.
var mishaps = []scene{
	{"let", "no-local-variable", `let iload(1); in; let iload(lv1)`},
	{"in", "no-local-variable/hidden", `let iload(1); let iload(lv0)`},
	{"in", "no-local-variable/hidden-tuple", `lettuple rutfilli(2, 1); let iload(lv0)`},
	{"ret", "no-local-variable/of-the-caller", `let iload(1); in; let icall(&f); f/0 { ret iload(lv0) }`},
	{"retry", "no-local-variable/after-retry", `arg iload(1); let icall(&f); f/1 { jc a0, 1; ret iload(lv0); let iload(5); in; arg iload(0); retry }`},
	{"retry", "empty-stack/after-retry", `arg iload(1); let icall(&f); f/1 { jc a0, 1; ret iload(pp); push iload(5); arg iload(0); retry }`},
	{"retry", "argument-count/retry-fewer", `arg iload(1); let icall(&f); f/1 { retry }`},
	{"retry", "argument-count/retry-more", `arg iload(1); let icall(&f); f/1 { jc a0, 1; ret iload(0); arg iload(0); arg iload(0); retry }`},
	{"push", "empty-stack/operand", `push iload(1); let icall(&f); f/0 { ret iload(pp) }`},
	{"push", "empty-stack/second-operand", `push iload(1); let icall(&f); f/0 { push iload(1); ret iadd(pp, pp) }`},
	{"push", "no-expression-value", `push iload(1); let icall(&f); f/0 { push iload(1); ret iload(ev1) }`},
	{"push", "no-expression-value/after-pop", `push iload(1); let icall(&f); f/0 { push iload(1); ret iadd(ev0, pp) }`},
	{"pop", "empty-stack/pop", `push iload(1); let icall(&f); f/0 { push iload(1); pop 2; ret iload(0) }`},
	{"pop", "empty-stack/pop-unsigned", `pop -1`},
	{"let", "unique-used-again/local", `let ruiafill8(1, 0); in; let rload(lv0); let rload(lv0)`},
	{"arg", "unique-used-again/argument", `let rload(a1)`},
	{"push", "unique-used-again/expression", `push ruiafill8(1, 0); let rtype(ev0); let rtype(pp)`},
	{"let", "unique-used-again/both-operands", `let ruiafill8(1, 0); in; let riacat8(lv0, lv0)`},
	{"let", "incorrect-value/cancelled", `let ruiafill8(1, 0); in; let rload(lv0); let iload(lv0)`},
	{"lettuple", "unique-used-again/moved-element", `push ruiafill8(1, 0); push rutfillr(1, pp); lettuple rutnth(pp, 0); in; lettuple rutnth(lv1, 0); in; let rload(lv2)`},
	{"lettuple", "incorrect-value/lettuple", `lettuple iload(1)`},
	{"lettuple", "incorrect-object/lettuple-array", `arg rload(""); arg rload(""); lettuple rrarray()`},
	{"lettuple", "incorrect-object/lettuple-longer", `lettuple rutfilli(3, 0)`},
	{"lettuple", "incorrect-object/lettuple-shorter", `lettuple(lv3) rutfilli(2, 0)`},
	{"jc", "incorrect-value/jc", `jc =1.5, 0`},
	{"throw", "user-exception", `throw $s`},
	{"throw", "incorrect-value/throw", `throw =1`},
	{"rethrow", "no-error", `rethrow pp`},
	{"icall", "no-function/icall", `let icall(=-1)`},
	{"fcall", "no-function/fcall", `let fcall(=16777216)`},
	{"rcall", "no-function/rcall", `let rcall(=2147483648)`},
	{"icall", "incorrect-value/icall", `let icall(=1.5)`},
	{"icall", "argument-count/fewer", `let icall(&f); f/1 { ret iload(0) }`},
	{"fcall", "argument-count/more", `arg iload(1); let fcall(&f); f/0 { ret fload(0.0) }`},
	{"rcall", "argument-count/lazy", `let rcall(&f); f/1 lazy { ret rload("") }`},
	{"rcall", "incorrect-object/nil", `push rcall(&f); let rtlen(pp); f/0 { ret iload(0) }`},
	{"incall", "no-native/incall", `let incall(8)`},
	{"fncall", "no-native/fncall", `let fncall(-1)`},
	{"rncall", "no-native/rncall", `arg iload(1); let rncall(257)`},
	{"try", "argument-count/try-fewer", `arg iload(1); arg rload(pp); let try(&body, &handler)` + succeeding + reporting},
	{"try", "argument-count/try-more", `arg iload(1); arg iload(1); arg rload(pp); arg iload(1); let try(&body, &handler)` + succeeding + reporting},
	{"try", "incorrect-value/try", `arg iload(1); arg iload(1); arg iload(1); let try(&body, &handler)` + succeeding + reporting},
	{"try", "incorrect-object/try", `arg iload(1); arg iload(1); arg rload(""); let try(&body, &handler)` + succeeding + reporting},
	{"try", "incorrect-object/body-int", trying + reporting + `; body/2 { ret iload(0) }`},
	{"try", "incorrect-object/body-no-io", trying + reporting + `; body/2 { ret rutfilli(2, 0) }`},
	{"try", "incorrect-object/body-triple", trying + reporting + `; body/2 { push rutfilli(3, 0); arg rload(a1); ret rutsnth(pp, 1) }`},
	{"try", "incorrect-object/handler", trying + failing + `; handler/4 { ret rload(a3) }`},
	{"try", "argument-count/handler", trying + failing + `; handler/3 { ret rload(a2) }`},
	{"stacktrace", "incorrect-object/stacktrace", `let stacktrace("")`},
	{"atoi", "argument-count/atoi", `let incall(#atoi)`},
	{"atoi", "incorrect-value/atoi", `arg iload(1); let incall(#atoi)`},
	{"atoi", "incorrect-object/atoi", `arg ruiafill8(1, 49); let incall(#atoi)`},
	{"atof", "argument-count/atof", `arg rload("1"); arg rload("1"); let fncall(#atof)`},
	{"atof", "incorrect-value/atof", `arg fload(1.0); let fncall(#atof)`},
	{"atof", "incorrect-object/atof", `arg riarray16(); let fncall(#atof)`},
	{"itoa", "argument-count/itoa", `arg iload(1); arg iload(1); let rncall(#itoa)`},
	{"itoa", "incorrect-value/itoa", `arg fload(1.0); let rncall(#itoa)`},
	{"ftoa", "argument-count/ftoa", `let rncall(#ftoa)`},
	{"ftoa", "incorrect-value/ftoa", `arg iload(1); let rncall(#ftoa)`},
	{"get_char", "argument-count/get_char", `let rncall(#get_char)`},
	{"get_char", "incorrect-value/get_char", `arg iload(1); let rncall(#get_char)`},
	{"get_char", "incorrect-object/get_char", `arg rload(""); let rncall(#get_char)`},
	{"get_line", "argument-count/get_line", `let rncall(#get_line)`},
	{"get_line", "incorrect-value/get_line", `arg iload(1); let rncall(#get_line)`},
	{"get_line", "incorrect-object/get_line", `arg rload(""); let rncall(#get_line)`},
	{"put_char", "argument-count/put_char", `arg iload(65); let rncall(#put_char)`},
	{"put_char", "incorrect-value/put_char", `arg fload(65.0); arg rload(pp); let rncall(#put_char)`},
	{"put_char", "incorrect-object/put_char", `arg iload(65); arg rload(""); let rncall(#put_char)`},
	{"put_string", "argument-count/put_string", `arg rload("a"); let rncall(#put_string)`},
	{"put_string", "incorrect-value/put_string", `arg rload("a"); arg iload(1); let rncall(#put_string)`},
	{"put_string", "incorrect-object/put_string", `arg riarray16(); arg iload(1); let rncall(#put_string)`},
	{"put_string", "incorrect-object/put_string-io", `arg rload("a"); arg rload("a"); let rncall(#put_string)`},
}
