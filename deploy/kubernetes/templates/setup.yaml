{{- /* A hook, because a broker that creates topics on first use would give them the wrong settings. */}}
{{- if and .Values.setup.enabled (or .Values.postgres.host .Values.kafka.bootstrapServers) }}
{{- with include "sluice.logins" . }}
# The release's own Secret does not exist yet.
apiVersion: v1
kind: Secret
metadata:
  name: sluice-setup
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-weight: "-1"
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
data:
  {{- trim . | nindent 2 }}
{{- end }}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: sluice-setup
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
    helm.sh/hook-output-log-policy: hook-failed
spec:
  backoffLimit: 2
  template:
    metadata:
      labels: {app.kubernetes.io/component: sluice-setup}
    spec:
      restartPolicy: Never
      {{- $cas := compact (list (ternary "" "postgres" .Values.postgres.operator.enabled) (ternary "" "kafka" .Values.kafka.operator.enabled)) }}
      {{- include "sluice.pod" (dict "root" . "name" "setup" "own" .Values.services "cas" $cas) | nindent 6 }}
          args: [create]
          env:
            {{- with .Values.postgres }}{{ if .host }}
            {{- include "sluice.postgresEnv" (list $ .database (.existingSecret | default "sluice-setup")) | nindent 12 }}
            {{- end }}{{ end }}
            {{- with .Values.kafka }}{{ if .bootstrapServers }}
            {{- include "sluice.env" (include "sluice.settings" $ | fromYaml) | indent 12 }}
            {{- if .sasl.mechanism }}
            {{- include "sluice.fromSecret" (list "KAFKA_SASL_JAAS_CONFIG" (.sasl.existingSecret | default "sluice-setup") "sasl.jaas.config") | nindent 12 }}
            {{- end }}
            {{- end }}{{ end }}
{{- end }}
