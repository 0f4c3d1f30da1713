"""What the benchmarks share: an origin, a running Whittle, a client, and readings of processes.

Everything listens on loopback, and every class is a context manager that ends what it started.
"""

import collections
import http.client
import http.server
import json
import mimetypes
import os
import pathlib
import shlex
import shutil
import socket
import subprocess
import tempfile
import threading
import time

ROOT = pathlib.Path(__file__).resolve().parent.parent
PHONE = {
    "User-Agent": "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko)"
    " Chrome/140.0.0.0 Mobile Safari/537.36",
    "Accept": "image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8",
}
SAVER = {**PHONE, "Save-Data": "on"}


def media():
    """The folder that holds photos/ and clips/."""
    return pathlib.Path(subprocess.check_output([ROOT / "bench/media"], text=True).strip())


def command():
    """How Whittle is run: the launcher, or WHITTLE_COMMAND for another build."""
    return shlex.split(os.environ.get("WHITTLE_COMMAND", shlex.quote(str(ROOT / "whittle"))))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.02)


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def check(condition, message):
    """Ends the benchmark if what it counted was not what it meant to count."""
    if not condition:
        raise SystemExit(f"check failed: {message}")


class Answer(collections.namedtuple("Answer", "status headers body seconds")):
    def result(self, key):
        """One member of Whittle-Result, without quotes; or None."""
        members = (one.split("=", 1) for one in self.headers.get("Whittle-Result", "").split(", "))
        return {one[0]: one[-1].strip('"') for one in members}.get(key)


def get(port, url, headers=None, method="GET"):
    """One request on a connection of its own. A whole URL makes it a proxy request."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=300)
    try:
        start = time.monotonic()
        connection.request(method, url, headers=headers or {})
        response = connection.getresponse()
        body = response.read()
        return Answer(response.status, response.headers, body, time.monotonic() - start)
    finally:
        connection.close()


class Origin(http.server.ThreadingHTTPServer):
    """Serves a folder, or a dict of name to bytes, cacheable for a day. Queries are ignored."""

    request_queue_size = 512

    def __init__(self, files, delay_seconds=0):
        super().__init__(("127.0.0.1", 0), _OriginHandler)
        self.files, self.delay_seconds = files, delay_seconds
        self.requests = collections.Counter()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def url(self, name):
        return f"http://127.0.0.1:{self.server_port}/{name}"

    def body(self, name):
        if isinstance(self.files, dict):
            return self.files.get(name)
        file = pathlib.Path(self.files) / name
        return file.read_bytes() if "/" not in name and file.is_file() else None

    def handle_error(self, request, client_address):
        pass  # A proxy that drops a connection is no news.

    def __exit__(self, *failure):
        self.shutdown()
        self.server_close()


class _OriginHandler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        name = self.path[1:].split("?")[0]
        self.server.requests[self.path[1:]] += 1
        time.sleep(self.server.delay_seconds)
        body = self.server.body(name)
        self.send_response(404 if body is None else 200)
        self.send_header("Content-Type", mimetypes.guess_type(name)[0] or "application/octet-stream")
        self.send_header("Cache-Control", "public, max-age=86400")
        self.send_header("Content-Length", str(len(body or b"")))
        self.end_headers()
        self.wfile.write(body or b"")

    def log_message(self, *arguments):
        pass


class Server:
    """A process with a scratch folder. The readings cover it and all that it has started."""

    def __init__(self):
        self.dir = pathlib.Path(tempfile.mkdtemp(prefix="whittle-bench-"))
        self.dir.chmod(0o777)  # Peers drop their privileges.
        self.port = free_port()
        self.process = None

    def launch(self, arguments, ready, cores=None, environment=None):
        """`cores` is a list as taskset takes it, such as "0"."""
        with open(self.dir / "stdout", "ab") as out, open(self.dir / "stderr", "ab") as err:
            self.process = subprocess.Popen(
                (["taskset", "-c", cores] if cores else []) + [str(one) for one in arguments],
                stdin=subprocess.DEVNULL, stdout=out, stderr=err,
                env={**os.environ, **(environment or {})})
        try:
            wait_until(lambda: self.process.poll() is not None or ready(), f"{arguments[0]} to start")
            check(self.process.poll() is None, (self.dir / "stderr").read_text())
        except BaseException:
            self.__exit__()
            raise

    def pids(self):
        found = [self.process.pid]
        for pid in found:
            for task in pathlib.Path(f"/proc/{pid}/task").glob("*/children"):
                found += [int(child) for child in _read(task).split()]
        return found

    def cpu_seconds(self):
        """User and system time, with that of children that have ended."""
        return sum(_seconds(_read(f"/proc/{pid}/stat"), 4) for pid in self.pids())

    def compiler_seconds(self):
        """The time of a JVM's just-in-time compilers."""
        stats = map(_read, pathlib.Path(f"/proc/{self.process.pid}/task").glob("*/stat"))
        return sum(_seconds(stat, 2) for stat in stats if "CompilerThre" in stat)

    def status(self, field, pids=None):
        """The sum of a line of /proc/PID/status, such as VmRSS (in kB) or Threads."""
        lines = (line for pid in pids or self.pids() for line in _read(f"/proc/{pid}/status").splitlines())
        return sum(int(line.split()[1]) for line in lines if line.startswith(field + ":"))

    def get(self, url, headers=None):
        return get(self.port, url, headers)

    def unstored_misses(self):
        return 0

    def stop(self):
        if self.process and self.process.poll() is None:
            self.process.terminate()
            try:
                self.process.wait(40)
            except subprocess.TimeoutExpired:
                self.process.kill()
                self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.stop()
        shutil.rmtree(self.dir, ignore_errors=True)


class Whittle(Server):
    """`whittle serve` with the shipped defaults, but for its ports, its folders and `settings`."""

    def __init__(self, settings=None, java_options="", cores=None):
        super().__init__()
        self.admin = free_port()
        self.access_log = self.dir / "stdout"
        self.java_options, self.cores = java_options, cores
        base = {
            "proxy": {"listen": f"127.0.0.1:{self.port}"},
            "admin": {"listen": f"127.0.0.1:{self.admin}"},
            "access": {"private-origins": ["127.0.0.1"]},
            "cache": {"dir": str(self.dir / "cache")},
            "tls": {"ca-dir": str(self.dir / "ca")},
            "dns": {"hosts-only": True},
        }
        for key, value in (settings or {}).items():
            base[key] = {**base[key], **value} if key in base else value
        self.config = self.dir / "whittle.yaml"
        self.config.write_text(json.dumps(base))
        if base["tls"].get("intercept"):
            subprocess.run(command() + ["ca", "init", "--config", self.config], check=True,
                           stdout=subprocess.DEVNULL)
        self.start()

    def start(self, ready=None):
        """Also starts it again after stop(), on the same cache. By default it waits for /readyz."""
        self.launch(
            command() + ["serve", "--config", self.config],
            ready or (lambda: listening(self.admin) and get(self.admin, "/readyz").status == 200),
            self.cores, {"WHITTLE_JAVA_OPTS": self.java_options})

    def metric(self, start):
        """The sum of the samples whose name and labels start with this text."""
        lines = get(self.admin, "/metrics").body.decode().splitlines()
        return sum(float(line.rpartition(" ")[2]) for line in lines if line.startswith(start))

    def stored(self):
        """How many versions are held, once the commits that are waiting have been made."""
        before, now = None, self.metric("whittle_version_full_entries")
        while now != before:
            before, now = now, self.metric("whittle_version_full_entries")
        return now

    def unstored_misses(self):
        stored = self.stored()
        return self.metric('whittle_requests_total{outcome="miss"') - stored


def _seconds(stat, fields):
    """The sum of the first time fields of a stat file: user, system, and those of children."""
    return sum(map(int, stat.rpartition(")")[2].split()[11:11 + fields])) / os.sysconf("SC_CLK_TCK")


def _read(path):
    try:
        return pathlib.Path(path).read_text()
    except OSError:
        return ""  # The process or thread has ended meanwhile.
