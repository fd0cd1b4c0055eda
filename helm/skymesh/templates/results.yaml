{{- $claim := include "skymesh.claim" . }}
{{- if not $claim }}
# The controller fills it with as much of its runs' results as fits.
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "skymesh.metadata" (list . "results") | nindent 2 }}
{{- else if not .Values.persistence.existingClaim }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  {{- include "skymesh.metadata" (list . "results") | nindent 2 }}
spec:
  accessModes: [ReadWriteOnce]
  {{- with .Values.persistence.storageClass }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests: {storage: {{ .Values.persistence.size }}}
{{- end }}
