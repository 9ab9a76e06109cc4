{{- /* What the schema cannot say clearly: values that need or exclude each other. */}}
{{- with .Values.postgres }}
{{- if eq .operator.enabled (not (empty .host)) }}{{ fail "Set one of postgres.host and postgres.operator.enabled." }}{{ end }}
{{- if and .host (eq (empty .existingSecret) (or (empty .user) (empty .password))) }}{{ fail "Set either postgres.user and postgres.password, or postgres.existingSecret." }}{{ end }}
{{- if and .host (hasPrefix "verify" .sslMode) (not .caSecret) }}{{ fail (printf "postgres.sslMode %s needs postgres.caSecret." .sslMode) }}{{ end }}
{{- end }}

{{- with .Values.kafka }}
{{- if eq .operator.enabled (not (empty .bootstrapServers)) }}{{ fail "Set one of kafka.bootstrapServers and kafka.operator.enabled." }}{{ end }}
{{- if and .tls.caSecret (not .tls.enabled) }}{{ fail "kafka.tls.caSecret needs kafka.tls.enabled." }}{{ end }}
{{- with .sasl }}
{{- if and .mechanism (eq (empty .existingSecret) (or (empty .user) (empty .password))) }}{{ fail "Set either kafka.sasl.user and kafka.sasl.password, or kafka.sasl.existingSecret." }}{{ end }}
{{- if and (not .mechanism) (or .user .password .existingSecret .secrets) }}{{ fail "A Kafka login needs kafka.sasl.mechanism." }}{{ end }}
{{- end }}
{{- end }}

{{- with .Values }}
{{- if and .httpRoute.enabled (not .httpRoute.parentRefs) (not .gateway.enabled) }}{{ fail "httpRoute needs httpRoute.parentRefs or gateway.enabled." }}{{ end }}
{{- if and .gateway.enabled (not (and .gateway.className .httpRoute.enabled)) }}{{ fail "gateway needs gateway.className and httpRoute.enabled." }}{{ end }}
{{- if and .ingress.tlsSecret (not .ingress.host) }}{{ fail "ingress.tlsSecret needs ingress.host." }}{{ end }}
{{- if and .services.autoscaling.enabled (or (lt (int .services.replicas) 1) (lt (int .services.autoscaling.maxReplicas) (int .services.replicas))) }}{{ fail "With autoscaling, services.replicas must be from 1 to services.autoscaling.maxReplicas." }}{{ end }}
{{- end }}

{{- with .Values.edge }}
{{- if and .filter.enabled (not (and .filter.networks .filter.nextHop)) }}{{ fail "edge.filter needs edge.filter.networks and edge.filter.nextHop." }}{{ end }}
{{- if and (not .filter.enabled) (or .milter.enabled .quarantine.enabled .clamd.url (ne .learn.from "off")) }}{{ fail "edge.milter, edge.quarantine, edge.clamd and edge.learn need edge.filter.enabled." }}{{ end }}
{{- end }}
