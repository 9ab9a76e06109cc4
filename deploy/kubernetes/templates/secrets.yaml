{{- /* Takes the root, a name, a type, and the data for a Secret that does not exist yet. */}}
{{- define "sluice.generatedSecret" -}}
{{- $stored := (lookup "v1" "Secret" (index . 0).Release.Namespace (index . 1)).data | default dict }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ index . 1 }}
  annotations:
    # The databases outlive the release, and cannot be read without their keys.
    helm.sh/resource-policy: keep
type: {{ index . 2 }}
data:
  {{- range $key, $value := index . 3 }}
  {{ $key }}: {{ get $stored $key | default (b64enc $value) }}
  {{- end }}
{{- end }}

{{- if not .Values.existingSecrets.keys }}
{{ include "sluice.generatedSecret" (list . "sluice-keys" "Opaque" (dict "admin-key" (print "admin." (randAlphaNum 40)) "master-key" (randBytes 32))) }}
{{- end }}
{{- range list "edge" "quarantine" }}
{{- if not (get $.Values.existingSecrets .) }}
{{ include "sluice.generatedSecret" (list $ (print "sluice-" .) "Opaque" (dict "token" (randAlphaNum 40))) }}
{{- end }}
{{- end }}
{{- if .Values.postgres.operator.enabled }}
{{- range include "sluice.services" . | replace "-service" "" | splitList " " }}
{{ include "sluice.generatedSecret" (list $ (print "sluice-db-" .) "kubernetes.io/basic-auth" (dict "username" (print "sluice_" (replace "-" "_" .)) "password" (randAlphaNum 40))) }}
{{- end }}
{{- end }}
{{- with include "sluice.logins" . }}
---
apiVersion: v1
kind: Secret
metadata:
  name: sluice-logins
data:
  {{- trim . | nindent 2 }}
{{- end }}
