package parrot

// A scenario is a probe of what no single instruction on fresh operands can show.
type scenario struct{ op, name, source string }

// Pieces of source that scenarios share.
const (
	newInt   = "new P1,.PerlInt; set P1,7; "
	newArray = "new P2,.PerlArray; set P2[0],10; set P2[1],11; "
	newFixed = "new P2,.Array; set P2,2; "
	newHash  = `new P3,.PerlHash; set P3{"a"},1; `
	// everyCode puts each byte in turn at the start of S0, for a match that fails to @no.
	everyCode = `top: set S0,""; pack S0,1,I1; set I0,0; `
	endOfCode = "; say I1; no: inc I1; lt I1,256,@top"
)

var scenarios = []scenario{
	{"end", "stops", "say 1; end; say 2"},
	{"print_i", "initial-registers", "say I0,I31,N0,N31,S0,S31"},
	{"print_nc", "rounding", "say 0.0000005,0.0000015,-0.0000001,0.9999995,123456789.125,9e59,-9e59"},
	{"print_p", "lowest-integer", "new P1,.PerlInt; set P1,MIN; say P1"},
	{"set_s_s", "shares", `set S0,"abc"; set S1,S0; clone S2,S0; chopn S1,1; concat S0,"x"; say S0,S1,S2; concat S2,"y"; say S0,S2`},
	{"set_s_sc", "copies", `set I0,2; top: set S0,"abc"; say S0; substr S0,0,1,"x"; concat S0,"d"; chopn S0,2; say S0; dec I0; if I0,@top`},
	{"set_s_nc", "large", "set S0,9e59; set S1,-9e59; say S0,S1"},
	{"concat_s_s", "null", `length I0,S0; set I1,S0; set N0,S0; say I0,I1,N0; if S0,@a; say "false"; a: set S1,"x"; concat S1,S0; concat S2,S0,S1; concat S3,S1; chopn S3,1; say S1,S2,S3`},
	{"concat_s_sc", "emptied", `set S0,"abc"; clone S1,S0; chopn S0,3; concat S0,"xy"; say S0,S1`},
	{"concat_s_s", "grows", `set S0,"ab"; top: concat S0,S0; inc I0; lt I0,9,@top; length I0,S0; say I0,S0`},
	{"ord_i_s", "substring", `substr S0,"abcdef",2,3; ord I0,S0; ord I1,S0,-1; say I0,I1`},
	{"substr_s_s_ic_ic", "copies", `set S0,"abcdef"; substr S1,S0,0,3; concat S1,"x"; say S0,S1; substr S0,1,1,"y"; say S0,S1`},
	{"substr_s_ic_ic_s", "itself", `set S0,"abcdefg"; substr S0,-2,0,S0; say S0; chopn S0,"abcdefgh",0; substr S0,2,5,S0; say S0`},
	{"substr_s_s_ic_ic_s", "itself", `set S0,"abcdefg"; substr S1,S0,-2,0,S0; say S0; chopn S0,"abcdefgh",0; substr S1,S0,2,5,S0; say S0,S1`},
	{"pack_s_ic_ic", "copies", `set S0,"a"; set S1,S0; pack S0,1,98; say S0,S1`},
	{"pack_s_ic_ic_ic", "shares", `concat S0,"ab","cd"; set S1,S0; pack S0,2,0x7978,2; say S0,S1`},
	{"pack_s_ic_ic_ic", "keeps-clone", `set S0,"abc"; clone S1,S0; pack S0,1,120,1; say S0,S1`},
	{"ne_n_n_ic", "nan", `set N0,NaN; set N1,1.0; eq N0,N0,@a; say "eq"; a: ne N0,N0,@b; say "ne"; b: lt N0,N1,@c; say "lt"; c: le N0,N1,@d; say "le"
		d: gt N1,N0,@e; say "gt"; e: ge N1,N0,@f; say "ge"; f: if N0,@g; say "if"; g: say "end"`},
	{"bsr_ic", "deep", "set I0,1000; bsr @down; say I1; end; down: unless I0,@up; dec I0; bsr @down; inc I1; up: ret"},
	{"jump_i", "stored-address", "set_addr I0,@there; save I0; restore I1; intsave I1; intrestore I2; pushi; cleari; popi; set I3,I2; jump I3; say 0; there: say 1"},
	{"save_s", "shares", `set S0,"abc"; save S0; savec S0; chopn S0,1; restore S1; restore S2; say S1,S2`},
	{"save_i", "deep", "top: save I0; inc I0; lt I0,600,@top; depth I1; lookback I2,300; lookback I3,-600; say I1,I2,I3; back: restore I1; add I4,I1; dec I0; if I0,@back; say I1,I4"},
	{"intsave_i", "deep", "top: intsave I0; inc I0; lt I0,600,@top; intdepth I1; say I1; back: intrestore I1; add I4,I1; dec I0; if I0,@back; say I1,I4"},
	{"rotate_up_ic", "shallow", `rotate_up 1; rotate_up -1; rotate_up 0; save 1; save "a"; rotate_up 2; restore I0; restore S0; depth I1; say I0,S0,I1`},
	{"pushi", "deep", "top: pushi; inc I31; lt I31,40,@top; back: popi; say I31; if I31,@back"},
	{"restoreall", "every-file", `set I0,1; set I31,2; set N0,1.5; set N31,2.5; set S0,"a"; set S31,"b"; new P0,.PerlInt; new P31,.PerlNum; saveall
		cleari; clearn; clears; clearp; say I0,I31,N0,N31,S0,S31; restoreall; say I0,I31,N0,N31,S0,S31,P0,P31`},
	{"getfile_s", "initial", "getline I0; getfile S0; getpackage S1; say I0,S0,S1"},
	{"new_p_ic", "initial", "new P1,.PerlUndef; new P2,.PerlInt; new P3,.PerlNum; new P4,.PerlString; say P1,P2,P3,P4; new P1,.Array; new P2,.PerlHash; set I0,P1; set I1,P2; say I0,I1"},
	{"set_p_p", "shares", newInt + "set P2,P1; clone P3,P1; inc P1; say P1,P2,P3"},
	{"lt_p_p_ic", "neighbours", `new P1,.PerlInt; new P2,.PerlInt; set P1,MAX; set P2,MAX; dec P1; lt P1,P2,@a; say "not less"; a: say "end"`},
	{"inc_p", "wraps", "new P1,.PerlInt; set P1,MAX; inc P1; set I0,P1; neg P1,P1; set I1,P1; dec P1; say I0,I1,P1"},
	{"set_p_ic", "resizes", newArray + "set P2,1; set I0,P2; set P2,3; set I1,P2; set S0,P2[0]; set S1,P2[1]; set P2,2.9; set N0,P2; set P2,0; set I2,P2; say I0,I1,S0,S1,N0,I2"},
	{"set_p_kic_ic", "in-place", newInt + newArray + `set P2[0],P1; set P2[0],8; say P1; set P2[0],"x"; say P1; set P4,P2[5]; set P4,1; set I0,P2; say I0`},
	{"set_p_kic_ic", "far", newArray + "set P2[70000],5; set I0,P2; set I1,P2[-1]; set I2,P2[4464]; say I0,I1,I2"},
	{"set_p_kc_i", "many-keys", "new P3,.PerlHash; top: set S0,I0; set P3{S0},I0; inc I0; lt I0,300,@top; set I1,P3; set I2,P3{\"0\"}; set I3,P3{\"299\"}; say I1,I2,I3"},
	{"set_i_p_kc", "three-levels", newArray + newHash + `new P4,.Array; set P4,1; set P2[1],P3; set P4[0],P2; set I0,P4{0,1,"a"}; set I1,P4{-1,0}; say I0,I1`},
	{"clone_p_p", "deep", newInt + newArray + newHash + `set P3{"p"},P1; set P2[3],P3; clone P4,P2; set P1,0; set P3{"a"},0; set P2[0],0
		set I0,P4[0]; set I1,P4{3,"a"}; set I2,P4{3,"p"}; set S0,P4[2]; say I0,I1,I2,S0`},
	{"set_i_p", "key", `new P1,.Key; set P1,3; set I0,P1; set P1,"a"; set S0,P1; say I0,S0`},
	{"find_global_p_sc", "missing", newInt + `store_global "a",P1; new_pad; find_lex P2,"a"; find_global P3,"b"; find_global P4,"a"; inc P1; defined I0,P2; defined I1,P3; say I0,I1,P4`},
	{"invoke", "coroutine", "new P0,.Coroutine; set_addr I0,@co; set P0,I0; top: invoke; say I1; lt I1,30,@top; end; co: inc I1; invoke; add I1,10; invoke; branch @co"},
	{"invoke", "continuation", `set N0,1.5; set S0,"a"; save 1; bsr @sub; say "returned"; end
		sub: new P0,.Continuation; set_addr I0,@again; set P0,I0; set N0,2.5; set S0,"b"; restore I1; save 2; save 3; bsr @deeper
		deeper: invoke; again: depth I0; restore I1; say I0,I1,N0,S0; ret`},
	{"runinterp_p_ic", "again", "set I0,7; save 1; newinterp P1,0; runinterp P1,@child; runinterp P1,@child; depth I1; say I0,I1; end; child: inc I0; depth I1; save 1; say I0,I1"},
	{"sweep", "keeps-live-objects", newInt + newArray + newHash + `concat S0,"a","b"; save S0; set P2[2],P3; clears; sweep; collect; restore S1; set I0,P2{2,"a"}; say S1,I0,P1`},
	{"sweep", "keeps-character-sets", newInt + `new P1,.PerlInt; sweep; rx_makebmp P2,"a"; sweep; rx_oneof_bmp "a",I0,P2,@no; no: say I0`},
	{"rx_is_w_s_i_ic", "every-code", everyCode + "rx_is_w S0,I0,@no" + endOfCode},
	{"rx_is_d_s_i_ic", "every-code", everyCode + "rx_is_d S0,I0,@no" + endOfCode},
	{"rx_is_s_s_i_ic", "every-code", everyCode + "rx_is_s S0,I0,@no" + endOfCode},
	{"rx_char_s_i_i_ic", "every-code", everyCode + "rx_char S0,I0,I1,@no" + endOfCode},
}

// Each trap is just past its bound.
var traps = []scenario{
	{"div_i_ic_ic", "divide-by-zero/div", "div I0,1,0"},
	{"cmod_i_ic_ic", "divide-by-zero/cmod", "cmod I0,1,0"},
	{"mod_p_ic", "divide-by-zero/object", newInt + "mod P1,0"},
	{"div_p_ic", "divide-by-zero/undef", "new P1,.PerlUndef; div P1,0"},
	{"div_i_i_i", "divide-overflow/div", "set I1,MIN; set I2,-1; div I0,I1,I2"},
	{"cmod_i_i_i", "divide-overflow/cmod", "set I1,MIN; set I2,-1; cmod I0,I1,I2"},
	{"restore_i", "stack-empty/restore", "save 1; restore I0; restore I0"},
	{"intrestore_i", "stack-empty/intrestore", "save 1; intrestore I0"},
	{"ret", "stack-empty/ret", "ret"},
	{"pop_pad", "stack-empty/pop_pad", "new_pad; pop_pad; pop_pad"},
	{"popi", "stack-empty/popi", "pushn; popi"},
	{"popn", "stack-empty/popn", "pushs; popn"},
	{"pops", "stack-empty/pops", "pushp; pops"},
	{"popp", "stack-empty/popp", "pushi; popp"},
	{"restore_n", "stack-type/restore", "save 1; restore N0"},
	{"lookback_s_ic", "stack-type/lookback", `save 1; save "a"; lookback S0,1`},
	{"rotate_up_ic", "stack-shallow/rotate-up", "save 1; rotate_up 2"},
	{"rotate_up_ic", "stack-shallow/rotate-down", "save 1; save 2; rotate_up -3"},
	{"entrytype_i_ic", "stack-shallow/entrytype", "save 1; entrytype I0,1"},
	{"lookback_i_ic", "stack-shallow/lookback", "save 1; lookback I0,-2"},
	{"ord_i_sc", "string-bounds/ord-empty", `ord I0,""`},
	{"ord_i_sc_ic", "string-bounds/ord-after", `ord I0,"ab",2`},
	{"ord_i_sc_ic", "string-bounds/ord-before", `ord I0,"ab",-3`},
	{"substr_s_sc_ic_ic", "string-bounds/substr-after", `substr S0,"ab",3,1`},
	{"substr_s_sc_ic_ic", "string-bounds/substr-before", `substr S0,"ab",-3,1`},
	{"substr_s_sc_ic_ic", "string-bounds/substr-empty", `substr S0,"",1,1`},
	{"substr_s_ic_ic_sc", "string-bounds/replace-after", `set S0,"ab"; substr S0,3,0,"x"`},
	{"substr_s_ic_ic_sc", "string-bounds/replace-before", `set S0,"ab"; substr S0,-3,0,"x"`},
	{"repeat_s_sc_ic", "negative-count/repeat", `repeat S0,"a",-1`},
	{"sleep_ic", "negative-count/sleep", "sleep -1"},
	{"set_i_p_kic", "array-bounds/read", newFixed + "set I0,P2[2]"},
	{"set_p_kic_ic", "array-bounds/write", newFixed + "set P2[2],1"},
	{"set_i_p_kic", "array-bounds/read-before", newArray + "set I0,P2[-3]"},
	{"set_p_kic_ic", "array-bounds/write-before", newArray + "set P2[-3],1"},
	{"set_i_p_kc", "key-type/string", newArray + `set I0,P2{"0"}`},
	{"set_p_kic_ic", "key-type/integer", newHash + "set P3[0],1"},
	{"set_i_p_kc", "key-type/number", newArray + "set I0,P2{0.0}"},
	{"set_i_p_kc", "key-type/number-register", newHash + "set I0,P3{N0}"},
	{"set_n_p_kc", "entry-type/number", newHash + `set N0,P3{"a"}`},
	{"set_p_p_kc", "entry-type/object", newHash + `set P0,P3{"a"}`},
	{"set_p_kic_ic", "not-aggregate/write", newInt + "set P1[0],1"},
	{"set_i_p_kc", "not-aggregate/nested", newArray + "set I0,P2{0,0}"},
}
