{{/* How a pod reaches PostgreSQL and Kafka: the operators' or your own. */}}

{{- define "sluice.services" -}}
tolerance-service domain-spam-service spamassassin-service projection-service trace-service
{{- end }}

{{/* Takes a variable's name, a Secret's name and a key. */}}
{{- define "sluice.fromSecret" -}}
- name: {{ index . 0 }}
  valueFrom: {secretKeyRef: {name: {{ index . 1 }}, key: {{ index . 2 }}{{ if has "optional" (slice . 3) }}, optional: true{{ end }}}}
{{- end }}

{{- define "sluice.postgresCa" -}}
{{ ternary "sluice-db-ca" .Values.postgres.caSecret .Values.postgres.operator.enabled }}
{{- end }}

{{- define "sluice.kafkaCa" -}}
{{ ternary "sluice-cluster-ca-cert" .Values.kafka.tls.caSecret .Values.kafka.operator.enabled }}
{{- end }}

{{/* Takes the root, a database and the Secret with the login. */}}
{{- define "sluice.postgresEnv" -}}
{{- $root := index . 0 }}
{{- $postgres := $root.Values.postgres }}
{{- $ca := include "sluice.postgresCa" $root }}
{{- $address := ternary "sluice-db-rw:5432" (printf "%s:%d" $postgres.host (int $postgres.port)) $postgres.operator.enabled }}
{{- $mode := $postgres.sslMode | default (ternary "disable" "verify-full" (empty $ca)) -}}
- name: SLUICE_DB_URL
  value: postgresql://{{ $address }}/{{ index . 1 }}?sslmode={{ $mode }}{{ if $ca }}&sslrootcert=/etc/sluice/postgres/ca.crt{{ end }}
{{ include "sluice.fromSecret" (list "SLUICE_DB_USER" (index . 2) "username") }}
{{ include "sluice.fromSecret" (list "SLUICE_DB_PASSWORD" (index . 2) "password") }}
{{- end }}

{{/* Takes the root and a process's name. */}}
{{- define "sluice.kafkaLogin" -}}
{{- $kafka := (index . 0).Values.kafka }}
{{- $name := index . 1 }}
{{- if or $kafka.operator.enabled $kafka.sasl.mechanism }}
{{- $own := get $kafka.sasl.secrets $name | default $kafka.sasl.existingSecret | default "sluice-logins" }}
{{- include "sluice.fromSecret" (list "KAFKA_SASL_JAAS_CONFIG" (ternary $name $own $kafka.operator.enabled) "sasl.jaas.config") }}
{{- end }}
{{- end }}

{{- define "sluice.kafkaSettings" -}}
{{- $kafka := .Values.kafka }}
{{- $tls := or $kafka.operator.enabled $kafka.tls.enabled }}
{{- $mechanism := ternary "SCRAM-SHA-512" $kafka.sasl.mechanism $kafka.operator.enabled -}}
KAFKA_BOOTSTRAP_SERVERS: {{ ternary "sluice-kafka-bootstrap:9093" $kafka.bootstrapServers $kafka.operator.enabled | quote }}
KAFKA_SECURITY_PROTOCOL: {{ if $mechanism }}SASL_{{ end }}{{ ternary "SSL" "PLAINTEXT" $tls }}
{{- with $mechanism }}
KAFKA_SASL_MECHANISM: {{ . }}
{{- end }}
{{- if include "sluice.kafkaCa" . }}
KAFKA_SSL_TRUSTSTORE_TYPE: PEM
KAFKA_SSL_TRUSTSTORE_LOCATION: /etc/sluice/kafka/ca.crt
{{- end }}
{{- end }}

{{/* The logins that are given as values, as a Secret's data. */}}
{{- define "sluice.logins" -}}
{{- with .Values.postgres }}{{ if .password }}
username: {{ .user | b64enc }}
password: {{ .password | b64enc }}
{{- end }}{{ end }}
{{- with .Values.kafka.sasl }}{{ if .password }}
{{- $module := ternary "plain.PlainLoginModule" "scram.ScramLoginModule" (eq .mechanism "PLAIN") }}
sasl.jaas.config: {{ printf "org.apache.kafka.common.security.%s required username=%q password=%q;" $module .user .password | b64enc }}
{{- end }}{{ end }}
{{- end }}
