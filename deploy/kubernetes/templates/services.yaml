{{- $own := .Values.services }}
{{- $keys := .Values.existingSecrets.keys | default "sluice-keys" }}
{{- range $name := include "sluice.services" . | splitList " " }}
{{- $short := trimSuffix "-service" $name }}
{{- $login := get $.Values.postgres.secrets $name | default $.Values.postgres.existingSecret | default "sluice-logins" }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
spec:
  {{- if not $own.autoscaling.enabled }}
  replicas: {{ $own.replicas }}
  {{- end }}
  selector:
    matchLabels: {app.kubernetes.io/name: {{ $name }}}
  template:
    {{- include "sluice.server" (dict "root" $ "name" $name "component" "sluice-api" "own" $own "cas" (list "postgres" "kafka")) | nindent 4 }}
            {{- include "sluice.postgresEnv" (list $ (print "sluice_" (replace "-" "_" $short)) (ternary (print "sluice-db-" $short) $login $.Values.postgres.operator.enabled)) | nindent 12 }}
            {{- if eq $short "tolerance" }}
            {{- include "sluice.fromSecret" (list "SLUICE_ADMIN_KEY" $keys "admin-key") | nindent 12 }}
            {{- include "sluice.fromSecret" (list "SLUICE_MASTER_KEY" $keys "master-key") | nindent 12 }}
            {{- include "sluice.fromSecret" (list "SLUICE_OTHER_MASTER_KEY" $keys "other-master-key" "optional") | nindent 12 }}
            {{- end }}
            {{- if eq $short "trace" }}
            {{- include "sluice.fromSecret" (list "SLUICE_QUARANTINE_TOKEN" ($.Values.existingSecrets.quarantine | default "sluice-quarantine") "token" "optional") | nindent 12 }}
            {{- with $.Values.quarantine }}
            {{- include "sluice.env" (dict
                  "SLUICE_PUBLIC_URL" $.Values.publicUrl
                  "SLUICE_QUARANTINE_QUOTA" .quota
                  "SLUICE_QUARANTINE_NODE_TIMEOUT" .nodeTimeout
                  "SLUICE_QUARANTINE_DIGEST_TIME" .digestTime
                  "SLUICE_QUARANTINE_TIME_ZONE" .timeZone
                  "SLUICE_QUARANTINE_DIGEST_FROM" .digestFrom) | indent 12 }}
            {{- end }}
            {{- end }}
            {{- with $own.env }}{{ toYaml . | nindent 12 }}{{ end }}
          ports:
            - {name: http, containerPort: 8080}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
spec:
  selector: {app.kubernetes.io/name: {{ $name }}}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
{{ include "sluice.disruptionBudget" $name }}
{{- if $own.autoscaling.enabled }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: {{ $name }}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: {{ $name }}}
  minReplicas: {{ $own.replicas }}
  maxReplicas: {{ $own.autoscaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: AverageValue, averageValue: {{ $own.autoscaling.cpu }}}
{{- end }}
{{- end }}
