{{/* Short enough for the longest ending, and for a CronJob's limit of 52 characters. */}}
{{- define "scadastream.name" -}}
{{- ternary .Release.Name (printf "%s-scadastream" .Release.Name) (contains "scadastream" .Release.Name) | trunc 42 | trimSuffix "-" -}}
{{- end }}

{{- define "scadastream.group" -}}
{{- .Values.processor.group | default (printf "%s.processor" .Values.kafka.topicPrefix) -}}
{{- end }}

{{- define "scadastream.modelsVolume" -}}
{{- $claim := dict "persistentVolumeClaim" (dict "claimName" (printf "%s-models" (include "scadastream.name" .))) -}}
- {{ merge (dict "name" "models") (.Values.models.volume | default $claim) | toJson }}
{{- end }}

{{/* The rest take (dict "root" $ "component" NAME), where NAME is also the component's key in the values. */}}

{{- define "scadastream.selector" -}}
app.kubernetes.io/name: scadastream
app.kubernetes.io/instance: {{ .root.Release.Name | quote }}
app.kubernetes.io/component: {{ .component }}
{{- end }}

{{- define "scadastream.metadata" -}}
name: {{ include "scadastream.name" .root }}-{{ .component }}
namespace: {{ .root.Release.Namespace | quote }}
labels:
  {{- include "scadastream.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ .root.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ .root.Release.Service }}
  helm.sh/chart: {{ printf "%s-%s" .root.Chart.Name .root.Chart.Version | replace "+" "_" }}
{{- end }}

{{- define "scadastream.podMetadata" -}}
labels: {{ merge (include "scadastream.selector" . | fromYaml) .root.Values.pod.labels | toJson }}
annotations: {{ merge (dict) (.annotations | default dict) .root.Values.pod.annotations | toJson }}
{{- end }}

{{- define "scadastream.pod" -}}
automountServiceAccountToken: false
{{- /* A Service named scadastream-something would fill the environment with SCADASTREAM_ variables. */}}
enableServiceLinks: false
{{- with .root.Values.image.pullSecrets }}
imagePullSecrets: {{ toJson . }}
{{- end }}
{{- range $key, $value := omit .root.Values.pod "labels" "annotations" }}
{{- if $value }}
{{ $key }}: {{ toJson $value }}
{{- end }}
{{- end }}
{{- end }}

{{- define "scadastream.container" -}}
{{- $own := get .root.Values .component -}}
name: {{ .component }}
image: {{ printf "%s:%s" .root.Values.image.repository (.root.Values.image.tag | default .root.Chart.AppVersion) | quote }}
imagePullPolicy: {{ .root.Values.image.pullPolicy }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
resources: {{ toJson $own.resources }}
{{- with $own.env }}
env: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "scadastream.probes" -}}
startupProbe:
  httpGet: {path: /healthz, port: http}
  periodSeconds: 5
  timeoutSeconds: 5
  failureThreshold: 60
livenessProbe:
  httpGet: {path: /healthz, port: http}
  periodSeconds: 15
  timeoutSeconds: 5
  failureThreshold: 4
readinessProbe:
  {{- /* The console must stay in its Service while Kafka is down, to say so. */}}
  httpGet: {path: {{ ternary "/healthz" "/readyz" (eq .component "console") }}, port: http}
  periodSeconds: 10
  timeoutSeconds: 5
{{- end }}

{{- define "scadastream.kafkaArgs" -}}
{{- $kafka := .root.Values.kafka -}}
- {{ printf "--bootstrap=%s" $kafka.bootstrap | quote }}
- {{ printf "--topic-prefix=%s" $kafka.topicPrefix | quote }}
{{- range $name, $value := mergeOverwrite (deepCopy $kafka.settings) ((get .root.Values .component).kafka.settings | default dict) }}
- --kafka
{{- /* Printed as it is, a large number would come out as 2e+06. */}}
- {{ printf "%s=%s" $name (ternary $value (toJson $value) (kindIs "string" $value)) | quote }}
{{- end }}
{{- end }}

{{- define "scadastream.kafkaSecret" -}}
{{- $own := get .root.Values .component -}}
{{- if hasKey $own "kafka" }}{{ $own.kafka.secret | default .root.Values.kafka.secret }}{{ end -}}
{{- end }}

{{- define "scadastream.mounts" -}}
- {name: tmp, mountPath: /tmp}
{{- if include "scadastream.kafkaSecret" . }}
- {name: kafka, mountPath: /etc/kafka, readOnly: true}
{{- end }}
{{- if .farm }}
- {name: farm, mountPath: /etc/farm, readOnly: true}
{{- end }}
{{- end }}

{{- define "scadastream.volumes" -}}
- {name: tmp, emptyDir: {}}
{{- with include "scadastream.kafkaSecret" . }}
- {name: kafka, secret: {secretName: {{ quote . }}}}
{{- end }}
{{- if .farm }}
- {name: farm, configMap: {name: {{ include "scadastream.name" .root }}-farm}}
{{- end }}
{{- end }}
