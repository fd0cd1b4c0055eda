{{/* The resources of a pod with so many nodes. */}}
{{- define "skymesh.nodeResources" -}}
{{- $more := sub (int (last .)) 1 }}
{{- $requests := dict "cpu" (printf "%dm" (add 5 (mul 2 $more))) "memory" (printf "%dMi" (add 48 $more)) }}
{{- (first .).Values.resources.node | default (dict "requests" $requests) | toJson }}
{{- end }}

{{/* A StatefulSet of nodes. Takes `chart`, `component`, `nodesPerPod`, `tun` and `checksum`. */}}
{{- define "skymesh.nodes" -}}
{{- $values := .chart.Values }}
{{- $name := include "skymesh.name" .chart }}
{{- $resources := include "skymesh.nodeResources" (list .chart .nodesPerPod) -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "skymesh.metadata" (list .chart .component) | nindent 2 }}
  annotations:
    checksum/pods: {{ quote .checksum }}
spec:
  # The controller sets `replicas`, from the scenario.
  serviceName: {{ $name }}-node
  podManagementPolicy: Parallel
  # A rolling update would take aircraft out of the new run one by one.
  updateStrategy: {type: OnDelete}
  selector:
    matchLabels:
      {{- include "skymesh.labels" (list .chart .component) | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "skymesh.labels" (list .chart .component) | nindent 8 }}
    spec:
      {{- include "skymesh.pod" (dict "Values" $values "tun" .tun) | nindent 6 }}
      automountServiceAccountToken: false
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "skymesh.labels" (list .chart .component) | nindent 14 }}
      {{- if and .tun $values.tun.forwarding }}
      # Only a privileged container may write these settings, even of its own pod's network.
      initContainers:
        - name: forwarding
          {{- include "skymesh.image" (list .chart $values.images.node) | nindent 10 }}
          args: [--relay-settings]
          terminationMessagePolicy: FallbackToLogsOnError
          securityContext: {privileged: true, runAsUser: 0}
          resources: {{ $resources }}
      {{- end }}
      containers:
        - name: node
          {{- include "skymesh.image" (list .chart $values.images.node) | nindent 10 }}
          args:
            - {{ $name }}-controller:7400
            - $(POD_NAME)
            - "[::]:7402"
            - --pack={{ .nodesPerPod }}
            - --linger
            {{- if .tun }}
            - --devices
            - --hosts=/etc/hosts
            {{- end }}
          env:
            {{- include "skymesh.token" .chart | nindent 12 }}
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
          ports:
            - {name: http, containerPort: 7402}
          {{- include "skymesh.probes" "/healthz" | nindent 10 }}
          resources: {{ $resources }}
          {{- if .tun }}
          # Kubernetes gives capabilities to root alone. Debian's ping does not start without NET_RAW.
          securityContext:
            runAsUser: 0
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL], add: [NET_ADMIN, NET_RAW]}
          volumeMounts:
            - {name: tun, mountPath: /dev/net/tun}
            - {name: shared, mountPath: /.skymesh}
          {{- else }}
          {{- include "skymesh.confined" . | nindent 10 }}
          {{- end }}
        {{- $tun := .tun }}
        {{- range $values.sidecars }}
        {{- $sidecar := deepCopy . }}
        {{- if $tun }}
        {{- /* A sidecar has the same user by default as in a pod without a TUN. */}}
        {{- $security := dict "runAsNonRoot" true "runAsUser" 65534 "runAsGroup" 65534 }}
        {{- range $key, $value := .securityContext }}{{ $_ := set $security $key $value }}{{ end }}
        {{- $_ := set $sidecar "securityContext" $security }}
        {{- end }}
        - {{ toJson $sidecar }}
        {{- end }}
      {{- if .tun }}
      volumes:
        - {name: tun, hostPath: {path: /dev/net/tun, type: CharDevice}}
        - {name: shared, emptyDir: {}}
      {{- end }}
{{- end }}
