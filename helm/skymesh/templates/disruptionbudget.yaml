{{- if .Values.disruptionBudget.enabled }}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "skymesh.metadata" (list . "run") | nindent 2 }}
spec:
  # The controller sets `maxUnavailable`: 0 for its run, and 100% afterwards.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "skymesh.releaseLabels" . | nindent 6 }}
    matchExpressions:
      - {key: app.kubernetes.io/component, operator: In, values: [controller, channel, node, tun]}
{{- end }}
