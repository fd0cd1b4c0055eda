{{- if and (not (include "skymesh.ownScenario" .)) (not (regexMatch "^[A-Za-z0-9_-]+$" .Values.scenario)) }}
{{- fail "scenario is the name of a shipped one, such as us-500. For a file, use --set-file scenario=FILE" }}
{{- end }}
{{- if gt (len .Values.scenario) 300000 }}
{{- fail "the scenario is over 300 kB. Put its nodes in a track file, and upload that or mount it as `data`" }}
{{- end }}
{{- if and .Values.tun.enabled (gt (int .Values.nodesPerPod) 1) }}
{{- fail "tun.enabled needs nodesPerPod=1, since a pod has one network; tun.nodes gives a TUN to some nodes alone" }}
{{- end }}
{{- if and .Values.grafana.enabled (not .Values.prometheus.enabled) (not .Values.grafana.prometheusUrl) }}
{{- fail "without the chart's Prometheus, set grafana.prometheusUrl or grafana.enabled=false" }}
{{- end }}
{{- if and .Values.tun.forwarding (not (or .Values.tun.enabled .Values.tun.nodes)) }}
{{- fail "tun.forwarding needs tun.enabled=true" }}
{{- end }}
{{- if and .Values.capture.rotate (not .Values.capture.enabled) }}
{{- fail "capture.rotate needs capture.enabled=true" }}
{{- end }}
{{- if and (eq (toString .Values.persistence.enabled) "false") (or .Values.persistence.existingClaim .Values.persistence.storageClass) }}
{{- fail "persistence.existingClaim and persistence.storageClass have no effect with persistence.enabled=false" }}
{{- end }}
{{- if not (regexMatch "^[1-9][0-9]{0,4}(s|min|h)$" (toString .Values.patience)) }}
{{- fail "patience is a whole number with the unit s, min or h, such as 5min" }}
{{- end }}
