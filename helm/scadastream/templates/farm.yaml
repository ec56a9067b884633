{{- with .Values.farm }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "scadastream.metadata" (dict "root" $ "component" "farm") | nindent 2 }}
data:
  farm.yaml: {{ toJson . }}
{{- end }}
