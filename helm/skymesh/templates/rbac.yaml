{{- $name := include "skymesh.name" . }}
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
    resourceNames: [{{ $name }}-node]
    verbs: [update]
  - apiGroups: [""]
    resources: [pods]
    {{- /* A Role cannot pick pods by label, so it allows deletion only if the scenario asks for it. */}}
    verbs: [list, watch{{ if contains "deletePod" (cat .Values.scenario (join " " .Values.overrides)) }}, delete{{ end }}]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "skymesh.metadata" (list . "controller") | nindent 2 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }}-controller}
subjects:
  - {kind: ServiceAccount, name: {{ $name }}-controller, namespace: {{ .Release.Namespace | quote }}}
