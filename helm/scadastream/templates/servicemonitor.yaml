{{- $this := dict "root" $ "component" "processor" }}
{{- with .Values.processor.serviceMonitor }}
{{- if .enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- merge (include "scadastream.metadata" $this | fromYaml) (dict "labels" .labels) | toYaml | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "scadastream.selector" $this | nindent 6 }}
  endpoints:
    - port: http
      path: /metrics
      interval: {{ .interval }}
      # The name that the alert rules and the dashboard rely on.
      relabelings:
        - {action: replace, targetLabel: job, replacement: scadastream-processor}
{{- end }}
{{- end }}
