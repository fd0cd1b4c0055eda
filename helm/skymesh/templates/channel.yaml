{{- /* By default a pod stays on a dead worker for 5 minutes, and the run would fail before another came. */}}
{{- $tolerations := list }}
{{- range list "unreachable" "not-ready" }}
{{- $tolerations = append $tolerations (dict "key" (print "node.kubernetes.io/" .) "operator" "Exists" "effect" "NoExecute" "tolerationSeconds" 30) }}
{{- end }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "skymesh.metadata" (list . "channel") | nindent 2 }}
spec:
  replicas: {{ .Values.shards }}
  strategy: {type: Recreate}
  selector:
    matchLabels:
      {{- include "skymesh.labels" (list . "channel") | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "skymesh.labels" (list . "channel") | nindent 8 }}
      annotations:
        checksum/values: {{ toJson .Values | sha256sum | quote }}
    spec:
      {{- include "skymesh.pod" (dict "Values" .Values "tolerations" $tolerations) | nindent 6 }}
      automountServiceAccountToken: false
      containers:
        - name: channel
          {{- include "skymesh.image" (list . .Values.images.server) | nindent 10 }}
          args:
            - role
            - channel
            - --controller={{ include "skymesh.name" . }}-controller:7400
            - "--metrics=[::]:7402"
            - --linger
          env:
            {{- include "skymesh.token" . | nindent 12 }}
          ports:
            - {name: http, containerPort: 7402}
          {{- include "skymesh.confined" . | nindent 10 }}
          {{- include "skymesh.probes" "/healthz" | nindent 10 }}
          resources: {{ toJson .Values.resources.channel }}
