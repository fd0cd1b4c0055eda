{{- $name := include "skymesh.name" . }}
{{- $own := include "skymesh.ownScenario" . }}
{{- $claim := include "skymesh.claim" . }}
{{- $settings := dict
  "release" .Release.Name "name" $name "runId" (.Values.internal.runId | default "" | toString)
  "nodesPerPod" (int .Values.nodesPerPod) "patience" .Values.patience "pullPolicy" .Values.images.pullPolicy
  "tunEverywhere" .Values.tun.enabled "tunNodes" (include "skymesh.tunNodes" . | fromJsonArray) "forwarding" .Values.tun.forwarding
  "volume" (not (empty $claim)) "disruptionBudget" .Values.disruptionBudget.enabled
  "capture" .Values.capture.enabled "rotate" .Values.capture.rotate "events" ((.Values.events | default dict).enabled | default false) }}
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
        skymesh/settings: {{ toJson $settings | toJson }}
    spec:
      {{- include "skymesh.pod" (dict "Values" .Values "graceS" 20 "volume" $claim) | nindent 6 }}
      serviceAccountName: {{ $name }}-controller
      containers:
        - name: controller
          {{- include "skymesh.image" (list . .Values.images.server) | nindent 10 }}
          args:
            - role
            - controller
            - {{ if $own }}/scenario/scenario.yaml{{ else }}/opt/skymesh/scenarios/{{ .Values.scenario }}.yaml{{ end }}
            {{- range .Values.overrides }}
            - {{ printf "--set=%s" . | replace "$" "$$" | toJson }}
            {{- end }}
            - --set=transport={{ .Values.transport }}
            - --set=shards={{ .Values.shards }}
            - "--control=[::]:7400"
            - "--api=[::]:7401"
          env:
            {{- include "skymesh.token" . | nindent 12 }}
            - name: KUBERNETES_NAMESPACE
              valueFrom:
                fieldRef: {fieldPath: metadata.namespace}
            - name: SKYMESH_RELEASE_SETTINGS
              valueFrom:
                fieldRef: {fieldPath: "metadata.annotations['skymesh/settings']"}
          ports:
            - {name: control, containerPort: 7400}
            - {name: http, containerPort: 7401}
          {{- include "skymesh.confined" . | nindent 10 }}
          {{- include "skymesh.probes" "/healthz" | nindent 10 }}
          resources: {{ toJson .Values.resources.controller }}
          volumeMounts:
            - {name: uploads, mountPath: /uploads}
            - {name: results, mountPath: /results}
            - {name: tmp, mountPath: /tmp}
            {{- if $own }}
            - {name: scenario, mountPath: /scenario, readOnly: true}
            {{- end }}
            {{- if .Values.data }}
            - {name: data, mountPath: /data, readOnly: true}
            {{- end }}
      volumes:
        - {name: uploads, emptyDir: {sizeLimit: 2Gi}}
        - {name: tmp, emptyDir: {}}
        {{- if $claim }}
        - {name: results, persistentVolumeClaim: {claimName: {{ quote $claim }}}}
        {{- else }}
        - {name: results, emptyDir: {}}
        {{- end }}
        {{- if $own }}
        - {name: scenario, configMap: {name: {{ $name }}-scenario}}
        {{- end }}
        {{- with .Values.data }}
        {{- /* Unless the claim itself is read-only, the kubelet would give its files to the pod's group. */}}
        {{- $readOnly := ternary (dict "persistentVolumeClaim" (dict "readOnly" true)) dict (hasKey . "persistentVolumeClaim") }}
        - {{ merge (dict "name" "data") $readOnly . | toJson }}
        {{- end }}
