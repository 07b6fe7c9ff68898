package parrot

import "github.com/bytesmith-fuzz/bytesmith/formats"

var (
	ruleHeaderSize = &formats.Rule{ID: "parrot.header.size", Level: formats.Must, Source: "Format of the Parrot bytecode",
		Text: "The file holds a whole header: 16 bytes and two words."}
	ruleWordSize = &formats.Rule{ID: "parrot.header.word-size", Level: formats.Must, Source: "Wordsize; the original is built for 4 or 8",
		Text: "The word size is 4 or 8."}
	ruleByteOrder = &formats.Rule{ID: "parrot.header.byte-order", Level: formats.Must, Source: "Byteorder",
		Text: "The byte order is 0 (little-endian) or 1 (big-endian)."}
	ruleVersion = &formats.Rule{ID: "parrot.header.version", Level: formats.Should, Source: "the original's assembler; the document names no version",
		Text: "The major and minor version are 0."}
	ruleFlags = &formats.Rule{ID: "parrot.header.flags", Level: formats.Should, Source: "the original's assembler; the document names no flags",
		Text: "The header's flags are 0."}
	ruleFloatType = &formats.Rule{ID: "parrot.header.float-type", Level: formats.Should, Source: "the original's assembler; the document names no types",
		Text: "The float type is 0, an IEEE 754 double."}
	ruleHeaderPadding = &formats.Rule{ID: "parrot.header.padding", Level: formats.Should, Source: "Pad; the original's assembler",
		Text: "The header's padding is zeros, or what the assembler writes."}
	ruleMagic = &formats.Rule{ID: "parrot.header.magic", Level: formats.Must, Source: "Parrot Magic",
		Text: "The magic is 0x013155a1, in the file's word size and byte order."}
	ruleOpcodeType = &formats.Rule{ID: "parrot.header.opcode-type", Level: formats.Should, Source: "Opcode Type; the original's loader ignores it",
		Text: "The opcode type is 0x5045524c, Perl."}
	ruleSegmentMissing = &formats.Rule{ID: "parrot.segment.missing", Level: formats.Must, Source: "For each segment",
		Text: "The fixup, constant and code segments are all present, each with its length word."}
	ruleSegmentBounds = &formats.Rule{ID: "parrot.segment.bounds", Level: formats.Must, Source: "For each segment: segment length",
		Text: "A segment's content lies inside the file."}
	ruleSegmentAlignment = &formats.Rule{ID: "parrot.segment.alignment", Level: formats.Must, Source: "the original's loader",
		Text: "A segment's length is a multiple of the word size."}
	ruleTrailing = &formats.Rule{ID: "parrot.file.trailing", Level: formats.Must, Source: "the original's loader",
		Text: "The file ends with its code segment."}
	ruleNoCount = &formats.Rule{ID: "parrot.constants.count", Level: formats.Should, Source: "Constant Table Segment; the document also lets a segment be empty",
		Text: "The constant segment holds a count, even if there are no constants."}
	ruleConstantBounds = &formats.Rule{ID: "parrot.constants.bounds", Level: formats.Must, Source: "Constant Table Segment",
		Text: "The count and as many constants, with all their content, lie inside the constant segment."}
	ruleSlack = &formats.Rule{ID: "parrot.constants.slack", Level: formats.Should, Source: "Constant Table Segment",
		Text: "The constant segment ends with its last constant."}
	ruleConstantType = &formats.Rule{ID: "parrot.constant.type", Level: formats.Must, Source: "Constant Type; the original's loader",
		Text: "A constant's type is 0x6e (number), 0x73 (string), 0x6b (key) or 0."}
	ruleNone = &formats.Rule{ID: "parrot.constant.none", Level: formats.Should, Source: "the original's assembler",
		Text: "No constant has type 0, which is reserved for no constant."}
	ruleConstantSize = &formats.Rule{ID: "parrot.constant.size", Level: formats.Must, Source: "Constant Size",
		Text: "A string's size covers its four words, a key's covers its count, and that of type 0 is 0."}
	ruleNumberSize = &formats.Rule{ID: "parrot.number.size", Level: formats.Must, Source: "Constants: number constants",
		Text: "A number's size is 8."}
	ruleStringFlags = &formats.Rule{ID: "parrot.string.flags", Level: formats.Should, Source: "the original's assembler; the bits belong to its memory manager",
		Text: "A string's flags are 0."}
	ruleEncoding = &formats.Rule{ID: "parrot.string.encoding", Level: formats.Must, Source: "Constants: Encoding; the original's list of encodings",
		Text: "A string's encoding is 0 (single byte), 1 (UTF-8), 2 (UTF-16) or 3 (UTF-32)."}
	ruleStringType = &formats.Rule{ID: "parrot.string.type", Level: formats.Must, Source: "Constants: Type; the original's list of character types",
		Text: "A string's type is 0 (Unicode) or 1 (US-ASCII)."}
	ruleStringLength = &formats.Rule{ID: "parrot.string.length", Level: formats.Must, Source: "Constants: string constants",
		Text: "A string's size is four words plus its length, padded to a word."}
	ruleStringData = &formats.Rule{ID: "parrot.string.data", Level: formats.Should, Source: "the original's encodings and character types",
		Text: "A string's data is whole characters of its encoding and type."}
	ruleStringPadding = &formats.Rule{ID: "parrot.string.padding", Level: formats.Should, Source: "Constants: string constants",
		Text: "A string is padded with zeros."}
	ruleKeyCount = &formats.Rule{ID: "parrot.key.count", Level: formats.Must, Source: "the original's assembler",
		Text: "A key's size is one word plus two for each component that it counts."}
	ruleKeyEmpty = &formats.Rule{ID: "parrot.key.empty", Level: formats.Should, Source: "the original's assembler",
		Text: "A key has at least one component."}
	ruleKeyKind = &formats.Rule{ID: "parrot.key.kind", Level: formats.Must, Source: "the original's loader",
		Text: "A component's kind is 1, 2, 4, 7, 8, 9 or 10."}
	ruleKeyConstant = &formats.Rule{ID: "parrot.key.constant", Level: formats.Must, Source: "the original's loader",
		Text: "A number or string component names an earlier constant of that type."}
	ruleKeyRegister = &formats.Rule{ID: "parrot.key.register", Level: formats.Code, Source: "the original's interpreter",
		Text: "A register component names a register from 0 to 31."}
	ruleNoCode = &formats.Rule{ID: "parrot.code.empty", Level: formats.Should, Source: "the original's interpreter, which starts at word 0",
		Text: "The code holds at least one word."}
	ruleOpcode = &formats.Rule{ID: "parrot.code.opcode", Level: formats.Code, Source: "Byte Code Segment: operation code",
		Text: "Every opcode is from 0 to 864."}
	ruleOperands = &formats.Rule{ID: "parrot.code.operands", Level: formats.Code, Source: "Byte Code Segment",
		Text: "An instruction's operands end inside the code."}
	ruleRegister = &formats.Rule{ID: "parrot.code.register", Level: formats.Code, Source: "Byte Code Segment: register argument",
		Text: "A register operand is from 0 to 31."}
	ruleConstantIndex = &formats.Rule{ID: "parrot.code.constant", Level: formats.Code, Source: "Byte Code Segment: constant table index",
		Text: "A number, string or key operand is the index of a constant."}
	ruleConstantKind = &formats.Rule{ID: "parrot.code.constant-type", Level: formats.Code, Source: "Byte Code Segment: string and number arguments",
		Text: "The constant that an operand names has the operand's type."}
	ruleClass = &formats.Rule{ID: "parrot.code.class", Level: formats.Code, Source: "the original's list of classes",
		Text: "A literal class number in new is from 0 to 15."}
	ruleBranch = &formats.Rule{ID: "parrot.code.branch", Level: formats.Code, Source: "the original's interpreter",
		Text: "A branch by a literal distance lands inside the code."}
	ruleLabel = &formats.Rule{ID: "parrot.code.label", Level: formats.Should, Source: "the original's assembler; its interpreter runs whatever word it lands on",
		Text: "A branch or set_addr by a literal distance names an opcode word."}
)

var rules = []*formats.Rule{
	ruleHeaderSize, ruleWordSize, ruleByteOrder, ruleVersion, ruleFlags, ruleFloatType, ruleHeaderPadding, ruleMagic, ruleOpcodeType,
	ruleSegmentMissing, ruleSegmentBounds, ruleSegmentAlignment, ruleTrailing,
	ruleNoCount, ruleConstantBounds, ruleSlack, ruleConstantType, ruleNone, ruleConstantSize, ruleNumberSize,
	ruleStringFlags, ruleEncoding, ruleStringType, ruleStringLength, ruleStringData, ruleStringPadding,
	ruleKeyCount, ruleKeyEmpty, ruleKeyKind, ruleKeyConstant, ruleKeyRegister,
	ruleNoCode, ruleOpcode, ruleOperands, ruleRegister, ruleConstantIndex, ruleConstantKind, ruleClass, ruleBranch, ruleLabel,
}
