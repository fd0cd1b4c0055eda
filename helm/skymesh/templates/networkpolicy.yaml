{{- if .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "skymesh.metadata" (list . "mesh") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "skymesh.releaseLabels" . | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              {{- include "skymesh.releaseLabels" . | nindent 14 }}
    {{- if .Values.networkPolicy.observers }}
    - from: {{ toJson .Values.networkPolicy.observers }}
      ports: [{port: http}]
    {{- else if .Values.podMonitor.enabled }}
    - from: [{namespaceSelector: {}}]
      ports: [{port: 7401}, {port: 7402}]
    {{- end }}
{{- end }}
