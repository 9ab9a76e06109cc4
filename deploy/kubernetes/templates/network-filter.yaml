{{- with .Values.edge }}
{{- if and $.Values.networkPolicy.enabled .filter.enabled -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-filter
spec:
  podSelector: {matchLabels: {app.kubernetes.io/component: sluice-edge}}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        {{- range $.Values.networkPolicy.mailServers }}
        - {{ toJson . }}
        {{- end }}
        {{- range .filter.networks }}
        - ipBlock: {cidr: "{{ . }}{{ if not (contains "/" .) }}/{{ ternary 128 32 (contains ":" .) }}{{ end }}"}
        {{- end }}
      ports: [{port: filter}{{ if .milter.enabled }}, {port: milter}{{ end }}]
  egress:
    {{- $learning := ternary (print ":" .learn.rspamdPort) "" (and (ne .learn.from "off") (hasPrefix "rspamd" .filter.scannerUrl)) }}
    # The next hop, the scanner and clamd. A policy cannot name a host.
    - ports: {{ include "sluice.portsOf" (list .filter.nextHop .filter.scannerUrl .clamd.url $learning) }}
    {{- if .quarantine.enabled }}
    - to:
        - podSelector: {matchLabels: {app.kubernetes.io/name: trace-service}}
      ports: [{port: http}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-quarantine
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: trace-service}}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: {matchLabels: {app.kubernetes.io/component: sluice-edge}}
      ports: [{port: http}]
    {{- end }}
{{- end }}
{{- end }}
