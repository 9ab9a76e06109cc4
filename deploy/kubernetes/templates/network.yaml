{{- define "sluice.namespace" -}}
namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: {{ . }}}}
{{- end }}

{{- /* Takes addresses that each end in a port. */}}
{{- define "sluice.portsOf" -}}
{{- $ports := list }}
{{- range compact . }}{{ $ports = append $ports (dict "port" (splitList ":" . | last | int)) }}{{ end }}
{{- uniq $ports | toJson }}
{{- end }}

{{- define "sluice.dnsAndKafkaEgress" -}}
- to:
    - {{ include "sluice.namespace" "kube-system" }}
  ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
{{- if .Values.kafka.operator.enabled }}
- to:
    - podSelector: {matchLabels: {strimzi.io/cluster: sluice}}
  ports: [{port: 9093}]
{{- else if .Values.networkPolicy.kafka }}
- to: {{ toJson .Values.networkPolicy.kafka }}
{{- else }}
- ports: {{ include "sluice.portsOf" (splitList "," .Values.kafka.bootstrapServers) }}
{{- end }}
{{- end }}

{{- with .Values.networkPolicy }}
{{- if .enabled -}}
# Strimzi makes Kafka's own policy, from the listener's networkPolicyPeers.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-api
spec:
  podSelector: {matchLabels: {app.kubernetes.io/component: sluice-api}}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - {{ include "sluice.namespace" .gatewayNamespace }}
        - {{ include "sluice.namespace" .monitoringNamespace }}
        - podSelector: {matchLabels: {app.kubernetes.io/component: sluice-api}}
      ports: [{port: http}]
  egress:
    {{- include "sluice.dnsAndKafkaEgress" $ | nindent 4 }}
    {{- if $.Values.postgres.operator.enabled }}
    - to:
        - podSelector: {matchLabels: {cnpg.io/cluster: sluice-db}}
      ports: [{port: 5432}]
    {{- else }}
    - to: {{ toJson .postgres }}
      ports: [{port: {{ $.Values.postgres.port }}}]
    {{- end }}
    - to:
        - podSelector: {matchLabels: {app.kubernetes.io/component: sluice-api}}
      ports: [{port: http}]
    {{- with .servicesEgress }}{{ toYaml . | nindent 4 }}{{ end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-edge
spec:
  podSelector: {matchLabels: {app.kubernetes.io/component: sluice-edge}}
  policyTypes: [Ingress, Egress]
  ingress:
    {{- /* A rule with no peers would admit everyone. */}}
    {{- with .mailServers }}
    - from: {{ toJson . }}
      ports: [{port: http}, {port: policy}]
    {{- end }}
    - from:
        - {{ include "sluice.namespace" .monitoringNamespace }}
      ports: [{port: http}]
  egress:
    {{- include "sluice.dnsAndKafkaEgress" $ | nindent 4 }}
    {{- with .edgeEgress }}{{ toYaml . | nindent 4 }}{{ end }}
{{- if $.Values.postgres.operator.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-db
spec:
  podSelector: {matchLabels: {cnpg.io/cluster: sluice-db}}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: {matchLabels: {app.kubernetes.io/component: sluice-api}}
      ports: [{port: 5432}]
    - from:
        - podSelector: {matchLabels: {cnpg.io/cluster: sluice-db}}
        - {{ include "sluice.namespace" "cnpg-system" }}
      ports: [{port: 5432}, {port: 8000}]
    - from:
        - {{ include "sluice.namespace" .monitoringNamespace }}
      ports: [{port: 9187}]
{{- end }}
{{- end }}
{{- end }}
