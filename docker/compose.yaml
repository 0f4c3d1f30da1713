# Whittle with Prometheus and Grafana. Run `mvn package` first. docs/deployment.md has the commands.
name: whittle

x-node: &node
  build:
    context: ..
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  stop_grace_period: 20s
  logging:
    driver: local

x-edge: &edge
  WHITTLE_ADMIN_TOKEN: ${WHITTLE_ADMIN_TOKEN:-}
  WHITTLE_PARENT: http://whittle:3128
  WHITTLE_ORIGIN_PARENT_DOWN: direct
  WHITTLE_FLEET_REDIS: redis://redis:6379
  WHITTLE_ACCESS_PROXY_PROTOCOL: 172.30.31.2

services:
  whittle:
    <<: *node
    environment:
      WHITTLE_ADMIN_TOKEN: ${WHITTLE_ADMIN_TOKEN:-}
      WHITTLE_FLEET_REDIS: ${FLEET_REDIS:-}
      WHITTLE_FLEET_NODE: parent
    ports:
      - ${PROXY_ADDRESS:-127.0.0.1}:3128:3128
      - 127.0.0.1:9464:9464
    volumes:
      - cache:/var/cache/whittle
      - ca:/var/lib/whittle/ca

  prometheus:
    image: prom/prometheus:v2.53.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - series:/prometheus

  grafana:
    image: grafana/grafana:11.1.0
    restart: unless-stopped
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/whittle.json
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro

  # The fleet: HAProxy shards requests over two edges, whose parent is the node above.
  haproxy:
    profiles: [fleet]
    image: haproxy:2.8-alpine
    restart: unless-stopped
    depends_on: [edge-1, edge-2]
    environment:
      EDGE_1: edge-1:3128
      EDGE_2: edge-2:3128
    networks:
      default:
        ipv4_address: 172.30.31.2
    ports:
      - ${PROXY_ADDRESS:-127.0.0.1}:3129:3128
    volumes:
      - ./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro

  edge-1:
    <<: *node
    profiles: [fleet]
    environment:
      <<: *edge
      WHITTLE_FLEET_NODE: edge-1
    volumes:
      - edge-1:/var/cache/whittle

  edge-2:
    <<: *node
    profiles: [fleet]
    environment:
      <<: *edge
      WHITTLE_FLEET_NODE: edge-2
    volumes:
      - edge-2:/var/cache/whittle

  redis:
    profiles: [fleet]
    image: redis:7-alpine
    restart: unless-stopped

networks:
  default:
    # HAProxy needs a fixed address, since the edges believe the PROXY header from it alone.
    ipam:
      config:
        - subnet: 172.30.31.0/24
          ip_range: 172.30.31.128/25

volumes:
  cache:
  ca:
  series:
  edge-1:
  edge-2:
