package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
)

const localBytes = 1 << 20

// A machine is a run in progress.
type machine struct {
	code   []byte
	pc     int
	stack  []uint64
	locals [localBytes]byte
	out    *bufio.Writer
	trap   error // the first one
}

var jumps = map[byte]func(int64) bool{
	0x08: func(int64) bool { return true },     // jmp
	0x20: func(w int64) bool { return w == 0 }, // jz
	0x21: func(w int64) bool { return w != 0 }, // jnz
	0x22: func(w int64) bool { return w > 0 },  // jg
	0x23: func(w int64) bool { return w < 0 },  // jl
	0x24: func(w int64) bool { return w >= 0 }, // jge
	0x25: func(w int64) bool { return w <= 0 }, // jle
}

func (m *machine) run() error {
	for m.trap == nil {
		switch op := m.fetch(1)[0]; op {
		case 0x00: // nop
		case 0x01: // loadc
			m.push(binary.LittleEndian.Uint64(m.fetch(8)))
		case 0x02, 0x03: // loadv, loadvref
			m.push(binary.LittleEndian.Uint64(m.local()))
		case 0x04, 0x05: // storev, storevref
			binary.LittleEndian.PutUint64(m.local(), m.pop())
		case 0x07: // calln
			if m.operand() == 0 && m.trap == nil {
				m.print()
			}
			m.push(0)
		case 0x0F: // pop
			m.pop()
		case 0x3C: // dup
			w := m.pop()
			m.push(w, w)
		case 0x4B, 0x4C: // mul64, mulu
			m.multiplyWide(op == 0x4B)
		case 0xEF: // exit
			return nil
		default:
			m.fromTables(op)
		}
	}
	return m.trap
}

func (m *machine) fromTables(op byte) {
	switch {
	case jumps[op] != nil:
		displacement := m.operand()
		if jumps[op](int64(m.pop())) {
			m.jump(int64(m.pc) + displacement)
		}
	case unary[op] != nil:
		m.push(unary[op](m.pop()))
	case binaries[op] != nil:
		b, a := m.pop(), m.pop()
		m.push(binaries[op](a, b))
	case divisions[op].width != 0:
		b, a := m.pop(), m.pop()
		r, ok := divisions[op].apply(a, b)
		m.require(ok, "bad division")
		m.push(r)
	default:
		m.require(false, fmt.Sprintf("unknown opcode %#x", op))
	}
}

func (m *machine) require(ok bool, otherwise string) bool {
	if !ok && m.trap == nil {
		m.trap = errors.New(otherwise)
	}
	return ok
}

// fetch returns the next bytes of the code, or zeros after a trap.
func (m *machine) fetch(n int) []byte {
	if !m.require(m.pc+n <= len(m.code), "the code ends too soon") {
		return make([]byte, n)
	}
	m.pc += n
	return m.code[m.pc-n : m.pc]
}

func (m *machine) operand() int64 { return int64(int32(binary.LittleEndian.Uint32(m.fetch(4)))) }

func (m *machine) local() []byte {
	if at := m.operand(); m.require(at >= 0 && at <= localBytes-8, "no such local") {
		return m.locals[at:]
	}
	return m.locals[:]
}

func (m *machine) jump(to int64) {
	if m.require(to >= 0 && to < int64(len(m.code)), "jump out of the code") {
		m.pc = int(to)
	}
}

func (m *machine) push(words ...uint64) { m.stack = append(m.stack, words...) }

func (m *machine) pop() (w uint64) {
	if top := len(m.stack) - 1; m.require(top >= 0, "the stack is empty") {
		w, m.stack = m.stack[top], m.stack[:top]
	}
	return w
}

func (m *machine) print() {
	if w := m.pop(); m.trap == nil {
		fmt.Fprintln(m.out, int64(w))
		m.push(w)
	}
}

func (m *machine) multiplyWide(signed bool) {
	b, a := m.pop(), m.pop()
	high, low := bits.Mul64(a, b)
	if signed {
		high -= a>>63*b + b>>63*a
	}
	m.push(low, high)
}
