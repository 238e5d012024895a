# From the project's root: docker build -f deploy/Dockerfile -t wend .
FROM debian:12 AS build
WORKDIR /wend
COPY . .
RUN scripts/package

FROM debian:12-slim
# curl is for health checks.
RUN --mount=from=build,source=/wend/build,target=/build \
    apt-get update \
    && apt-get install -y --no-install-recommends /build/wend_*.deb curl \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o 10001 -g 10001 /var/cache/wend
USER 10001:10001
EXPOSE 7410 7411
ENTRYPOINT ["wend"]
# It needs a token in WEND_TOKEN.
CMD ["serve", "--http", "0.0.0.0:7410", "--listen", "0.0.0.0:7411"]
