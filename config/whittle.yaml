# Whittle's settings, each with its default. To change one, remove the # in front of it.
# `whittle check --config whittle.yaml` validates this file and prints what is in force.
# WHITTLE_CACHE_SIZE=2GB in the environment overrides cache.size, and so for every key.

# The forward proxy's listener.
proxy:
  # Where the forward proxy listens.
  #listen: 127.0.0.1:3128
  # Makes the listener itself speak TLS.
  # For example: {certificate: proxy.pem, key: proxy-key.pem}
  #tls: null
  # How long a stop waits for requests in flight.
  #stop-grace: 10s

# The dashboard, the admin API, metrics and health checks.
admin:
  # Where the admin server listens.
  #listen: 127.0.0.1:9464
  # The bearer token for purging, reloading and seeing requests. Without one, those work only while admin.listen is on loopback.
  #token: null

# Who may use the proxy, and what it may reach.
access:
  # The networks that may use the forward proxy.
  #clients: [127.0.0.0/8, '::1']
  # Loopback, link-local and private origins are refused unless listed here.
  # For example: [192.168.1.0/24]
  #private-origins: []
  # The ports that CONNECT may reach.
  #connect-ports: [443]
  # A file of users and bcrypt hashes (htpasswd -B). Clients must then sign in.
  # For example: users.htpasswd
  #htpasswd: null
  # Allows listening beyond loopback while open to everyone.
  #open-proxy: false
  # Load balancers whose PROXY protocol header is believed.
  # For example: [10.0.0.2]
  #proxy-protocol: []

# The store of resources and their versions.
cache:
  # Where the cache is kept.
  #dir: ~/.cache/whittle
  # The most that is kept on disk.
  #size: 10GB
  # The most that is also kept in memory.
  #memory: 256MB
  # A download that every client has left is finished if no more than this remains.
  #finish-abandoned: 64MB
  # What decides which version is evicted.
  # One of acc, amtrac, benefit, lfuda, gdsf, lru.
  #policy: acc
  # The terms of the acc policy.
  acc:
    # The weight of transcoding cost against fetch delay.
    #weight: 0.5
    # Whether hits raise an entry's priority.
    #frequency: true
    # Whether entries age as others are evicted.
    #aging: true
    # How fetch delay is counted.
    # One of per-byte, per-object.
    #delay: per-byte

# How pictures are adapted.
images:
  # target searches for the profile's SSIM; a number from 1 to 100 is used as it is.
  #quality: target
  # keep holds a picture's natural size in the browser.
  # One of keep, loose.
  #layout: keep
  # The ladder of widths that a client's width hint is rounded up to.
  #widths: [240, 360, 480, 720, 1080, 1600, 2160]

# Compression of text that the origin sent uncompressed.
text:
  # Whether mobile devices get storable text as Brotli or gzip.
  #compress: true

# What each class of device gets. Change the built-in profiles, or add more.
profiles:
  #tablet: {picture-width: 1600, ssim: 0.97, video-short-side: 720, sound-kbps: 128, first-view: original, keyframes: false}
  #phone: {picture-width: 1080, ssim: 0.96, video-short-side: 480, sound-kbps: 96, first-view: original, keyframes: false}
  #saver: {picture-width: 720, ssim: 0.94, video-short-side: 360, sound-kbps: 48, first-view: stream, keyframes: false}
  #minimal: {picture-width: 480, ssim: 0.92, video-short-side: 240, sound-kbps: 32, first-view: stream, keyframes: false}

# Exceptions. A rule applies when all the conditions that it names hold.
# For example: [{hosts: [.bank.example], action: bypass},
#               {paths: ["/maps/*"], action: never-adapt},
#               {clients: [10.8.0.0/16], profile: saver}]
#rules: []

# HTTPS interception, and trust in origins.
tls:
  # The hosts whose HTTPS is opened and adapted. Devices must trust the CA.
  # For example: ['*']
  #intercept: []
  # Hosts that are never intercepted.
  # For example: [.bank.example]
  #bypass: []
  # Where the CA's key and its certificate, ca.pem, are kept.
  #ca-dir: ~/.config/whittle/ca
  # PEM files with more roots to trust for origins.
  # For example: [intranet-root.pem]
  #trust: []
  # Whether intercepted pages ask the browser for client hints.
  #accept-ch: false

# Name resolution.
dns:
  # Names with fixed addresses, which are never looked up.
  # For example: {intranet.example: 192.168.1.10}
  #hosts: {}
  # Whether every other name fails, without a look-up.
  #hosts-only: false
  # Name servers to ask in place of the system's.
  # For example: ["192.168.1.1:53"]
  #servers: []

# Connections to origins and to the parent.
origin:
  # The time to look a name up, connect and shake hands.
  #connect-timeout: 10s
  # The longest silence before or within a response.
  #read-timeout: 60s
  # How long an unused connection is kept.
  #idle-timeout: 60s
  # What happens when the parent cannot be reached.
  # One of fail, direct.
  #parent-down: fail

# Reverse mode: each site has its own listener and origin.
# For example: [{listen: "127.0.0.1:8080", origin: "http://127.0.0.1:8000"}]
#sites: []

# Another proxy, which gets all misses and tunnels.
# For example: http://parent.example:3128
#parent: null

# The processes that run FFmpeg.
workers:
  # How many workers make pictures; 0 is one per processor.
  #count: 0
  # The time that one picture may take.
  #deadline: 30s
  # A worker that uses more memory is ended.
  #memory: 1GB
  # The time that one video or sound file may take.
  #video-deadline: 12h
  # A worker for video or sound that uses more is ended.
  #video-memory: 2GB
  # Whether workers stand ready for text and for streamed first views.
  #keep-warm: true
  # A worker is replaced after this many jobs.
  #jobs: 10000

# Bounds on requests and on what is adapted.
limits:
  # A longer request line gets 414.
  #request-line: 16KB
  # Larger request headers get 431.
  #headers: 64KB
  # Slower request headers get 408.
  #header-time: 10s
  # A client connection that is idle for longer is closed.
  #idle-time: 2m
  # One address's further connections get 429.
  #connections-per-client: 1024
  # How many requests one HTTP/2 connection may have open.
  #streams-per-connection: 128
  # A tunnel or WebSocket that is silent for longer is closed.
  #tunnel-idle-time: 30m
  # A larger picture is not adapted.
  #picture-size: 50MB
  # Nor is one of more megapixels.
  #picture-megapixels: 64
  # Nor an animation of more megapixels over all frames.
  #animation-megapixels: 200
  # How long a client waits for a version of a picture, a text or a playlist.
  #picture-wait: 2s
  # How long a first viewer waits for a stream to begin.
  #stream-wait: 1800ms
  # A larger video or sound file is not adapted.
  #video-size: 2GB
  # Nor is a video with more pixels on its long side.
  #video-long-side: 4096
  # Nor video or sound that lasts longer.
  #video-duration: 3h
  # A larger playlist, XML document or text is not adapted.
  #description-size: 8MB
  # Nor is XML that is nested more deeply.
  #description-depth: 64
  # A body above this share of cache.size is not stored.
  #object-share: 0.125

# Planning and pre-seeding of versions.
placement:
  # The time between planning rounds.
  #interval: 60s
  # How far back requests count as demand.
  #window: 10m
  # The part of the cache that the plan may fill and pin. 0 turns planning off.
  #share: 0.2
  # The most that pre-seeding may fetch from origins or the parent in an hour.
  #hourly-fetch: 50MB

# Several nodes that share plans and purges.
fleet:
  # The Redis that the nodes share. Without one, this node plans for itself.
  # For example: redis://redis.example:6379
  #redis: null
  # This node's name in the fleet. Without one, its host name and proxy port.
  # For example: edge-1
  #node: null
  # Whether this node may become the planner for the fleet.
  #planner: true

# The access log and the server's own log.
log:
  # How much the server says on standard error.
  # One of error, warn, info, debug.
  #level: info
  # The form of the access log.
  # One of json, squid, off.
  #format: json
  # The access log's file. Without one, it goes to standard output.
  # For example: /var/log/whittle/access.log
  #file: null
  # The file is rotated at this size.
  #rotate-size: 100MB
  # How many rotated files are kept.
  #keep: 5
  # Whether URLs are logged with their query strings.
  #query-strings: false
