"""nginx, Varnish, Squid and Ziproxy in front of an origin, each with its access log on."""

import resource
import shutil

from harness import Server, check, listening


def program(name):
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    check(path, f"{name} is missing; bench/run installs it")
    return path


class Nginx(Server):
    """One worker, with a buffered log and open files kept. `server` is the body of its server block."""

    def __init__(self, server, cores=None, listen="", http=""):
        super().__init__()
        files = min(40_000, resource.getrlimit(resource.RLIMIT_NOFILE)[1])
        (self.dir / "nginx.conf").write_text(f"""
            daemon off; worker_processes 1; worker_rlimit_nofile {files};
            pid {self.dir}/pid; error_log {self.dir}/stderr;
            events {{ worker_connections 8192; }}
            http {{
              access_log {self.dir}/access.log combined buffer=64k;
              client_body_temp_path {self.dir}/body; proxy_temp_path {self.dir}/temp;
              sendfile on; keepalive_requests 1000000000;
              open_file_cache max={min(20_000, files * 3 // 4)} inactive=10m; open_file_cache_valid 10m;
              {http.replace("DIR", str(self.dir))}
              server {{ listen 127.0.0.1:{self.port} {listen}; {server} }}
            }}""")
        self.launch([program("nginx"), "-c", self.dir / "nginx.conf"], lambda: listening(self.port), cores)


def nginx_origin(folder, cores=None):
    """Serves /cached/NAME for a day and /private/NAME not at all, whatever the query."""
    return Nginx(f"""
        access_log off;
        location /cached/ {{ alias {folder}/; add_header Cache-Control "public, max-age=86400"; }}
        location /private/ {{ alias {folder}/; add_header Cache-Control "no-store"; }}""", cores)


def nginx_cache(origin_port, cores, certificate=None):
    """`certificate` is a PEM file, with its key beside it under the added ending .key."""
    tls = f"ssl_certificate {certificate}; ssl_certificate_key {certificate}.key; ssl_protocols TLSv1.3;"
    return Nginx(
        f"""{tls if certificate else ""}
        location / {{ proxy_pass http://origin; proxy_http_version 1.1; proxy_set_header Connection "";
                      proxy_cache cache; }}""",
        cores, "ssl" if certificate else "",
        f"""proxy_cache_path DIR/cache levels=1:2 keys_zone=cache:32m max_size=20g inactive=1d use_temp_path=off;
        upstream origin {{ server 127.0.0.1:{origin_port}; keepalive 64; }}""")


class Varnish(Server):
    """All in memory. varnishncsa writes the access log, and its CPU counts."""

    def __init__(self, origin_port, cores, megabytes):
        super().__init__()
        work = self.dir / "work"
        script = f"""
            {program("varnishd")} -F -j none -n {work} -a 127.0.0.1:{self.port} -T none \\
              -b 127.0.0.1:{origin_port} -s malloc,{megabytes}m -p thread_pools=1 & cache=$!
            {program("varnishncsa")} -n {work} -t 60 -w {self.dir}/access.log & log=$!
            trap 'kill $cache $log' TERM; wait; wait"""
        self.launch(["sh", "-c", script], lambda: listening(self.port), cores)


class Squid(Server):
    """A forward proxy with everything in memory."""

    def __init__(self, cores, megabytes):
        super().__init__()
        (self.dir / "squid.conf").write_text(f"""
            http_port 127.0.0.1:{self.port}
            http_access allow localhost
            cache_mem {megabytes} MB
            maximum_object_size_in_memory 2 MB
            access_log stdio:{self.dir}/access.log buffer-size=64KB
            buffered_logs on
            cache_log {self.dir}/cache.log
            pid_filename none
            pinger_enable off
            dns_nameservers 127.0.0.1
            visible_hostname bench
            shutdown_lifetime 0 seconds
            """)
        self.launch([program("squid"), "-N", "-f", self.dir / "squid.conf"],
                    lambda: listening(self.port), cores)


class Ziproxy(Server):
    """A forward proxy that recompresses JPEG at quality 75 and gzips text."""

    def __init__(self):
        super().__init__()
        config = self.dir / "ziproxy.conf"
        config.write_text(f'Address = "127.0.0.1"\nPort = {self.port}\nMaxSize = 0\n'
                          f'ImageQuality = {{75,75,75,75}}\nAccessLog = "{self.dir}/access.log"\n')
        # It has no way to stay in the foreground, so a shell stands in for it and ends it.
        script = 'ziproxy -d -c "$0" -p "$1"; trap \'kill $(cat "$1"); exit\' TERM; while sleep 0.1; do :; done'
        self.launch(["sh", "-c", script, config, self.dir / "pid"], lambda: listening(self.port))
