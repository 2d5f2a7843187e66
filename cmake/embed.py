"""Writes files as a C table of gn_embedded_file: embed.py OUT.c SYMBOL FILE..."""

import pathlib
import sys

SPELLING = [f"\\{byte:03o}" for byte in range(256)]
ROW = 64


def literal(data: bytes) -> str:
    """A string literal, which compiles far faster than a list of numbers."""
    rows = (data[at : at + ROW] for at in range(0, len(data) or 1, ROW))
    return "\n".join('"' + "".join(SPELLING[byte] for byte in row) + '"' for row in rows)


def main(output: str, symbol: str, *files: str) -> None:
    lines = ['#include "base/embedded.h"', f"const gn_embedded_file {symbol}[] = {{"]
    for path in map(pathlib.Path, files):
        data = path.read_bytes()
        lines.append(f"{{{literal(path.name.encode())},\n{literal(data)}, {len(data)}}},")
    lines.append("{0}};\n")
    pathlib.Path(output).write_text("\n".join(lines))


if __name__ == "__main__":
    main(*sys.argv[1:])
