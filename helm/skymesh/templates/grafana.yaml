{{- if .Values.grafana.enabled }}
{{ include "skymesh.service" (list . "grafana" (dict "http" 3000)) }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "skymesh.metadata" (list . "grafana") | nindent 2 }}
spec:
  replicas: 1
  selector:
    matchLabels:
      {{- include "skymesh.labels" (list . "grafana") | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "skymesh.labels" (list . "grafana") | nindent 8 }}
      annotations:
        # It reads these files only as it starts.
        checksum/files: {{ include (print .Template.BasePath "/monitoring-files.yaml") . | sha256sum | quote }}
    spec:
      {{- include "skymesh.pod" . | nindent 6 }}
      automountServiceAccountToken: false
      containers:
        - name: grafana
          {{- include "skymesh.image" (list . .Values.grafana.image) | nindent 10 }}
          env:
            {{- range .Files.Lines "dashboards/grafana.env" }}
            {{- if . }}
            - {name: {{ splitList "=" . | first }}, value: {{ splitList "=" . | last | quote }}}
            {{- end }}
            {{- end }}
          ports:
            - {name: http, containerPort: 3000}
          {{- include "skymesh.confined" . | nindent 10 }}
          {{- include "skymesh.probes" "/api/health" | nindent 10 }}
          resources: {{ toJson .Values.resources.grafana }}
          volumeMounts:
            - {name: files, mountPath: /etc/skymesh, readOnly: true}
            - {name: data, mountPath: /var/lib/grafana}
            - {name: tmp, mountPath: /tmp}
      volumes:
        {{- include "skymesh.monitoringFiles" . | nindent 8 }}
        - {name: data, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
{{- end }}
