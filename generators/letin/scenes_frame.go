package letin

// The first scene of a row is its plainest. It must not need a feature.
var frameScenes = []scene{
	{"let", "boundary", `let iload($i); let fload($f); let rload($s); in; print iload(lv0); printf fload(lv1); prints rload(lv2)`},
	{"let", "drops-pending", `arg iload(1); let iload($i); in; print iload(lv0)`},
	{"let", "on-one-path", `push iand($i, 1); jc pp, 1; let iload($i); let iload($i); in; print iload(lv0)`},
	{"in", "boundary", `in; let iload($i); in; in; let iload(lv0); let iload($i); in; print iload(lv1); print iload(lv2)`},
	{"in", "keeps-pending", `let iload($i); arg iload($i); in; arg iload(lv0); push icall(&f); print iload(pp); f/2 { ret isub(a0, a1) }`},
	{"ret", "boundary", `print icall(&f); print icall(&f); f/0 { let iload(1); push iload(2); arg iload(3); ret iload($i) }`},
	{"ret", "in-the-middle", `print icall(&f); f/0 { ret iload($i); ret iload(1) }`},
	{"arg", "boundary", `arg iload($i); arg fload($f); arg rload($s); pass &f
		f/4 { begin; print iload(a0); printf fload(a1); prints rload(a2); ret rload(pp) }`},
	{"arg", "hides-pending", `arg iload($i); arg icall(&none); push icall(&f); print iload(pp); none/0 { ret iload($i) }; f/2 { ret isub(a0, a1) }`},
	{"arg", "empty-tuple", `arg iload($i); arg rtuple(); let rtuple(); in; print rtlen(lv0); push rtnth(lv0, 1); print rtlen(pp)`},
	{"push", "boundary", `push iload($i); push fload($f); push rload($s); let rload(pp); let fload(pp); let iload(pp); in
		prints rload(lv0); printf fload(lv1); print iload(lv2)`},
	{"push", "drops-pending", `arg iload(1); push iload($i); print iload(pp)`},
	{"push", "own-stack", `push iload($i); push icall(&f); print isub(pp, pp); f/0 { push iload(1); push iload($i); ret iload(ev0) }`},
	{"pop", "boundary", `push iload($i); push iload(1); push iload(2); pop 0; pop 2; print iload(pp)`},
	{"pop", "everything", `print icall(&f); f/0 { push iload(1); push iload(2); pop 2; pop 0; ret iload($i) }`},
	{"pop", "keeps-pending", `push iload($i); push iload(1); arg iload(ev1); pop 2; arg iload(2); push icall(&f); print iload(pp); f/2 { ret iload(a0) }`},
	{"lettuple", "boundary", `arg iload($i); arg fload($f); arg rload($s); lettuple(lv3) rtuple(); in; print iload(lv0); printf fload(lv1); prints rload(lv2)`},
	{"lettuple", "unique", `let iload(1); arg iload(2); lettuple rutfilli(2, $i); let iload($i); in; print iload(lv1); print iload(lv2); print iload(lv3)`},
	{"lettuple", "shared-twice", `arg iload($i); arg iload($i); let rtuple(); in; lettuple rload(lv0); lettuple rload(lv0); in; print iload(lv1); print iload(lv4)`},
	{"lettuple", "widest", `lettuple(lv257) rutfilli(257, $i); let iload($i); in; print iload(lv256); print iload(lv257)`},

	{"jump", "boundary", `jump 0; print iload(1); jump over; print iload(2); over:; print iload($i)`},
	{"jump", "backward", `jump ahead; back:; print iload($i); jump out; ahead:; print iload($i); jump back; out:`},
	{"jump", "to-both-ends", `print icall(&f); f/0 { jump last; done:; ret iload($i); last:; jump done }`},
	{"jump", "keeps-pending", `arg iload($i); jump 0; jc 1, 0; jc 0, 0; push icall(&f); print iload(pp); f/1 { ret iload(a0) }`},
	{"jc", "boundary", `jc 0, p; print iload(1); p:; jc 1, q; print iload(2); q:; jc -1, r; print iload(3); r:
		jc 4294967296, s; print iload(4); s:; jc -9223372036854775808, t; print iload(5); t:; jc 256, u; print iload(6); u:`},
	{"jc", "branch", `push ilt($i, $i); jc pp, less; print iload($i); jump out; less:; print iload($i); out:`},
	{"jc", "modes", `let iload(0); in; jc lv0, p; print iload(1); p:; jc =$n, q; print iload(2); q:; push iload($n); jc ev0, 1; push iload(0); print iload(pp)`},
	{"jc", "backward", `push iload($n); again:; arg iload(ev0); arg rload(ev1); push rcall(&f); push isub(ev1, 1); jc ev0, again; pop 1
		f/2 { begin; print iload(a0); ret rload(pp) }`},
	{"jc", "backward-over-let", `push iload(3); again:; let imul(ev0, $i); push isub(pp, 1); jc ev0, again; pop 1; in; print iload(lv0); print iload(lv2)`},
	{"retry", "boundary", `arg iload($n); arg iload($i); push icall(&f); print iload(pp)
		f/2 { jc a0, 1; ret iload(a1); arg isub(a0, 1); arg iadd(a1, a0); retry }`},
	{"retry", "swaps", `arg iload($n); arg iload($i); arg iload($i); push icall(&f); print iload(pp)
		f/3 { jc a0, 1; ret iload(a1); arg isub(a0, 1); arg iload(a2); arg iload(a1); retry }`},
	{"retry", "clears-locals", `arg iload($n); push icall(&f); print iload(pp)
		f/1 { let iadd(a0, $i); in; jc a0, 1; ret iload(lv0); push iload(9); arg isub(a0, 1); retry }`},
}

var callScenes = []scene{
	{"icall", "boundary", `arg iload($i); arg iload($i); push icall(&f); print iload(pp); f/2 { ret iload(a1) }`},
	{"icall", "recursion", `arg iload($n); push icall(&f); print iload(pp)
		f/1 { jc a0, 1; ret iload($i); let imul(a0, $i); arg isub(a0, 1); let icall(&f); in; ret iadd(lv0, lv1) }`},
	{"icall", "mutual-recursion", `arg iload($n); push icall(&even); print iload(pp)
		even/1 { jc a0, 1; ret iload($i); arg isub(a0, 1); ret icall(&odd) }; odd/1 { jc a0, 1; ret iload($i); arg isub(a0, 1); ret icall(&even) }`},
	{"icall", "modes", `let iload(&f); in; print icall(lv0); print icall(=&g); push iload(&g); print icall(pp); push iload(&f); arg icall(ev0); pop 1; pass &show
		f/0 { ret iload($i) }; g/0 { ret iload($i) }; show/2 { begin; print iload(a0); ret rload(pp) }`},
	{"icall", "upper-bits", `push iload2(-5, &f); print icall(pp); f/0 { ret iload($i) }`},
	{"icall", "other-kind", `print icall(&f); print icall(&r); f/0 { ret fload($f) }; r/0 { ret rload($s) }`},
	{"fcall", "boundary", `arg fload($f); arg fload($f); push fcall(&f); printf fload(pp); f/2 { ret fload(a0) }`},
	{"fcall", "modes", `printf fcall(=&f); push iload(&f); printf fcall(pp); f/0 { ret fload($f) }`},
	{"fcall", "other-kind", `printf fcall(&i); printf fcall(&r); i/0 { ret iload($i) }; r/0 { ret rload($s) }`},
	{"rcall", "boundary", `arg rload($s); arg rload($s); push rcall(&f); prints rload(pp); f/2 { ret rload(a1) }`},
	{"rcall", "modes", `prints rcall(=&f); push iload(&f); prints rcall(pp); f/0 { ret rload($s) }`},
	{"rcall", "other-kind", `push rcall(&i); print rtype(pp); push rcall(&f); print rtype(pp); i/0 { ret iload($i) }; f/0 { ret fload($f) }`},
	{"rcall", "unique", `arg ruiafill64(2, $i); push rcall(&f); lettuple ruianth64(pp, 1); in; print iload(lv0); f/1 { arg iload($i); ret ruiasnth64(a0, 1) }`},
}

var nativeScenes = []scene{
	{"incall", "boundary", `arg rload("-12"); push incall(#atoi); print iload(pp)`},
	{"incall", "other-kind", `arg iload($i); push incall(#itoa); print iload(pp)`},
	{"incall", "upper-bits", `push iload2(1, #itoa); arg iload($i); push incall(pp); print iload(pp)`},
	{"fncall", "boundary", `arg rload("-2.5"); push fncall(#atof); printf fload(pp)`},
	{"fncall", "other-kind", `arg iload($i); push fncall(#itoa); printf fload(pp)`},
	{"rncall", "boundary", `arg iload($i); push rncall(=#itoa); prints rload(pp); push iload(#ftoa); arg fload($f); push rncall(pp); prints rload(pp)`},
	{"rncall", "other-kind", `arg rload("5"); push rncall(#atoi); print rtype(pp)`},
	{"atoi", "simple", `arg rload($d); push incall(#atoi); print iload(pp)`},
	{"atof", "simple", `arg rload($d); push fncall(#atof); printf fload(pp)`},
	{"itoa", "simple", `print iload($i)`},
	{"ftoa", "simple", `printf fload($f)`},
	{"put_char", "simple", `arg iload($i); arg rload(pp); resume rncall(#put_char)`},
	{"put_string", "simple", `arg rload($s); arg rload(pp); resume rncall(#put_string)`},
	{"get_line", "boundary", `arg rload(pp); lettuple rncall(#get_line); in; push rload(lv1); prints rload(lv0); print iload($i)`},
}
