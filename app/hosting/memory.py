"""Keeps a server's processes and threads within a small host's memory."""

import ctypes
import gc
import platform

_M_MMAP_THRESHOLD, _M_ARENA_MAX = -3, -8  # from glibc's malloc.h


def prepare_to_fork() -> None:
    """Let the workers share all that is loaded by now, and give back what they free."""
    # A collection in a worker would write to every object, and so copy the pages they share.
    gc.collect()
    gc.freeze()
    prepare_for_threads()


def prepare_for_threads() -> None:
    """Let the threads that start from now on share two heaps, and give back what they free."""
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(_M_ARENA_MAX, 2)  # or each thread hoards a heap of its own
        libc.mallopt(_M_MMAP_THRESHOLD, 1 << 20)
        libc.malloc_trim(0)
