apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "skymesh.metadata" (list . "channel") | nindent 2 }}
spec:
  replicas: {{ .Values.shards }}
  strategy: {type: Recreate}
  selector:
    matchLabels:
      {{- include "skymesh.labels" (list . "channel") | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "skymesh.labels" (list . "channel") | nindent 8 }}
      annotations:
        checksum/values: {{ toJson .Values | sha256sum | quote }}
    spec:
      {{- include "skymesh.pod" . | nindent 6 }}
      automountServiceAccountToken: false
      containers:
        - name: channel
          image: {{ .Values.images.server }}
          imagePullPolicy: {{ .Values.images.pullPolicy }}
          args:
            - role
            - channel
            - --controller={{ include "skymesh.name" . }}-controller:7400
            - --metrics=0.0.0.0:7402
            - --linger
          env:
            {{- include "skymesh.token" . | nindent 12 }}
          ports:
            - {name: http, containerPort: 7402}
          {{- include "skymesh.confined" . | nindent 10 }}
          {{- include "skymesh.probes" "/healthz" | nindent 10 }}
          resources: {{ toJson .Values.resources.channel }}
