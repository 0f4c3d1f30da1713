# What differs in a container. config/whittle.yaml lists every key.
proxy:
  listen: "0.0.0.0:3128"
admin:
  listen: "0.0.0.0:9464"
access:
  # Docker may show a client under its bridge's private address, so publish port 3128 only on a
  # network that you trust, or set access.htpasswd.
  clients: [127.0.0.0/8, "::1", 10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16]
cache:
  dir: /var/cache/whittle
tls:
  ca-dir: /var/lib/whittle/ca
