"""Ctrl-C that works in the middle of a long native call.

Python runs a signal's handler only between bytecodes, so a sparse factorisation or a meshing call would
hold it up for minutes. A thread hears of the signal at once, and ends the process if the handler is late.
"""

import contextlib
import os
import signal
import socket
import sys
import threading
from collections.abc import Iterator
from types import FrameType

from cmplxmu._files import discard_unfinished

_GRACE_S = 0.3


@contextlib.contextmanager
def prompt_interrupts(status: int) -> Iterator[None]:
    """Within the block Ctrl-C raises `KeyboardInterrupt` promptly, or ends the process with this `status`."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield  # The caller has its own plans for the signal.
        return
    handled = threading.Event()

    def interrupt(number: int, frame: FrameType | None) -> None:
        handled.set()
        raise KeyboardInterrupt

    receiver, sender = socket.socketpair()  # On Windows only a socket can be the wake-up channel.
    sender.setblocking(False)
    threading.Thread(target=_watch, args=(receiver, handled, status), daemon=True).start()
    previous = signal.set_wakeup_fd(sender.fileno())
    try:
        signal.signal(signal.SIGINT, interrupt)
        yield
    except Exception:
        if handled.is_set():  # A compiled module that is interrupted as it loads raises ImportError instead.
            raise KeyboardInterrupt from None
        raise
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.set_wakeup_fd(previous)
        sender.close()


def _watch(receiver: socket.socket, handled: threading.Event, status: int) -> None:
    with receiver, contextlib.suppress(OSError):
        while numbers := receiver.recv(64):
            if signal.SIGINT in numbers and not handled.wait(_GRACE_S):
                _end_now(status)


def _end_now(status: int) -> None:
    try:
        discard_unfinished()
        if sys.stderr.isatty():
            sys.stderr.write("\x1b[?25h\n")  # A progress display hides the cursor.
            sys.stderr.flush()
    finally:
        os._exit(status)
