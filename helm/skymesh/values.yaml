# The name of a shipped scenario, or the text of your own: --set-file scenario=mine.yaml
scenario: hello
# Each is a KEY=VALUE, as for `skymesh run --set`.
overrides: []
# A volume with track files, such as {persistentVolumeClaim: {claimName: flights}}.
# Without one, the controller waits for `skymesh upload`.
data: {}

transport: auto
# How many pods the channel emulator is split into.
shards: 1
nodesPerPod: 1
# How long a pod may be away or silent before the run fails.
patience: 5min

# `skymesh image` builds these.
images:
  node: skymesh-node:latest
  server: skymesh-server:latest
  # If this is empty, a `latest` tag in a registry gets Always, and any other image IfNotPresent.
  pullPolicy: ""
  pullSecrets: []

# Apps and `skymesh exec` need a TUN in their node's pod. Its daemon then runs as root, with NET_ADMIN,
# NET_RAW and the host's /dev/net/tun, which Pod Security allows only at the level "privileged".
tun:
  # Gives every node a TUN.
  enabled: false
  # Gives only the nodes with these ids a TUN. Each gets a pod of its own, and the other pods stay "restricted".
  nodes: []
  # For `routing: external`. A privileged init container turns on forwarding in each pod's network.
  forwarding: false
# More containers for each aircraft's pod. They share its network: its TUN, or a gateway on its loopback.
sidecars: []

# A volume claim for the runs' results. It is deleted with the release, unless it is an existing one.
persistence:
  # auto makes one if the cluster has a default storage class, or if a class is named here.
  enabled: auto
  storageClass: ""
  size: 5Gi
  existingClaim: ""
# Writes air.pcap and ip.pcap among the results, as `run --pcap` and `--rotate` do.
capture:
  enabled: false
  rotate: ""
# Writes a row for each packet, hop and change of a link among the results, as `run --events` does.
events:
  enabled: false
# Refuses evictions, such as those of `kubectl drain`, until the run has ended.
disruptionBudget:
  enabled: true

# A Secret with the key `token`, in place of a generated one.
existingSecret: ""

networkPolicy:
  enabled: true
  # Who else may reach the API, the metrics, Prometheus and Grafana: NetworkPolicy peers.
  observers: []

prometheus:
  enabled: true
  image: prom/prometheus:v3.5.0
grafana:
  enabled: true
  image: grafana/grafana:12.1.0
  # Needed if prometheus.enabled is false.
  prometheusUrl: ""
# For the Prometheus operator.
podMonitor:
  enabled: false
  labels: {}

# These suffice for 500 nodes (docs/reference/performance.md). Only Grafana's values are a guess.
# A limit on CPU would make frames late.
resources:
  # If this is empty, a pod of one node gets 5m of CPU and 48Mi, and each further node adds 2m and 1Mi.
  node: {}
  controller:
    requests: {cpu: 250m, memory: 256Mi}
    limits: {memory: 1Gi}
  channel:
    requests: {cpu: 500m, memory: 512Mi}
    limits: {memory: 2Gi}
  # Each pod of `skymesh sweep --cluster`. The memory is a guess too.
  sweep:
    requests: {cpu: "1", memory: 1Gi}
    limits: {memory: 4Gi}
  prometheus:
    requests: {cpu: 50m, memory: 256Mi}
  grafana:
    requests: {cpu: 50m, memory: 256Mi}

nodeSelector: {}
tolerations: []

# Only the skymesh command sets these.
internal: {}
