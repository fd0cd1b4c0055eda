{{- $name := include "skymesh.name" . }}
{{- $own := include "skymesh.ownScenario" . }}
{{- if $own }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "skymesh.metadata" (list . "scenario") | nindent 2 }}
binaryData:
  scenario.yaml: {{ b64enc .Values.scenario }}
---
{{- end }}
{{ include "skymesh.service" (list . "controller" (dict "control" 7400 "http" 7401)) }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "skymesh.metadata" (list . "controller") | nindent 2 }}
spec:
  replicas: 1
  strategy: {type: Recreate}
  selector:
    matchLabels:
      {{- include "skymesh.labels" (list . "controller") | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "skymesh.labels" (list . "controller") | nindent 8 }}
      annotations:
        # A new controller is a new run, and any change of values needs one.
        checksum/values: {{ toJson .Values | sha256sum | quote }}
    spec:
      {{- include "skymesh.pod" . | nindent 6 }}
      serviceAccountName: {{ $name }}-controller
      containers:
        - name: controller
          image: {{ .Values.images.server }}
          imagePullPolicy: {{ .Values.images.pullPolicy }}
          args:
            - role
            - controller
            - {{ if $own }}/scenario/scenario.yaml{{ else }}/opt/skymesh/scenarios/{{ .Values.scenario }}.yaml{{ end }}
            {{- range .Values.overrides }}
            - {{ printf "--set=%s" . | replace "$" "$$" | toJson }}
            {{- end }}
            - --set=transport={{ .Values.transport }}
            - --set=shards={{ .Values.shards }}
            - --control=0.0.0.0:7400
            - --api=0.0.0.0:7401
            - --linger=87600h
            - --release={{ .Release.Name }}
            - --stateful-set={{ $name }}-node
            - --nodes-per-pod={{ .Values.nodesPerPod }}
          env:
            {{- include "skymesh.token" . | nindent 12 }}
            - name: KUBERNETES_NAMESPACE
              valueFrom:
                fieldRef: {fieldPath: metadata.namespace}
          ports:
            - {name: control, containerPort: 7400}
            - {name: http, containerPort: 7401}
          {{- include "skymesh.confined" . | nindent 10 }}
          {{- include "skymesh.probes" "/healthz" | nindent 10 }}
          resources: {{ toJson .Values.resources.controller }}
          volumeMounts:
            - {name: uploads, mountPath: /uploads}
            {{- if $own }}
            - {name: scenario, mountPath: /scenario, readOnly: true}
            {{- end }}
            {{- if .Values.data }}
            - {name: data, mountPath: /data, readOnly: true}
            {{- end }}
      volumes:
        - {name: uploads, emptyDir: {sizeLimit: 2Gi}}
        {{- if $own }}
        - {name: scenario, configMap: {name: {{ $name }}-scenario}}
        {{- end }}
        {{- with .Values.data }}
        - {{ merge (dict "name" "data") . | toJson }}
        {{- end }}
