{{- define "sluice.settings" -}}
{{- $settings := dict "SLUICE_HTTP_HOST" "0.0.0.0" "SLUICE_HTTP_PORT" "8080" "SLUICE_LOG_JSON" "true" "SLUICE_RECIPIENT_DELIMITERS" "+" }}
{{- range include "sluice.services" . | splitList " " }}
{{- $_ := set $settings (printf "SLUICE_%s_URL" (trimSuffix "-service" . | replace "-" "_" | upper)) (printf "http://%s:8080" .) }}
{{- end }}
{{- range $name, $value := mergeOverwrite $settings (include "sluice.kafkaSettings" . | fromYaml) .Values.settings }}
{{ $name }}: {{ quote $value }}
{{- end }}
{{- end -}}
apiVersion: v1
kind: ConfigMap
metadata:
  name: sluice
data:
  {{- include "sluice.settings" . | trim | nindent 2 }}
