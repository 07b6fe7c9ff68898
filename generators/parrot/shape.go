package parrot

import (
	"strings"

	"github.com/bytesmith-fuzz/bytesmith/formats/parrot"
)

// shapes gives the domain of each operand that an operation reads. A key is a list of
// mnemonics, each perhaps with a signature. A dot, or no entry, is the operand's type.
var shapes = map[string]string{
	"set.is set.ns": "d",
	"set.ip set.np set.sp set.pp clone.pp typeof defined if.pi unless.pi destroy": "V",
	"set.pi set.pn set.ps assign":     "D.",
	"set.pki":                         "AKI",
	"set.pkn":                         "AKN",
	"set.pks":                         "AKS",
	"set.pkp":                         "AKP",
	"set.ipk set.npk set.spk set.ppk": "AK",
	"set.pkpk":                        "AKAK",

	"add.ppi sub.ppi band.ppi bor.ppi bxor.ppi neg.pp bnot.pp not.pp":                                     "D",
	"add.ppp sub.ppp mul.ppp div.ppp mod.ppp band.ppp bor.ppp bxor.ppp and.ppp or.ppp xor.ppp concat.ppp": "D",

	"shl shr lsr":     ".h",
	"shl.ppp shr.ppp": "D.h",
	"gcd lcm":         "gg",
	"fact":            "u",
	"acos asec asin atan cos cosh exp ln log10 log2 sec sech sin sinh tan tanh pow": "mm",

	"ord chopn":                    "to",
	"repeat":                       "su",
	"repeat.ppp":                   "Dxu",
	"substr":                       "toox",
	"index":                        "txf",
	"pack":                         "xu.f",
	"pack.siii":                    "tf.f",
	"new":                          "CI",
	"find_type":                    "T",
	"find_method":                  "Vx",
	"store_lex store_global":       "xP",
	"lookback entrytype rotate_up": "e",
	"print.ii print.in print.is print.ip write": "1",
	"debug profile trace sleep newinterp":       "0",
	"warningson warningsoff":                    "f",

	"rx_advance rx_is_w rx_is_d rx_is_s rx_dot rx_zwa_boundary rx_zwa_atend": "tf",
	"rx_literal rx_literal_all rx_oneof":                                     "tfx",
	"rx_char rx_char_all":                                                    "tfc",
	"rx_oneof_bmp rx_oneof_bmp_all":                                          "tfB",
	"rx_search":                                                              "tIfx",
	"rx_search_char":                                                         "tIfc",
	"rx_makebmp":                                                             "x",
}

// inputs holds, by opcode, the domains of the operands that it reads.
var inputs = func() [][]*domain {
	byName := spread(shapes)
	all := make([][]*domain, len(parrot.Format.Opcodes))
	for _, op := range definedOps {
		shape := lookUp(byName, op)
		for i := range op.Operands {
			if !isInput(op, i) {
				continue
			}
			letter := op.Signature[i]
			if n := len(all[op.ID]); n < len(shape) && shape[n] != '.' {
				letter = shape[n]
			}
			all[op.ID] = append(all[op.ID], &domains[letter])
		}
	}
	return all
}()

func isInput(op *parrot.Op, i int) bool {
	return (i > 0 || !op.Loads) && (i < len(op.Operands)-1 || !op.Relative)
}

// spread gives each name in a table's keys an entry of its own.
func spread[T any](table map[string]T) map[string]T {
	byName := map[string]T{}
	for names, entry := range table {
		for name := range strings.FieldsSeq(names) {
			byName[name] = entry
		}
	}
	return byName
}

func lookUp[T any](byName map[string]T, op *parrot.Op) T {
	if entry, ok := byName[op.Mnemonic+"."+op.Signature]; ok {
		return entry
	}
	return byName[op.Mnemonic]
}
