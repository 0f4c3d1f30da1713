"""Measures servers with load.c: the server on one core, the load on the other, in alternating rounds."""

import collections
import functools
import json
import os
import pathlib
import random
import statistics
import subprocess

from harness import ROOT, check

SERVER_CORE, LOAD_CORE = "0", "1"
ROUNDS = int(os.environ.get("ROUNDS", 5))
SECONDS = float(os.environ.get("ROUND_SECONDS", 1))
MOST_WARM_UP_SECONDS, MOST_FILLS = 45, 5

Result = collections.namedtuple("Result", "per_second cpu_us p99_ms")


@functools.cache
def _generator():
    program = ROOT / "target/bench/load"
    program.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run(["gcc", "-O2", "-Wall", "-o", program, ROOT / "bench/load.c", "-lssl", "-lcrypto"], check=True)
    return program


def body_file(folder, kilobytes):
    """A file of noise, which no proxy takes for media."""
    file = pathlib.Path(folder) / f"{kilobytes}.bin"
    file.write_bytes(b"\0" + random.Random(kilobytes).randbytes(kilobytes * 1024 - 1))
    file.parent.chmod(0o755)
    return file


class Target(collections.namedtuple("Target", "server port host prefix route", defaults=["", "plain"])):
    """One way into a server. `prefix` is put before the path: scheme and host for a forward proxy."""

    def run(self, path, urls, body, seconds, rate=0, connections=64):
        arguments = [self.port, self.host, self.prefix + path, urls, body, connections, seconds, rate, self.route]
        before = self.server.cpu_seconds()
        done = subprocess.run(["taskset", "-c", LOAD_CORE, _generator(), *map(str, arguments)],
                              capture_output=True, text=True)
        check(done.returncode == 0, f"{type(self.server).__name__}: {done.stderr}")
        cpu, counted = self.server.cpu_seconds() - before, json.loads(done.stdout)
        requests = counted["requests"]
        return Result(requests / counted["seconds"], cpu / requests * 1e6, counted["p99_ms"])

    def warm_up(self, path, urls, body, rate=0):
        """Runs until a JVM's compilers have gone quiet, since they share the server's one core."""
        for _ in range(MOST_WARM_UP_SECONDS // 2):
            before = self.server.compiler_seconds()
            self.run(path, urls, body, 2, rate)
            if self.server.compiler_seconds() - before < 0.03:
                return

    def fill(self, path, urls, body):
        """Asks for each URL. Whittle skips storing while its disk is behind, so that may take a second pass."""
        for _ in range(MOST_FILLS):
            before = self.server.unstored_misses()
            self.run(path, urls, body, 0, connections=min(urls, 4))
            if self.server.unstored_misses() <= before:
                return
        check(False, f"Whittle did not store all of {path}")


def compare(targets, path, urls, body, rate=0, seconds=SECONDS, count=ROUNDS):
    """By name, the medians over the rounds."""
    rounds = [{name: target.run(path, urls, body, seconds, rate) for name, target in targets.items()}
              for _ in range(count)]
    return {name: Result(*map(statistics.median, zip(*(one[name] for one in rounds)))) for name in targets}
