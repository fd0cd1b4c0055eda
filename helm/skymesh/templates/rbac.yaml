{{- $name := include "skymesh.name" . }}
{{- $scenario := cat .Values.scenario (join " " .Values.overrides) }}
{{- $tunNodes := include "skymesh.tunNodes" . | fromJsonArray }}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "skymesh.metadata" (list . "controller") | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "skymesh.metadata" (list . "controller") | nindent 2 }}
rules:
  - apiGroups: [apps]
    resources: [statefulsets/scale]
    resourceNames: [{{ $name }}-node, {{ $name }}-tun]
    verbs: [update]
  - apiGroups: [""]
    resources: [pods]
    {{- /* A Role cannot pick pods by label, so it allows deletion only if the scenario asks for it. */}}
    verbs: [list, watch{{ if contains "deletePod" $scenario }}, delete{{ end }}]
  - apiGroups: [""]
    resources: [events]
    verbs: [list, watch]
  - apiGroups: [""]
    resources: [configmaps]
    resourceNames: [{{ $name }}-results]
    verbs: [get, patch]
  - apiGroups: [policy]
    resources: [poddisruptionbudgets]
    resourceNames: [{{ $name }}-run]
    verbs: [get, patch]
  {{- /* For apps. The chart cannot see the text of a shipped scenario, so it names those that have some. */}}
  {{- if and (or .Values.tun.enabled $tunNodes) (or (contains "apps" $scenario) (has .Values.scenario (list "babel" "bird" "handover" "tcp-load"))) }}
  {{- $rules := dict "pods" (list "get") "pods/exec" (list "get" "create") }}
  {{- if regexMatch `\bimage["']?\s*[:=]` $scenario }}
  {{- $rules = merge $rules (dict "pods/log" (list "get") "pods/ephemeralcontainers" (list "get" "patch")) }}
  {{- end }}
  {{- range $resource, $verbs := $rules }}
  - apiGroups: [""]
    resources: [{{ $resource }}]
    verbs: {{ toJson $verbs }}
    {{- if $tunNodes }}
    resourceNames: [{{ range $i, $_ := $tunNodes }}{{ if $i }}, {{ end }}{{ $name }}-tun-{{ $i }}{{ end }}]
    {{- end }}
  {{- end }}
  {{- end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "skymesh.metadata" (list . "controller") | nindent 2 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }}-controller}
subjects:
  - {kind: ServiceAccount, name: {{ $name }}-controller, namespace: {{ .Release.Namespace | quote }}}
