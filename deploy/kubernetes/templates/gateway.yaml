{{- with .Values.gateway }}
{{- if .enabled -}}
apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata:
  name: sluice
spec:
  gatewayClassName: {{ .className }}
  listeners:
    {{- if .tlsSecret }}
    - name: https
      protocol: HTTPS
      port: 443
      tls:
        mode: Terminate
        certificateRefs:
          - name: {{ .tlsSecret }}
    {{- else }}
    - {name: http, protocol: HTTP, port: 80}
    {{- end }}
{{- if .envoy }}
---
apiVersion: gateway.envoyproxy.io/v1alpha1
kind: ClientTrafficPolicy
metadata:
  name: sluice
spec:
  targetRefs:
    - {group: gateway.networking.k8s.io, kind: Gateway, name: sluice}
  path:
    # A list entry in a path can hold %2F.
    escapedSlashesAction: KeepUnchanged
  timeout:
    http:
      # A route's time-out starts only once the whole request has arrived. This is enough for 32 MiB at 1 Mbit/s.
      requestReceivedTimeout: 300s
      idleTimeout: 60s
{{- end }}
{{- end }}
{{- end }}
