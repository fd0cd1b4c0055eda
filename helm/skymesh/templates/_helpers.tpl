{{/* Leaves room for a StatefulSet's suffixes within a label's 63 characters. */}}
{{- define "skymesh.name" -}}
{{ .Release.Name | replace "." "-" | trunc 40 | trimSuffix "-" }}
{{- end }}

{{- define "skymesh.releaseLabels" -}}
app.kubernetes.io/name: skymesh
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* Those that take a list get the chart's context and a component. */}}
{{- define "skymesh.labels" -}}
{{ include "skymesh.releaseLabels" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "skymesh.metadata" -}}
name: {{ include "skymesh.name" (first .) }}-{{ last . }}
namespace: {{ (first .).Release.Namespace | quote }}
labels:
  {{- include "skymesh.labels" . | nindent 2 }}
{{- end }}

{{- define "skymesh.service" -}}
{{- $chart := index . 0 }}
apiVersion: v1
kind: Service
metadata:
  {{- include "skymesh.metadata" (list $chart (index . 1)) | nindent 2 }}
spec:
  selector:
    {{- include "skymesh.labels" (list $chart (index . 1)) | nindent 4 }}
  ports:
    {{- range $name, $port := index . 2 }}
    - {name: {{ $name }}, port: {{ $port }}, targetPort: {{ $name }}}
    {{- end }}
{{- end }}

{{/* What every pod has. */}}
{{- define "skymesh.pod" -}}
enableServiceLinks: false
terminationGracePeriodSeconds: 5
securityContext:
  runAsNonRoot: true
  runAsUser: 65534
  runAsGroup: 65534
  seccompProfile: {type: RuntimeDefault}
  {{- if .ping }}
  # Lets ping work without NET_RAW.
  sysctls: [{name: net.ipv4.ping_group_range, value: "0 65535"}]
  {{- end }}
{{- with .Values.images.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- with .Values.nodeSelector }}
nodeSelector: {{ toJson . }}
{{- end }}
{{- with .Values.tolerations }}
tolerations: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "skymesh.confined" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{/* Takes a path. Hundreds of Javas can start on one machine at once, so the wait is long. */}}
{{- define "skymesh.probes" -}}
terminationMessagePolicy: FallbackToLogsOnError
startupProbe:
  httpGet: {path: {{ . }}, port: http}
  periodSeconds: 2
  timeoutSeconds: 5
  failureThreshold: 300
livenessProbe:
  httpGet: {path: {{ . }}, port: http}
  periodSeconds: 30
  timeoutSeconds: 20
  failureThreshold: 4
{{- end }}

{{- define "skymesh.secret" -}}
{{ .Values.existingSecret | default (printf "%s-token" (include "skymesh.name" .)) }}
{{- end }}

{{- define "skymesh.token" -}}
- name: SKYMESH_TOKEN
  valueFrom:
    secretKeyRef: {name: {{ include "skymesh.secret" . | quote }}, key: token}
{{- end }}

{{/* Not empty if the value is a scenario's text, and not its name. */}}
{{- define "skymesh.ownScenario" -}}
{{ if contains ":" .Values.scenario }}yes{{ end }}
{{- end }}
