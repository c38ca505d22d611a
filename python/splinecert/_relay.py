"""Runs the command with this process as its subject.

Each instance of the subject that the command starts is a shell that makes two FIFOs, announces them on a third,
and copies lines through them. The calling thread answers all the instances, one request at a time.
"""

import os
import select
import shlex
import signal
import subprocess
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ._command import command_environment, command_path

# The certificate records the subject's command, so the script, which differs from run to run, is in a variable.
RELAY_COMMAND = 'eval "${SPLINECERT_RELAY:?the subject was a Python function, so call certify again}"'
RELAY_SCRIPT = """
kill -0 {python} || {{ rm -rf {folder}; kill $PPID; exit 1; }}
cd {folder} && mkfifo $$.requests $$.replies && echo $$ > announcements || exit
cat $$.replies &
exec cat > $$.requests
"""


class Abandoned(BaseException):
    """Stops a function whose answer the command has given up waiting for."""


class Interrupter:
    """Breaks into an endless loop of Python code. Only in the main thread, since signals are handled there."""

    SIGNAL = signal.SIGURG  # ignored by default, so a late one is harmless

    def __init__(self) -> None:
        self.requests: int | None = None  # the FIFO whose request is being answered

    def abandoned(self) -> bool:
        if (requests := self.requests) is None:
            return False
        poll = select.poll()
        poll.register(requests, select.POLLHUP)
        return bool(poll.poll(0))

    def interrupt(self, *_: object) -> None:
        if self.abandoned():
            self.requests = None
            raise Abandoned

    def watch(self, done: threading.Event, thread: int) -> None:
        while not done.wait(0.05):
            if self.abandoned():
                signal.pthread_kill(thread, self.SIGNAL)

    @contextmanager
    def running(self) -> Iterator[None]:
        if threading.current_thread() is not threading.main_thread() or signal.getsignal(self.SIGNAL) is None:
            yield
            return
        done = threading.Event()
        watcher = threading.Thread(target=self.watch, args=(done, threading.get_ident()), daemon=True)
        with ExitStack() as cleanup:
            cleanup.callback(signal.signal, self.SIGNAL, signal.signal(self.SIGNAL, self.interrupt))
            watcher.start()
            cleanup.callback(watcher.join)
            cleanup.callback(done.set)
            yield


@dataclass
class Instance:
    name: Path
    requests: int
    replies: int
    received: bytes = b""
    unsent: bytes = b""

    @staticmethod
    def open(name: Path) -> "Instance":
        # Neither blocks. Holding both ends of the replies means that a write never meets a broken pipe.
        requests = os.open(f"{name}.requests", os.O_RDONLY | os.O_NONBLOCK)
        return Instance(name, requests, os.open(f"{name}.replies", os.O_RDWR | os.O_NONBLOCK))

    def close(self) -> None:
        for descriptor, suffix in ((self.requests, "requests"), (self.replies, "replies")):
            os.close(descriptor)
            Path(f"{self.name}.{suffix}").unlink(missing_ok=True)


class Server:
    def __init__(self, folder: Path, answer: Callable[[bytes], str]) -> None:
        self.folder = folder
        self.answer = answer
        self.instances: list[Instance] = []
        self.interrupter = Interrupter()
        os.mkfifo(folder / "announcements")
        self.announcements = os.open(folder / "announcements", os.O_RDWR)

    def close(self) -> None:
        os.close(self.announcements)
        while self.instances:
            self.instances.pop().close()

    def serve(self, finished: Callable[[], bool]) -> None:
        with self.interrupter.running():
            while not finished():
                poll = select.poll()
                poll.register(self.announcements, select.POLLIN)
                for instance in self.instances:
                    poll.register(instance.requests, select.POLLIN)
                    poll.register(instance.replies, select.POLLOUT if instance.unsent else 0)
                ready = dict(poll.poll(50))
                for instance in list(self.instances):
                    if instance.replies in ready:
                        instance.unsent = instance.unsent[os.write(instance.replies, instance.unsent) :]
                    if instance.requests in ready:
                        self.receive(instance)
                if self.announcements in ready:
                    for name in os.read(self.announcements, 65536).decode().split():
                        self.instances.append(Instance.open(self.folder / name))

    def receive(self, instance: Instance) -> None:
        data = os.read(instance.requests, 65536)
        if not data:
            self.instances.remove(instance)
            instance.close()
            return
        *lines, instance.received = (instance.received + data).split(b"\n")
        for line in lines:
            with suppress(Abandoned):
                try:
                    self.interrupter.requests = instance.requests
                    instance.unsent += self.answer(line).encode() + b"\n"
                finally:
                    self.interrupter.requests = None


def run_with_subject(
    arguments: list[str], answer: Callable[[bytes], str], folder: Path
) -> subprocess.CompletedProcess[str]:
    """`folder` is private and empty. However this ends, the command and all that it started have ended."""
    script = RELAY_SCRIPT.format(python=os.getpid(), folder=shlex.quote(str(folder)))
    words = [str(command_path()), *arguments, "--threads", "1", "--command", RELAY_COMMAND]
    with ExitStack() as cleanup:
        server = Server(folder, answer)
        cleanup.callback(server.close)
        output = cleanup.enter_context((folder / "output").open("w+", encoding="utf-8", errors="replace"))
        errors = cleanup.enter_context((folder / "errors").open("w+", encoding="utf-8", errors="replace"))
        # The command's descendants inherit this pipe, which thus hangs up when the last of them has gone.
        gone, alive = os.pipe()
        cleanup.callback(os.close, gone)
        everyone = select.poll()
        everyone.register(gone, select.POLLHUP)
        cleanup.callback(everyone.poll, 5000)
        try:
            process = subprocess.Popen(
                words,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=errors,
                env=command_environment() | {"SPLINECERT_RELAY": script},
                pass_fds=[alive],
            )
            cleanup.callback(process.wait)
            cleanup.callback(process.kill)
        finally:
            os.close(alive)
        server.serve(lambda: process.poll() is not None)
        output.seek(0)
        errors.seek(0)
        return subprocess.CompletedProcess(words, process.returncode, output.read(), errors.read())
