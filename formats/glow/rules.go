package glow

import "github.com/bytesmith-fuzz/bytesmith/formats"

var (
	ruleHeaderSize = &formats.Rule{ID: "glow.header.size", Level: formats.Must, Source: "Header",
		Text: "The file holds a whole header of 36 bytes."}
	ruleMagic = &formats.Rule{ID: "glow.header.magic", Level: formats.Must, Source: "Header: magic number",
		Text: "The file starts with the four bytes GLOB."}
	ruleVersion = &formats.Rule{ID: "glow.header.version", Level: formats.Should, Source: "the original's assembler; the document names no version",
		Text: "The version is 1.0.0."}
	ruleSymbolBounds = &formats.Rule{ID: "glow.symbols.bounds", Level: formats.Must, Source: "Header: symbol table offset and length",
		Text: "Every entry of the symbol table lies inside the file."}
	ruleConstantBounds = &formats.Rule{ID: "glow.constants.bounds", Level: formats.Must, Source: "Header: constant table offset and length; Constant Table",
		Text: "Every entry of the constant table lies inside the file, with all its data."}
	ruleCodeBounds = &formats.Rule{ID: "glow.code.bounds", Level: formats.Must, Source: "Header: bytecode offset and length",
		Text: "The bytecode lies inside the file."}
	ruleOverlap = &formats.Rule{ID: "glow.layout.overlap", Level: formats.Should, Source: "The Glow Object File Format",
		Text: "No section shares bytes with the header or with another section."}
	ruleEmptyOffset = &formats.Rule{ID: "glow.layout.empty-offset", Level: formats.Should, Source: "the original's assembler",
		Text: "The offset of an empty section lies between the end of the header and the end of the file."}
	ruleTrailing = &formats.Rule{ID: "glow.file.trailing", Level: formats.Should, Source: "The Glow Object File Format",
		Text: "The file ends with its last section."}
	ruleSymbolType = &formats.Rule{ID: "glow.symbol.type", Level: formats.Must, Source: "Symbol Table: type",
		Text: "A symbol's type is 1, 2, 3 or 4."}
	ruleClassName = &formats.Rule{ID: "glow.symbol.class-name", Level: formats.Must, Source: "Symbol Table: argument1",
		Text: "A symbol's first argument is the index of a constant."}
	ruleMethodName = &formats.Rule{ID: "glow.symbol.method-name", Level: formats.Must, Source: "Symbol Table: argument2",
		Text: "A method symbol's second argument is the index of a constant."}
	ruleConstantType = &formats.Rule{ID: "glow.constant.type", Level: formats.Must, Source: "Constant Table: type",
		Text: "A constant's type is 1, a string."}
	ruleOpcode = &formats.Rule{ID: "glow.code.opcode", Level: formats.Code, Source: "the original's opcode header",
		Text: "Every opcode is an assigned one."}
	ruleOperand = &formats.Rule{ID: "glow.code.operand", Level: formats.Code, Source: "the original's opcode header",
		Text: "An instruction's operand ends inside the bytecode."}
	ruleLocal = &formats.Rule{ID: "glow.code.local", Level: formats.Code, Source: "the original's interpreter",
		Text: "A local's offset is from 0 to 1,048,568."}
	ruleJump = &formats.Rule{ID: "glow.code.jump", Level: formats.Code, Source: "the original's interpreter",
		Text: "A jump lands inside the bytecode."}
	ruleSymbolIndex = &formats.Rule{ID: "glow.code.symbol", Level: formats.Code, Source: "Symbol Types",
		Text: "The operand of new or of a call is the index of a symbol."}
	ruleSymbolKind = &formats.Rule{ID: "glow.code.symbol-kind", Level: formats.Code, Source: "Symbol Types",
		Text: "The instruction new names a class symbol, and a call names a method symbol."}
	ruleJumpBoundary = &formats.Rule{ID: "glow.code.jump-boundary", Level: formats.Should, Source: "the original's assembler; its interpreter runs whatever bytes it lands on",
		Text: "A jump lands on the first byte of an instruction."}
	ruleUnsettled = &formats.Rule{ID: "glow.code.unsettled", Level: formats.Should, Source: "the original's opcode header",
		Text: "The code holds no array instruction, as their length is unsettled and what follows one cannot be checked."}
)

var rules = []*formats.Rule{
	ruleHeaderSize, ruleMagic, ruleVersion, ruleSymbolBounds, ruleConstantBounds, ruleCodeBounds,
	ruleOverlap, ruleEmptyOffset, ruleTrailing,
	ruleSymbolType, ruleClassName, ruleMethodName, ruleConstantType,
	ruleOpcode, ruleOperand, ruleLocal, ruleJump, ruleSymbolIndex, ruleSymbolKind, ruleJumpBoundary, ruleUnsettled,
}

var boundsRules = [...]*formats.Rule{SymbolTable: ruleSymbolBounds, ConstantTable: ruleConstantBounds, Bytecode: ruleCodeBounds}
