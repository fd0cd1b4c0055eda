{{- if .Values.prometheus.enabled }}
{{ include "skymesh.service" (list . "prometheus" (dict "http" 9090)) }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "skymesh.metadata" (list . "prometheus") | nindent 2 }}
spec:
  replicas: 1
  selector:
    matchLabels:
      {{- include "skymesh.labels" (list . "prometheus") | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "skymesh.labels" (list . "prometheus") | nindent 8 }}
      annotations:
        # It reads these files only as it starts.
        checksum/files: {{ include (print .Template.BasePath "/monitoring-files.yaml") . | sha256sum | quote }}
    spec:
      {{- include "skymesh.pod" . | nindent 6 }}
      automountServiceAccountToken: false
      containers:
        - name: prometheus
          {{- include "skymesh.image" (list . .Values.prometheus.image) | nindent 10 }}
          args: [--config.file=/etc/skymesh/prometheus.yml, --storage.tsdb.path=/prometheus]
          ports:
            - {name: http, containerPort: 9090}
          {{- include "skymesh.confined" . | nindent 10 }}
          {{- include "skymesh.probes" "/-/healthy" | nindent 10 }}
          resources: {{ toJson .Values.resources.prometheus }}
          volumeMounts:
            - {name: files, mountPath: /etc/skymesh, readOnly: true}
            - {name: data, mountPath: /prometheus}
      volumes:
        {{- include "skymesh.monitoringFiles" . | nindent 8 }}
        - {name: data, emptyDir: {}}
{{- end }}
