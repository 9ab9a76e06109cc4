apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: sluice
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchExpressions:
      - {key: app.kubernetes.io/component, operator: In, values: [sluice-api, sluice-edge]}
  podMetricsEndpoints:
    - port: http
      path: /q/metrics
      # A service that cannot reach its database still answers a scrape, but is not ready.
      relabelings:
        - {action: replace, sourceLabels: [__meta_kubernetes_pod_ready], targetLabel: ready}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  # CloudNativePG deletes a PodMonitor that has its Cluster's name.
  name: sluice-db-metrics
spec:
  jobLabel: cnpg.io/cluster
  selector:
    matchLabels: {cnpg.io/cluster: sluice-db}
  podMetricsEndpoints:
    - {port: metrics}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: sluice
spec:
  groups:
    - name: sluice
      rules:
        - alert: SluiceServiceDown
          expr: |
            max by (job) (up{container="sluice",job=~".+-service",ready="true"}) == 0
            or max by (job) (
              absent(up{job="tolerance-service",ready="true"})
              or absent(up{job="domain-spam-service",ready="true"})
              or absent(up{job="spamassassin-service",ready="true"})
              or absent(up{job="projection-service",ready="true"})
              or absent(up{job="trace-service",ready="true"}))
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: No replica of a service is ready. It is dead, or cannot reach its database. Mail goes on.
        - alert: SluicePodDown
          expr: max by (job, pod) (up{container="sluice"}) == 0
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: A replica or an edge node does not answer.
        - alert: SluicePodRestarts
          expr: changes((max by (job, pod) (process_start_time_seconds{container="sluice"}))[30m:1m]) >= 3
          labels: {severity: warning}
          annotations:
            summary: A replica or an edge node has started three times in half an hour.
        - alert: SluiceDatabaseDown
          expr: |
            absent(cnpg_collector_up{job="sluice-db"} == 1 and on (pod) cnpg_pg_replication_in_recovery{job="sluice-db"} == 0)
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: PostgreSQL has no primary, so every API fails. Mail goes on.
        - alert: SluiceBackupBehind
          expr: max(cnpg_collector_pg_wal_archive_status{job="sluice-db",value="ready"}) > 3
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: PostgreSQL cannot archive its log, so backups fall behind and its volume fills.
        - alert: SluiceOutboxStuck
          expr: max by (job) (sluice_outbox_age_seconds) > 60
          for: 2m
          labels: {severity: warning}
          annotations:
            summary: Writes are stored but have not reached Kafka for over a minute.
        - alert: SluiceProjectionBehind
          expr: max(sluice_projection_lag_seconds) > 60
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: The projection is over a minute behind the services.
        - alert: SluiceViewIncomplete
          expr: max(sluice_projection_view_complete) == 0
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: The effective topic holds no whole view, so edge nodes take no changes.
        - alert: SluiceDeadLetters
          expr: sum by (job) (increase(sluice_dead_letters_total[10m])) > 0
          labels: {severity: warning}
          annotations:
            summary: A service could not read a record. See the topic sluice.dead-letters.
        - alert: SluiceEdgeNotReady
          expr: sluice_edge_ready == 0
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: An edge node has no view, and defers the mail that is sent to it.
        - alert: SluiceNoEdgeNode
          expr: absent(sluice_edge_ready == 1)
          for: 1m
          labels: {severity: critical}
          annotations:
            summary: No edge node is ready, so mail waits.
        - alert: SluiceEdgeHeapHigh
          expr: sluice_edge_heap_ratio > 0.8
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: An edge node is within a fifth of the heap at which it stops taking changes. Raise its -Xmx.
        - alert: SluiceEdgeHeapFull
          expr: sluice_edge_heap_full == 1
          labels: {severity: critical}
          annotations:
            summary: An edge node takes no changes for lack of heap, and answers from the view that it has. Raise its -Xmx.
        - alert: SluiceEdgeStale
          expr: sluice_edge_staleness_seconds > 120
          for: 2m
          labels: {severity: warning}
          annotations:
            summary: An edge node answers from a view that may be out of date.
        - alert: SluiceEdgeSkipsRecords
          expr: increase(sluice_edge_skipped_records_total[10m]) > 0
          labels: {severity: warning}
          annotations:
            summary: An edge node could not read a record. It may need an upgrade.
        - alert: SluiceEdgeSnapshotFails
          expr: increase(sluice_edge_snapshot_failures_total[10m]) > 0
          labels: {severity: warning}
          annotations:
            summary: An edge node could not read or write its snapshot.
        - alert: SluiceEdgeLogUnsent
          expr: sluice_edge_log_failing == 1
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: Kafka does not take an edge node's message log. Mail goes on, and the records wait on the node's disk.
        - alert: SluiceEdgeLogDrops
          expr: increase(sluice_edge_log_dropped_total[10m]) > 0
          labels: {severity: warning}
          annotations:
            summary: An edge node has lost records of the message log, for lack of room or to a failing disk.
        - alert: SluiceHeldMailWaits
          expr: min_over_time(sluice_edge_quarantine_unsent_bytes[5m]) > 0
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: Held mail waits on an edge node's volume, its only copy, and nobody can release it. Do not delete that volume.
        - alert: SluiceQuarantineMisses
          expr: increase(sluice_edge_quarantine_missed_total{cause!="too_large"}[10m]) > 0
          labels: {severity: warning}
          annotations:
            summary: An edge node could not keep a message, for its disk or an account's quota. What was to be held went to the spam folder.
        - alert: SluiceQuarantineFull
          expr: max(sluice_quarantine_accounts_full) > 0
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: An account is over SLUICE_QUARANTINE_QUOTA, so no more of its mail is held.
        - alert: SluiceReleasesFail
          expr: count(increase(sluice_quarantine_releases_total{result="failed"}[30m]) > 0)
          labels: {severity: warning}
          annotations:
            summary: The mail server did not take a released message. It stays in the quarantine.
        - alert: SluiceVirusChecksFail
          expr: increase(sluice_edge_filter_virus_checks_total{result="failed"}[10m]) > 0
          for: 10m
          labels: {severity: critical}
          annotations:
            summary: clamd does not answer an edge node. Mail waits, or passes unchecked with SLUICE_EDGE_CLAMD_PASS_WHEN_DOWN.
        - alert: SluiceMessageLogBehind
          expr: max(sluice_trace_lag_seconds) > 300
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: The message log is over five minutes behind. What is not stored within three days is lost.
        - alert: SluiceMessagesOverdue
          expr: max(sluice_trace_days_overdue) > 0
          for: 6h
          labels: {severity: warning}
          annotations:
            summary: Messages past their retention cannot be dropped. Something holds a lock on them.
        - alert: SluiceVolumeFills
          # CloudNativePG names a claim sluice-db-1, and Strimzi data-sluice-POOL-0 or data-0-sluice-POOL-0.
          expr: |
            max by (persistentvolumeclaim) (
              kubelet_volume_stats_used_bytes{persistentvolumeclaim=~"sluice-db.*|data-([0-9]+-)?sluice-.*|snapshot-edge-node-.*"}
              / kubelet_volume_stats_capacity_bytes
            ) > 0.8
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: A volume of PostgreSQL, Kafka or an edge node is over 80% full. Once it is full, no policy can be changed, or no mail filtered.
        - alert: SluiceApiFails
          expr: sum by (job) (rate(http_server_requests_seconds_count{container="sluice",outcome="SERVER_ERROR"}[5m])) > 0.1
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: An API answers with server errors.
