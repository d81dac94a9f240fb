"""Runs an lwmeter command with no MicroPython and without what Windows lacks. It takes the same arguments."""

import os
import select
import shutil
import signal
import socket
import stat
import sys
from pathlib import Path

import mpremote.transport_serial  # noqa: F401 - it and pyserial have back ends of their own for Windows

MODULES = ("fcntl", "termios", "tty", "pty", "pwd", "grp", "resource", "micropython_unix")
NAMES = {
    os: ("fork", "openpty", "ttyname", "tcgetpgrp", "getpgrp", "set_blocking", "statvfs", "killpg", "setsid"),
    select: ("poll", "epoll"),
    signal: ("SIGKILL", "SIGALRM", "SIGHUP", "SIGPIPE", "alarm", "setitimer"),
    socket: ("AF_UNIX", "MSG_DONTWAIT"),
}


def select_sockets(reading, writing, failing, timeout=None, real=select.select):
    for each in (*reading, *writing, *failing):
        assert stat.S_ISSOCK(os.fstat(each if isinstance(each, int) else each.fileno()).st_mode)
    return real(reading, writing, failing, timeout)


def pair_on_loopback():
    with socket.create_server(("127.0.0.1", 0)) as server:
        near = socket.create_connection(server.getsockname())
        return server.accept()[0], near


def keep_open_files_in_place(event, arguments):
    if event in ("os.rename", "os.remove"):
        held = {os.path.realpath(link) for link in Path("/proc/self/fd").glob("*")}
        if held & {os.path.realpath(path) for path in arguments[:2] if not isinstance(path, int | None)}:
            raise PermissionError(13, "The file is being used by another process")


def main():
    usage = shutil.disk_usage(".")
    shutil.disk_usage = lambda _: usage  # on Windows it does without statvfs
    sys.modules.update(dict.fromkeys(MODULES))
    for module, names in NAMES.items():
        for name in names:
            vars(module).pop(name, None)
    select.select, socket.socketpair = select_sockets, pair_on_loopback
    sys.addaudithook(keep_open_files_in_place)
    from lwmeter import cli

    cli.main()


if __name__ == "__main__":
    main()
