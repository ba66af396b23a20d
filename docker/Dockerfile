# From the repository's root:  docker build -f docker/Dockerfile -t cloche .

FROM debian:12-slim AS build
RUN apt-get update && apt-get install -y --no-install-recommends make
WORKDIR /source
COPY . .
RUN make install-service PREFIX=/usr DESTDIR=/staged STRIP=strip

FROM debian:12-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates libcurl4 libjansson4 \
        libmicrohttpd12 libpq5 libsqlite3-0 libuv1 libzip4 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /var/lib/cloche --shell /usr/sbin/nologin cloche \
    && install -d -o cloche -m 700 /var/lib/cloche
COPY --from=build /staged/ /
COPY docker/health.sh /usr/libexec/cloche/health

# Only durable jobs are written, to /var/lib/cloche, and only when there is no PostgreSQL.
ENV CLOCHE_HOST=0.0.0.0 XDG_STATE_HOME=/var/lib
VOLUME /var/lib/cloche
USER 10001
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=3s CMD ["/usr/libexec/cloche/health"]
ENTRYPOINT ["cloche"]
CMD ["serve"]
