# Built by `skymesh image`, which supplies the files that are copied. Targets: `node` and `server`.
ARG JDK_IMAGE=eclipse-temurin:25-jdk
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${JDK_IMAGE} AS jdk
RUN jlink --add-modules java.base,java.logging,java.management,java.net.http,java.xml,jdk.management,jdk.unsupported \
      --strip-java-debug-attributes --no-header-files --no-man-pages --generate-cds-archive \
      --output /opt/skymesh/java

# What all daemons on a machine can share: Netty's native library as a file, and a cache of the
# classes that a short run loads. The cache needs the jars in one order, which a * would not give.
FROM jdk AS training
COPY lib /server
COPY node-lib /opt/skymesh/lib
COPY node.options training.yaml /opt/skymesh/
WORKDIR /opt/skymesh
SHELL ["/bin/bash", "-ec"]
RUN for jar in lib/netty-transport-native-epoll-*.jar; do jar -xf "$jar" META-INF/native; done; \
    mv META-INF/native native; \
    echo "-cp $(printf '%s:' /opt/skymesh/lib/*.jar | sed 's/:$//')" >>node.options; \
    server() { java/bin/java --enable-native-access=ALL-UNNAMED -cp '/server/*' io.skymesh.cli.Main role "$@"; }; \
    node() { java/bin/java @node.options -Djava.library.path=native "$@"; }; \
    server controller training.yaml --linger=1s >/dev/null & \
    server channel & \
    for n in 1 2 3; do node io.skymesh.node.NodeMain 127.0.0.1:7400 $n 127.0.0.1:0 & done; \
    while sleep 0.5; do for route in metrics healthz; do \
      (exec 3<>/dev/tcp/127.0.0.1/7402; printf 'GET /%s HTTP/1.1\r\n\r\n' $route >&3; cat <&3) &>/dev/null || true; \
    done; done & \
    node -XX:AOTCacheOutput=node.aot -XX:-AOTRecordTraining -Xlog:disable \
      io.skymesh.node.NodeMain localhost:7400 0 0.0.0.0:7402 \
      2> >(grep -v '^Picked up' >&2); \
    chmod -R a+rX .

FROM ${BASE_IMAGE} AS runtime
COPY --from=jdk /opt/skymesh/java /opt/skymesh/java
RUN mkdir /scenario
ENV MALLOC_ARENA_MAX=1
USER 65534:65534

# The controller or the channel emulator.
FROM runtime AS server
# In the C locale, Java cannot open a track file whose name goes beyond ASCII.
ENV LC_ALL=C.UTF-8
COPY --from=training /opt/skymesh/native /opt/skymesh/native
COPY lib /opt/skymesh/lib
COPY scenarios /opt/skymesh/scenarios
ENTRYPOINT ["/opt/skymesh/java/bin/java", "-XX:+UseG1GC", "-XX:MaxGCPauseMillis=5", \
  "-Xms32m", "-XX:MaxRAMPercentage=60", "-XX:-UsePerfData", "--enable-native-access=ALL-UNNAMED", \
  "-Djava.library.path=/opt/skymesh/native", "-cp", "/opt/skymesh/lib/*", "io.skymesh.cli.Main"]

# One aircraft, with only the jars that a node needs. The tools are for `exec` and `apps`; a node
# works without them, so a base that cannot install them is no failure. BusyBox is the static
# build, because the Helm runtime copies it into the containers of applications.
FROM runtime AS node
USER 0
RUN for tool in babeld bird busybox curl ip iperf3 ping python3; do command -v $tool >/dev/null || lacking=yes; done; \
    [ -z "$lacking" ] || { apt-get update -qq -o Acquire::Retries=0 \
      && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
        babeld bird2 busybox-static curl iperf3 iproute2 iputils-ping python3 >/dev/null \
      && rm -rf /var/lib/apt/lists/*; } \
    || echo "warning: this image lacks some of babeld, bird, busybox, curl, ip, iperf3, ping and python3"
USER 65534:65534
COPY --from=training /opt/skymesh/native /opt/skymesh/native
COPY --from=training /opt/skymesh/lib /opt/skymesh/lib
COPY --from=training /opt/skymesh/node.options /opt/skymesh/node.aot /opt/skymesh/
# Relocating the cache would give each daemon a copy of its own.
ENTRYPOINT ["/opt/skymesh/java/bin/java", "@/opt/skymesh/node.options", \
  "-XX:AOTCache=/opt/skymesh/node.aot", "-XX:-AOTReplayTraining", "-XX:ArchiveRelocationMode=0", \
  "-Djava.library.path=/opt/skymesh/native", "io.skymesh.node.NodeMain"]
