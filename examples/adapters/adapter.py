"""A pipe adapter for bytesmith, around a Glow VM with six instructions.

    bytesmith conform glow --pipe -- python3 adapter.py

Put your implementation in place of run(), and describe it in main().
"""

from __future__ import annotations

import struct
import sys
import traceback
from typing import BinaryIO


def run(data: bytes) -> tuple[bytes, bytes]:
    """Return the outcome of a file and what it printed."""
    if len(data) < 36 or data[:4] != b"GLOB":
        return b"rejected", b""
    _, symbols, _, constants, start, size = struct.unpack_from("<6I", data, 12)
    if size > 0 and start + size > len(data):
        return b"rejected", b""
    if symbols or constants:
        return b"unsupported", b""
    code, output = data[start : start + size], b""
    stack: list[int] = []
    while True:
        width = {0x01: 8, 0x07: 4}.get(code[0], 0)
        if len(code) <= width:
            return b"trap", output
        op, operand, code = code[0], int.from_bytes(code[1 : 1 + width], "little", signed=True), code[1 + width :]
        if op == 0x01:  # loadc
            stack.append(operand)
        elif op == 0x07:  # calln
            output += b"%d\n" % stack[-1] if operand == 0 else b""
            stack.append(0)
        elif op == 0x0F:  # pop
            stack.pop()
        elif op == 0x40:  # addi
            stack.append((stack.pop() + stack.pop() + 2**63) % 2**64 - 2**63)
        elif op == 0xEF:  # exit
            return b"ok", output
        elif op != 0x00:  # nop
            return b"unsupported", b""


def send(pipe: BinaryIO, **fields: bytes) -> None:
    for name, value in fields.items():
        pipe.write(b"%s %d\n%s\n" % (name.encode(), len(value), value))
    pipe.write(b"\n")
    pipe.flush()


def receive(pipe: BinaryIO) -> dict[str, bytes]:
    """Return the next request, which is empty at the end of the input."""
    fields = {}
    while head := pipe.readline().split():
        fields[head[0].decode()] = pipe.read(int(head[1]) + 1)[:-1]
    return fields


def main() -> None:
    replies = sys.stdout.buffer
    sys.stdout = sys.stderr  # a stray print must not break the protocol
    replies.write(b"bytesmith-pipe 1\n")
    send(replies, format=b"glow", roles=b"run", lacks=b"tables")
    while request := receive(sys.stdin.buffer):
        try:
            outcome, output = run(request["data"])
        except Exception:
            send(replies, outcome=b"crash", diagnostics=traceback.format_exc().encode())
        else:
            send(replies, outcome=outcome, output=output)


if __name__ == "__main__":
    main()
