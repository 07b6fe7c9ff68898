package main

import (
	"encoding/binary"
	"errors"
)

const headerSize, symbolSize, constantHeaderSize = 36, 9, 5

// load checks a file and returns its bytecode.
func load(file []byte) ([]byte, error) {
	if len(file) < headerSize || string(file[:4]) != "GLOB" {
		return nil, errors.New("not a Glow file")
	}
	symbols, symbolCount := section(file, 12)
	constants, constantCount := section(file, 20)
	code, codeSize := section(file, 28)
	if err := checkSymbols(symbols, symbolCount, constantCount); err != nil {
		return nil, err
	}
	if err := checkConstants(constants, constantCount); err != nil {
		return nil, err
	}
	if codeSize > size(code) {
		return nil, errors.New("the bytecode is cut off")
	}
	return code[:codeSize], nil
}

// section reads an entry of the header. It returns the file from the section's start on,
// and the section's length.
func section(file []byte, entry int) (rest []byte, length uint64) {
	return file[min(u32(file[entry:]), size(file)):], u32(file[entry+4:])
}

func checkSymbols(table []byte, count, constants uint64) error {
	if count*symbolSize > size(table) {
		return errors.New("the symbol table is cut off")
	}
	for i := range count {
		symbol := table[i*symbolSize:]
		switch kind := symbol[0]; {
		case kind < 1 || kind > 4:
			return errors.New("a symbol has an unknown type")
		case isMethod(kind) && u32(symbol[5:]) >= constants:
			return errors.New("a method's name is no constant")
		}
	}
	return nil
}

func isMethod(kind byte) bool { return kind == 2 || kind == 4 }

func checkConstants(table []byte, count uint64) error {
	for range count {
		if len(table) < constantHeaderSize || constantHeaderSize+u32(table[1:]) > size(table) {
			return errors.New("the constant table is cut off")
		}
		if table[0] != 1 {
			return errors.New("a constant is no string")
		}
		table = table[constantHeaderSize+u32(table[1:]):]
	}
	return nil
}

// Offsets and lengths are widened, so that no sum of them overflows.
func u32(b []byte) uint64  { return uint64(binary.LittleEndian.Uint32(b)) }
func size(b []byte) uint64 { return uint64(len(b)) }
