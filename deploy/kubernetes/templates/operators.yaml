{{- with .Values.postgres.operator }}
{{- if .enabled }}
{{- range $.Files.Get "base/data/postgres.yaml" | splitList "\n---\n" }}
{{- $object := fromYaml . }}
{{- if eq $object.kind "Cluster" }}
{{- $_ := mergeOverwrite $object.spec $.Values.postgres.operator.spec }}
{{- /* The operator's disruption budget never lets a lone primary be evicted. */}}
{{- if eq (int $object.spec.instances) 1 }}{{ $_ := set $object.spec "enablePDB" false }}{{ end }}
{{- end }}
---
{{ include "sluice.kept" $object }}
{{- end }}
{{- end }}
{{- end }}

{{- with .Values.kafka.operator }}
{{- if .enabled }}
{{- $own := . }}
{{- $copies := min 3 .replicas }}
{{- $inSync := max 1 (sub $copies 1) }}
{{- range print ($.Files.Get "base/data/kafka.yaml") "---\n" ($.Files.Get "base/data/topics.yaml") | splitList "\n---\n" }}
{{- $object := fromYaml . }}
{{- if eq $object.kind "Kafka" }}
{{- $_ := mergeOverwrite $object.spec.kafka.config (dict
      "default.replication.factor" $copies
      "offsets.topic.replication.factor" $copies
      "transaction.state.log.replication.factor" $copies
      "min.insync.replicas" $inSync
      "transaction.state.log.min.isr" $inSync) }}
{{- /* With no replica to fall back on, a record must be on disk before it is acknowledged. */}}
{{- if eq $inSync 1 }}{{ $_ := set $object.spec.kafka.config "log.flush.interval.messages" 1 }}{{ end }}
{{- else if eq $object.kind "KafkaNodePool" }}
{{- $_ := mergeOverwrite $object.spec (dict "replicas" $own.replicas "storage" (dict "size" $own.storage)) }}
{{- end }}
---
{{ include "sluice.kept" $object }}
{{- end }}
---
{{ $.Files.Get "base/data/users.yaml" }}
{{- end }}
{{- end }}

{{- /* Takes an object that holds data, which an uninstall must not delete. */}}
{{- define "sluice.kept" -}}
{{ merge . (dict "metadata" (dict "annotations" (dict "helm.sh/resource-policy" "keep"))) | toYaml }}
{{- end }}
