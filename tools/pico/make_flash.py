"""On MicroPython: copies a folder into a littlefs image as the Pico formats it. Arguments: folder, image."""

# mypy: ignore-errors
# ruff: noqa: ANN001, ANN201, PTH123

import os
import sys

import vfs

_BLOCK, _BLOCKS = 4096, 352


class Flash:
    data = bytearray(b"\xff" * (_BLOCK * _BLOCKS))

    def readblocks(self, block, buffer, offset):
        at = block * _BLOCK + offset
        buffer[:] = memoryview(self.data)[at : at + len(buffer)]

    def writeblocks(self, block, buffer, offset):
        at = block * _BLOCK + offset
        self.data[at : at + len(buffer)] = buffer

    def ioctl(self, operation, block):
        if operation == 6:
            self.writeblocks(block, b"\xff" * _BLOCK, 0)
        return {4: _BLOCKS, 5: _BLOCK}.get(operation, 0)


def copy(source, filesystem, target):
    for name, kind, *_ in os.ilistdir(source):
        if kind == 0x4000:
            filesystem.mkdir(target + name)
            copy(source + "/" + name, filesystem, target + name + "/")
        else:
            with open(source + "/" + name, "rb") as original, filesystem.open(target + name, "wb") as file:
                file.write(original.read())


vfs.VfsLfs2.mkfs(Flash(), progsize=256)
copy(sys.argv[1], vfs.VfsLfs2(Flash(), progsize=256), "/")
with open(sys.argv[2], "wb") as image:
    image.write(Flash.data)
