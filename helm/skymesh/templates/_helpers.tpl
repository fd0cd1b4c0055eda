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

{{/* Takes an image. A tag in a registry can move, while an image that was loaded cannot be pulled. */}}
{{- define "skymesh.image" -}}
{{- $image := last . }}
{{- $moves := and (contains "/" $image) (or (hasSuffix ":latest" $image) (not (contains ":" (base $image)))) -}}
image: {{ quote $image }}
imagePullPolicy: {{ (first .).Values.images.pullPolicy | default (ternary "Always" "IfNotPresent" $moves) }}
{{- end }}

{{/* What every pod has. The context may add `graceS`, `tun`, `volume` and `tolerations`. */}}
{{- define "skymesh.pod" -}}
enableServiceLinks: false
terminationGracePeriodSeconds: {{ .graceS | default 5 }}
securityContext:
  seccompProfile: {type: RuntimeDefault}
  {{- if .tun }}
  {{- /* No user is named, so that an app runs as the user of its image. */}}
  # Lets ping work for every user.
  sysctls: [{name: net.ipv4.ping_group_range, value: "0 65535"}]
  {{- else }}
  runAsNonRoot: true
  runAsUser: 65534
  runAsGroup: 65534
  {{- end }}
  {{- if .volume }}
  fsGroup: 65534
  fsGroupChangePolicy: OnRootMismatch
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
{{- with concat .Values.tolerations (.tolerations | default list) }}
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

{{/* The ids of the nodes that have pods of their own, as JSON. */}}
{{- define "skymesh.tunNodes" -}}
{{- $ids := list }}
{{- range ternary list .Values.tun.nodes .Values.tun.enabled }}
{{- $ids = append $ids (ternary (toString .) (toString (int64 .)) (kindIs "string" .)) }}
{{- end }}
{{- toJson $ids }}
{{- end }}

{{/*
The name of the claim for results; empty if there is none. A lookup that is forbidden fails the
install, so `auto` does not ask for storage classes in a namespace that has role bindings of its
own, where the user may have no rights beyond it.
*/}}
{{- define "skymesh.claim" -}}
{{- $own := printf "%s-results" (include "skymesh.name" .) }}
{{- $persistence := .Values.persistence }}
{{- if eq (toString $persistence.enabled) "false" }}
{{- else if $persistence.existingClaim }}{{ $persistence.existingClaim }}
{{- else if or (eq (toString $persistence.enabled) "true") $persistence.storageClass }}{{ $own }}
{{- else if .Release.IsUpgrade }}
{{- if lookup "v1" "PersistentVolumeClaim" .Release.Namespace $own }}{{ $own }}{{ end }}
{{- else }}
{{- $limited := false }}
{{- range (lookup "rbac.authorization.k8s.io/v1" "RoleBinding" .Release.Namespace "").items }}
{{- if not (or (hasPrefix "system:" .metadata.name) (eq (dig "metadata" "labels" "app.kubernetes.io/name" "" .) "skymesh")) }}
{{- $limited = true }}
{{- end }}
{{- end }}
{{- $offered := false }}
{{- if not $limited }}
{{- range (lookup "storage.k8s.io/v1" "StorageClass" "" "").items }}
{{- if eq (dig "metadata" "annotations" "storageclass.kubernetes.io/is-default-class" "" .) "true" }}
{{- $offered = true }}
{{- end }}
{{- end }}
{{- end }}
{{- if $offered }}{{ $own }}{{ end }}
{{- end }}
{{- end }}
