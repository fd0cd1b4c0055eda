# Built by `skymesh image`, which supplies lib/ and node-lib/. Targets: `node` and `server`.
ARG JDK_IMAGE=eclipse-temurin:25-jdk
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${JDK_IMAGE} AS jdk
RUN jlink --add-modules java.base,java.logging,java.management,jdk.management,jdk.unsupported \
      --strip-java-debug-attributes --no-header-files --no-man-pages --generate-cds-archive \
      --output /opt/skymesh/java

FROM ${BASE_IMAGE} AS runtime
COPY --from=jdk /opt/skymesh/java /opt/skymesh/java
RUN mkdir /scenario
ENV MALLOC_ARENA_MAX=1
USER 65534:65534

# The controller or the channel emulator.
FROM runtime AS server
COPY lib /opt/skymesh/lib
ENTRYPOINT ["/opt/skymesh/java/bin/java", "-XX:+UseG1GC", "-XX:MaxGCPauseMillis=5", \
  "-XX:MaxRAMPercentage=60", "-XX:-UsePerfData", "--enable-native-access=ALL-UNNAMED", \
  "-cp", "/opt/skymesh/lib/*", "io.skymesh.cli.Main"]

# One aircraft, with only the jars that a node needs. The tools are for `exec` and `apps`; a node
# works without them, so a base that cannot install them is no failure.
FROM runtime AS node
USER 0
RUN for tool in babeld curl ip iperf3 ping python3; do command -v $tool >/dev/null || lacking=yes; done; \
    [ -z "$lacking" ] || { apt-get update -qq -o Acquire::Retries=0 \
      && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
        babeld curl iperf3 iproute2 iputils-ping python3 >/dev/null \
      && rm -rf /var/lib/apt/lists/*; } \
    || echo "warning: this image lacks some of babeld, curl, ip, iperf3, ping and python3"
USER 65534:65534
COPY node-lib /opt/skymesh/lib
ENTRYPOINT ["/opt/skymesh/java/bin/java", "-XX:+UseSerialGC", "-Xms16m", "-Xmx128m", "-Xss256k", \
  "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "--enable-native-access=ALL-UNNAMED", \
  "-cp", "/opt/skymesh/lib/*", "io.skymesh.node.NodeMain"]
