{{- $name := include "skymesh.name" . }}
{{- $pods := pick .Values "images" "nodesPerPod" "tun" "sidecars" "existingSecret" "nodeSelector" "tolerations" | toJson | cat (toJson .Values.resources.node) | sha256sum }}
{{- if .Release.IsUpgrade }}
{{- if ne $pods (lookup "apps/v1" "StatefulSet" .Release.Namespace (printf "%s-node" $name) | dig "metadata" "annotations" "checksum/pods" $pods) }}
{{- fail "an upgrade keeps the aircraft's pods, and these values change them. Uninstall the release, and install it anew" }}
{{- end }}
{{- end }}
{{ include "skymesh.service" (list . "node" (dict "http" 7402)) }}
  clusterIP: None
---
{{ include "skymesh.nodes" (dict "chart" . "component" "node" "nodesPerPod" .Values.nodesPerPod "tun" .Values.tun.enabled "checksum" $pods) }}
{{- if include "skymesh.tunNodes" . | fromJsonArray }}
---
{{ include "skymesh.nodes" (dict "chart" . "component" "tun" "nodesPerPod" 1 "tun" true "checksum" $pods) }}
{{- end }}
