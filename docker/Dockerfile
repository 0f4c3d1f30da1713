# From the repository's root, after `mvn package`:
#   docker build -f docker/Dockerfile -t whittle .
# BASE is any Debian or Ubuntu image. Java is installed if it has none.
ARG BASE=docker.io/library/debian:12-slim

FROM ${BASE} AS unpacked
COPY proxy-server/target/whittle-*.tar.gz /tmp/
RUN mkdir -p /opt/whittle && tar -xzf /tmp/whittle-*.tar.gz -C /opt/whittle --strip-components=1

FROM ${BASE}
RUN if ! command -v java || ! dpkg -s libudev1 >/dev/null; then \
      apt-get update && \
      apt-get install -y --no-install-recommends libudev1 \
        $(command -v java >/dev/null || echo default-jre-headless) && \
      rm -rf /var/lib/apt/lists/*; \
    fi
RUN useradd --uid 10001 --home-dir /var/lib/whittle --shell /usr/sbin/nologin whittle && \
    install -d -o whittle -g whittle -m 700 /var/lib/whittle /var/cache/whittle /var/lib/whittle/ca
COPY --from=unpacked /opt/whittle /opt/whittle
COPY docker/healthcheck /opt/whittle/bin/healthcheck
COPY docker/whittle.yaml /etc/whittle/whittle.yaml

ENV PATH=/opt/whittle/bin:$PATH
USER 10001
WORKDIR /etc/whittle
VOLUME ["/var/cache/whittle", "/var/lib/whittle/ca"]
EXPOSE 3128 9464
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s CMD ["healthcheck"]
ENTRYPOINT ["whittle"]
CMD ["serve", "--config", "/etc/whittle/whittle.yaml"]
