"""What the picture benchmarks share: the photo set, passes over it, and sharp."""

import collections
import concurrent.futures
import itertools
import os
import subprocess
import time

import harness

ROUNDS = int(os.environ.get("ROUNDS", 3))
WEBP = {**harness.PHONE, "Accept": "image/webp,*/*"}

Pass = collections.namedtuple("Pass", "answers bytes cpu_seconds seconds")
_visits = itertools.count()


class Photos(harness.Origin):
    """An origin for the photo set."""

    def __init__(self):
        folder = harness.media() / "photos"
        self.paths = sorted(folder.glob("*.jpg"))
        self.bytes = sum(path.stat().st_size for path in self.paths)
        super().__init__({path.name: path.read_bytes() for path in self.paths})

    def fresh_urls(self):
        """URLs that no cache has seen."""
        visit = next(_visits)
        return [self.url(f"{path.name}?{visit}") for path in self.paths]

    def millis_each(self, seconds):
        return 1000 * seconds / len(self.paths)


def fetch(proxy, urls, headers, clients=1, **expected):
    """Gets every URL. Each keyword names the start of a member of Whittle-Result, to be checked."""
    cpu, start = proxy.cpu_seconds(), time.monotonic()
    with concurrent.futures.ThreadPoolExecutor(clients) as pool:
        answers = list(pool.map(lambda url: proxy.get(url, headers), urls))
    seconds, cpu = time.monotonic() - start, proxy.cpu_seconds() - cpu
    for url, answer in zip(urls, answers):
        matches = all((answer.result(key) or "").startswith(value) for key, value in expected.items())
        harness.check(answer.status == 200 and matches,
                      f"{url}: {answer.status}, {answer.headers['Whittle-Result']}; wanted {expected}")
    return Pass(answers, sum(len(answer.body) for answer in answers), cpu, seconds)


def sharp(script):
    """The command that runs one of the scripts in bench/sharp. Installs sharp on first use."""
    folder = harness.ROOT / "bench/sharp"
    if not (folder / "node_modules/sharp").exists():
        subprocess.run(["npm", "ci", "--silent", "--ignore-scripts"], cwd=folder, check=True)
    return ["node", folder / script]
