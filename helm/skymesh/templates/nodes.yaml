{{- $name := include "skymesh.name" . }}
{{- $more := sub (int .Values.nodesPerPod) 1 }}
{{- $requests := dict "cpu" (printf "%dm" (add 5 (mul 2 $more))) "memory" (printf "%dMi" (add 48 $more)) }}
{{- $resources := .Values.resources.node | default (dict "requests" $requests) }}
{{- $pods := pick .Values "images" "nodesPerPod" "tun" "sidecars" "existingSecret" "nodeSelector" "tolerations" | toJson | cat (toJson $resources) | sha256sum }}
{{- if .Release.IsUpgrade }}
{{- if ne $pods (lookup "apps/v1" "StatefulSet" .Release.Namespace (printf "%s-node" $name) | dig "metadata" "annotations" "checksum/pods" $pods) }}
{{- fail "an upgrade keeps the aircraft's pods, and these values change them. Uninstall the release, and install it anew" }}
{{- end }}
{{- end }}
{{ include "skymesh.service" (list . "node" (dict "http" 7402)) }}
  clusterIP: None
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "skymesh.metadata" (list . "node") | nindent 2 }}
  annotations:
    checksum/pods: {{ quote $pods }}
spec:
  # The controller sets `replicas`, from the scenario.
  serviceName: {{ $name }}-node
  podManagementPolicy: Parallel
  # A rolling update would take aircraft out of the new run one by one.
  updateStrategy: {type: OnDelete}
  selector:
    matchLabels:
      {{- include "skymesh.labels" (list . "node") | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "skymesh.labels" (list . "node") | nindent 8 }}
    spec:
      {{- include "skymesh.pod" (dict "Values" .Values "ping" .Values.tun.enabled) | nindent 6 }}
      automountServiceAccountToken: false
      containers:
        - name: node
          image: {{ .Values.images.node }}
          imagePullPolicy: {{ .Values.images.pullPolicy }}
          args:
            - {{ $name }}-controller:7400
            - $(POD_NAME)
            - 0.0.0.0:7402
            - --pack={{ .Values.nodesPerPod }}
            - --linger
            {{- if .Values.tun.enabled }}
            - --devices
            - --hosts=/etc/hosts
            {{- end }}
          env:
            {{- include "skymesh.token" . | nindent 12 }}
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
          ports:
            - {name: http, containerPort: 7402}
          {{- include "skymesh.probes" "/healthz" | nindent 10 }}
          resources: {{ toJson $resources }}
          {{- if .Values.tun.enabled }}
          # Kubernetes gives capabilities to root alone.
          securityContext:
            runAsNonRoot: false
            runAsUser: 0
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL], add: [NET_ADMIN]}
          volumeMounts:
            - {name: tun, mountPath: /dev/net/tun}
          {{- else }}
          {{- include "skymesh.confined" . | nindent 10 }}
          {{- end }}
        {{- range .Values.sidecars }}
        - {{ toJson . }}
        {{- end }}
      {{- if .Values.tun.enabled }}
      volumes:
        - {name: tun, hostPath: {path: /dev/net/tun, type: CharDevice}}
      {{- end }}
