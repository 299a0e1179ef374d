"""Our programs as real processes, forked from a server that has loaded their libraries.

Loading takes a worker or a coordinator about two seconds, which is more than most tests give it to do.
"""

import multiprocessing
import os
import subprocess
import sys
import time
from multiprocessing import forkserver
from pkgutil import resolve_name

from riverstow_worker.forking import _die_with

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.coordinator.preload"])


class Forked:
    """Like `subprocess.Popen`, in a process group of its own. `main` is given as `module:function`."""

    def __init__(self, main, arguments, stdout, stderr, env, cwd):
        self.args = [main, *map(str, arguments)]
        self._process = _FORKS.Process(target=_run, args=(self.args, stdout, stderr, env, cwd))
        self._process.start()
        self.pid, self.kill, self.terminate = self._process.pid, self._process.kill, self._process.terminate
        while self.poll() is None and not _leads_a_group(self.pid):
            time.sleep(0.002)

    def poll(self):
        return self._process.exitcode

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.poll() is None:
            raise subprocess.TimeoutExpired(self.args, timeout)
        return self.poll()


def _leads_a_group(pid):
    try:
        return os.getpgid(pid) == pid
    except ProcessLookupError:
        return False


def _run(argv, stdout, stderr, env, cwd):
    # The server ends with the test run, unless a child holds this open. We end with the server.
    os.close(forkserver._forkserver._forkserver_alive_fd)
    _die_with(os.getppid())
    for number, file in ((1, stdout), (2, stderr)):
        os.dup2(os.open(file, os.O_WRONLY | os.O_APPEND | os.O_CREAT), number)
    os.setpgid(0, 0)
    os.environ.clear()
    os.environ.update(env)
    os.chdir(cwd)
    main, *arguments = argv
    sys.argv = ["riverstow", *arguments]
    resolve_name(main)()
