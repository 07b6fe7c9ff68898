; Shake's fixed cases. "print TYPE" prints and drops a value, "say N" prints a number, and
; $int or $long is a value whose bytes all differ. Each case runs on top of the int 777,
; which is printed last and shows an instruction that pops too much or too little.

.case quirk/byte-order
    spush 0x0102 | print byte, byte

.case quirk/narrow-logical-shift
    bpush -128 | bpush 1 | bshru | print byte

.case quirk/ulong-to-float
; 2^60 + 2^36 + 1 lies just above halfway between two floats, and as a double just on it.
    lpush 0x1000001000000001 | pcast ulong, float | print int

.case quirk/classes-exist
    lpush 0 | invoke_static &take
.function take "(Lgen/app/Absent;)V" | ret

.case container/minimal

; These constants come before the names, which a wrong size would shift.

.case container/constants/class
.constants tag=1, text="other/Thing"
.constants tag=8, value=0

.case container/constants/string
.constants tag=1, text="hello"
.constants tag=9, value=0

.case container/constants/forward-reference
.constants tag=9, value=2
.constants tag=8, value=2
.constants tag=1, text="p/A"

.case container/constants/empty-text
.constants tag=1, text=""

.case container/constants/control-bytes
.constants tag=1, text="a\x00b\n"

.case container/constants/utf8
.constants tag=1, text="café 世界 😀"

.case container/constants/repeated
.constants tag=1, text="gen/app"
.constants tag=1, text="gen/app"
.constants tag=1, text="Code"
.constants tag=1, text="Code"
.constants tag=1, text="gen/app/say()V"
.constants tag=1, text="gen/app/say()V"
    invoke_static 5
.function say attributes=[[3, code]] | say 1 | ret

.case container/constants/package-last
.constants tag=2, value=1

.case container/entry-among-others
; Only the top-level method with the whole descriptor is the entry point.
.class Box
.function inClass "()I", name="main", in=&Box | say 1 | ret
.function noResult "()V", name="main" | say 2 | ret
.function withParameter "(I)I", name="main" | say 3 | ret
.function longResult "()J", name="main" | say 4 | ret

.case container/names/not-ascii
; The last two differ only in their last byte.
    invoke_static &latin | invoke_static &smile | invoke_static &grin
.class Box name="世界"
.function latin name="café", in=&Box | say 1 | ret
.function smile name="😀" | say 2 | ret
.function grin name="😁" | say 3 | ret

.case container/names/punctuation
    invoke_static &dot | invoke_static &space | invoke_static &signs | invoke_static &closing
.function dot name="a.b" | say 1 | ret
.function space name="a b" | say 2 | ret
.function signs name="$<+>@;,[" | say 3 | ret
.function closing name="a)V" | say 4 | ret

.case container/names/shared
; A package, a class, a method and a field are apart even if they have one name.
    ipush 1 | store_static &field | invoke_static &method | invoke_static &inClass
    load_static &field | print int
.class app
.field field "I", name="app"
.function method name="app" | say 2 | ret
.function inClass name="app", in=&app | say 3 | ret

.case container/names/like-a-native
    ipush 1 | invoke_static &println
.function println "(I)V" | say 2 | ret

.case container/code/empty-frame
    invoke_static &nothing
.function nothing max_stack=0, max_locals=0 | ret

.case container/flags/called-method
    invoke_static &a | invoke_static &b | invoke_static &c
    invoke_static &d | invoke_static &e | invoke_static &f
.function a flags=[static] | say 0 | ret
.function b flags=[static, private] | say 1 | ret
.function c flags=[static, protected] | say 2 | ret
.function d flags=[static, final] | say 3 | ret
.function e flags=[static, synchronized] | say 4 | ret
.function f flags=[static, strict] | say 5 | ret

.case container/code/largest-frame
.function main max_stack=65535, max_locals=65535

.case exec/nop/boundary
    nop

.case exec/pcast/boundary
    bpush -3 | pcast byte, float | pcast float, long | print long

.case exec/ulcmp/references
    ipush 0 | new_arr "I" | ldup | ulcmp | print byte
    ipush 0 | new_arr "I" | ipush 0 | new_arr "I" | ulcmp | ceq | print byte
    ipush 0 | new_arr "I" | lpush 0 | ulcmp | cne | print byte

.case exec/ulcmp/empty-objects
    new_obj &new | new_obj &new | ulcmp | ceq | print byte
.class Empty
.function new name="+default", in=&Empty, flags=[public, constructor] | ret

.case exec/lastore/into-itself
    ipush 1 | new_arr "Lshake/lang/Object;" | lstore 0
    lload 0 | ipush 0 | lload 0 | lastore
    lload 0 | ipush 0 | laload | ipush 0 | laload | lload 0 | ulcmp | print byte

.case exec/pow/special
    lpush nan | lpush 0.0 | pow double, double | print long
    lpush nan | lpush 2.0 | pow double, double | print long
    lpush -8.0 | lpush 0.5 | pow double, double | print long
    lpush -0.0 | lpush -1.0 | pow double, double | print long
    lpush -inf | lpush 3.0 | pow double, double | print long
    lpush 0.5 | lpush inf | pow double, double | print long
    lpush 0.5 | lpush -inf | pow double, double | print long

.case exec/print.char/control
    spush 9 | print.char | spush 0 | print.char | spush 10 | print.char | spush 127 | print.char | println

.case exec/throw/boundary
    say 777 | new_obj &new | throw
.class Box
.function new name="+default", in=&Box, flags=[public, constructor] | ret

.case exec/iret/main
    ipush -123456789 | iret

.case exec/jmp/last
    invoke_static &last
.function last
    jmp @start
done:
    ret
start:
    say 1 | jmp @done

.case exec/ret/boundary
    invoke_static &early
.function early
    lpush $long | ret
    say -1 | ret

.case exec/invoke_static/full-stack
    lpush $long | invoke_static &take
.function take "(J)V", spare_stack=0
    print long | ret

.case exec/invoke_static/overloads
    ipush 0 | invoke_static &f
    ipush 0 | invoke_static &unsigned
    ipush 0 | invoke_static &float
    ipush 0 | invoke_static &shorts
    ipush 0 | invoke_static &F
    ipush 0 | invoke_static &ff
    ipush 0 | invoke_static &inClass
.class Box
.function f "(I)V" | say 0 | ret
.function unsigned "(i)V", name="f" | say 1 | ret
.function float "(F)V", name="f" | say 2 | ret
.function shorts "(S,S)V", name="f" | say 3 | ret
.function F "(I)V" | say 4 | ret
.function ff "(I)V" | say 5 | ret
.function inClass "(I)V", name="f", in=&Box | say -1 | ret

.case exec/invoke_static/fresh-frame
; Each call starts with zeros in its locals, and leaves the caller's alone.
    ipush 3 | istore 0
    ipush 2 | invoke_static &spoil
    ipush 1 | invoke_static &spoil
    iload 0 | print int
.function spoil "(I)V"
    iload 0 | print int
    istore 0 | ret

.case exec/invoke_static/recursion
    ipush 300 | invoke_static &down
.function down "(I)V"
    idup | ipush 0 | icmp | je @done
    idup | idec | invoke_static &down
done:
    print int | ret

.case exec/invoke_static/unreached-name
    invoke_static &early
.function early
    ret
    invoke_static "elsewhere/absent()V" | ret

.case exec/store_static/simple
.field value "I"
    ipush $int | store_static &value
    invoke_static &show
.function show
    load_static &value | print int | ret

.case exec/store_virtual/reference
    new_obj &new | lstore 0
    new_obj &new | lstore 8
    lload 8 | lload 0 | store_virtual &next
    ipush 5 | lload 8 | store_virtual &value
    lload 0 | load_virtual &next | load_virtual &value | print int
.class Node
.field next "Lgen/app/Node;", in=&Node, flags=[public]
.field value "I", in=&Node, flags=[public]
.function new name="+default", in=&Node, flags=[public, constructor] | ret

.case exec/invoke_virtual/no-dispatch
    new_obj &new | invoke_virtual &say | print int
    new_obj &new | invoke_virtual &override | print int
.class Base
.function say "()I", in=&Base, flags=[public] | say 1 | ret
.class Derived super=&Base
.function override "()I", name="say", in=&Derived, flags=[public] | say 2 | ret
.function new name="+default", in=&Derived, flags=[public, constructor] | ret

.case exec/new_obj/simple
    new_obj &new | lpop
.class Box
.function new name="+default", in=&Box, flags=[public, constructor] | say 1 | ret

.case exec/new_obj/result-n
; The constructor's result lies on top of the reference.
    new_obj &new | print long | lpop
.class Box
.function new "()N", name="+default", in=&Box, flags=[public, constructor] | say 1 | ret

.case exec/new_obj/any-name
; Only the flag makes a constructor.
    new_obj &make | lpop
.class Box
.function make in=&Box, flags=[public, constructor] | say 1 | ret

.case exec/new_obj/full-stack
.function main spare_stack=0
    new_obj &new | lpop
.class Box
.function new name="+default", in=&Box, flags=[public, constructor] | say 1 | ret

.case exec/new_arr/boundary
    ipush 0 | new_arr "B" | lpop
    ipush 1 | new_arr "B" | lpop
    ipush 70000 | new_arr "B" | lpop

.case exec/new_arr/references
    ipush 2 | new_arr "Lshake/lang/Object;" | ipush 1 | laload | print long
    ipush 1 | new_arr "I" | lstore 0
    lload 0 | ipush 0 | ipush $int | iastore
    ipush 2 | new_arr "[I" | lstore 8
    lload 8 | ipush 1 | lload 0 | lastore
    lload 8 | ipush 1 | laload | ipush 0 | iaload | print int
