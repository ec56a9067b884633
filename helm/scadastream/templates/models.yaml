{{- if and .Values.models.enabled (not .Values.models.volume) }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  {{- include "scadastream.metadata" (dict "root" $ "component" "models") | nindent 2 }}
  annotations:
    helm.sh/resource-policy: keep
spec:
  accessModes: {{ toJson .Values.models.claim.accessModes }}
  {{- with .Values.models.claim.storageClass }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests:
      storage: {{ .Values.models.claim.size }}
{{- end }}
