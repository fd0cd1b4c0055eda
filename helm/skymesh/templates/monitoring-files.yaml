{{- if or .Values.prometheus.enabled .Values.grafana.enabled }}
{{- $name := include "skymesh.name" . }}
{{- $prometheus := .Values.grafana.prometheusUrl | default (printf "http://%s-prometheus:9090" $name) }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "skymesh.metadata" (list . "monitoring") | nindent 2 }}
data:
  {{- range $path, $bytes := .Files.Glob "dashboards/**" }}
  {{ trimPrefix "dashboards/" $path | replace "/" "_" }}: {{ toString $bytes | replace "controller:7401" (printf "%s-controller:7401" $name) | replace "http://prometheus:9090" $prometheus | toJson }}
  {{- end }}
{{- end }}

{{- define "skymesh.monitoringFiles" -}}
- name: files
  configMap:
    name: {{ include "skymesh.name" . }}-monitoring
    items:
      {{- range $path, $_ := .Files.Glob "dashboards/**" }}
      {{- $file := trimPrefix "dashboards/" $path }}
      - {key: {{ replace "/" "_" $file }}, path: {{ $file }}}
      {{- end }}
{{- end }}
