{{- /* `skymesh sweep --cluster` renders this file alone, and attaches to the Job's pods. */}}
{{- if .Values.internal.sweepPods }}
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "skymesh.metadata" (list . "sweep") | nindent 2 }}
  annotations:
    skymesh/patience: {{ .Values.patience }}
spec:
  completionMode: Indexed
  completions: {{ .Values.internal.sweepPods }}
  parallelism: {{ .Values.internal.sweepPods }}
  backoffLimit: {{ mul 10 .Values.internal.sweepPods }}
  ttlSecondsAfterFinished: 60
  template:
    metadata:
      labels:
        {{- include "skymesh.labels" (list . "sweep") | nindent 8 }}
    spec:
      {{- include "skymesh.pod" . | nindent 6 }}
      automountServiceAccountToken: false
      restartPolicy: Never
      containers:
        - name: sweep
          {{- include "skymesh.image" (list . .Values.images.server) | nindent 10 }}
          args: [role, sweep]
          # A pod ends when the command detaches. Its successor completes if nobody attaches to it.
          stdin: true
          stdinOnce: true
          terminationMessagePolicy: FallbackToLogsOnError
          {{- include "skymesh.confined" . | nindent 10 }}
          resources: {{ toJson .Values.resources.sweep }}
          volumeMounts:
            - {name: inputs, mountPath: /inputs}
      volumes:
        - {name: inputs, emptyDir: {}}
{{- end }}
