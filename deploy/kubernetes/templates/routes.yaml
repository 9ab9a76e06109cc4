{{- $route := .Files.Get "base/routes.yaml" | fromYaml }}
{{- with .Values.httpRoute }}
{{- if .enabled }}
{{- with .parentRefs }}{{ $_ := set $route.spec "parentRefs" . }}{{ end }}
{{- with .hostnames }}{{ $_ := set $route.spec "hostnames" . }}{{ end }}
{{ toYaml $route }}
{{- end }}
{{- end }}
{{- with .Values.ingress }}
{{- if .enabled }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: sluice
  annotations: {{ toJson .annotations }}
spec:
  {{- with .className }}
  ingressClassName: {{ . }}
  {{- end }}
  {{- if .tlsSecret }}
  tls:
    - {hosts: [{{ quote .host }}], secretName: {{ .tlsSecret }}}
  {{- end }}
  rules:
    - host: {{ quote .host }}
      http:
        paths:
          {{- range $route.spec.rules }}
          {{- $backend := first .backendRefs }}
          {{- range .matches }}
          - path: {{ .path.value }}
            pathType: {{ trimPrefix "Path" .path.type }}
            backend: {service: {name: {{ $backend.name }}, port: {number: {{ $backend.port }}}}}
          {{- end }}
          {{- end }}
{{- end }}
{{- end }}
