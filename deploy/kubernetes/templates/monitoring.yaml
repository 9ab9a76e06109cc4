{{- if .Values.monitoring.enabled }}
{{- /* Without CloudNativePG there are none of its metrics, and an alert on their absence would never end. */}}
{{- $cnpg := .Values.postgres.operator.enabled }}
{{- range .Files.Get "monitoring/alerts.yaml" | splitList "\n---\n" }}
{{- $object := fromYaml . }}
{{- $_ := set $object.metadata "labels" $.Values.monitoring.labels }}
{{- range $group := $object.spec.groups }}
{{- $rules := list }}
{{- range .rules }}{{ if or $cnpg (not (contains "cnpg_" .expr)) }}{{ $rules = append $rules . }}{{ end }}{{ end }}
{{- $_ := set $group "rules" $rules }}
{{- end }}
{{- if or $cnpg (ne $object.metadata.name "sluice-db-metrics") }}
---
{{ toYaml $object }}
{{- end }}
{{- end }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: sluice-dashboard
  labels: {grafana_dashboard: "1"}
data:
  dashboard.json: {{ .Files.Get "monitoring/dashboard.json" | toJson }}
{{- end }}
