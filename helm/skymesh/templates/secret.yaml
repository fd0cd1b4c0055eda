{{- if not .Values.existingSecret }}
{{- $earlier := dict }}
{{- if .Release.IsUpgrade }}
{{- $earlier = lookup "v1" "Secret" .Release.Namespace (include "skymesh.secret" .) }}
{{- end }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "skymesh.metadata" (list . "token") | nindent 2 }}
data:
  token: {{ dig "data" "token" (randAlphaNum 32 | b64enc) $earlier | quote }}
{{- end }}
