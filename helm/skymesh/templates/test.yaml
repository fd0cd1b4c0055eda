apiVersion: v1
kind: Pod
metadata:
  {{- include "skymesh.metadata" (list . "test") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    {{- /* With hook-succeeded, Helm 3 would delete the pod before `helm test --logs` reads it, and fail. */}}
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "skymesh.pod" . | nindent 2 }}
  automountServiceAccountToken: false
  restartPolicy: Never
  containers:
    - name: test
      {{- include "skymesh.image" (list . .Values.images.server) | nindent 6 }}
      args: [role, check, "--api={{ include "skymesh.name" . }}-controller:7401"]
      {{- include "skymesh.confined" . | nindent 6 }}
      resources:
        requests: {cpu: 50m, memory: 96Mi}
