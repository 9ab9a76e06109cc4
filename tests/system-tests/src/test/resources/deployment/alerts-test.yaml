# For promtool. AlertsIT writes rules.yaml from the production overlay, without the annotations.
rule_files: [rules.yaml]
tests:
  - name: a service is down when its pods are gone, silent or not ready, but not while one replica is left
    interval: 1m
    input_series:
      - {series: 'up{container="sluice",job="tolerance-service",pod="a",ready="true"}', values: 1x4 stale}
      - {series: 'up{container="sluice",job="domain-spam-service",pod="a",ready="true"}', values: 1x4 0x20}
      - {series: 'up{container="sluice",job="spamassassin-service",pod="a",ready="true"}', values: 1x4 stale}
      - {series: 'up{container="sluice",job="spamassassin-service",pod="a",ready="false"}', values: _x5 1x20}
      - {series: 'up{container="sluice",job="projection-service",pod="a",ready="true"}', values: 1x4 0x20}
      - {series: 'up{container="sluice",job="projection-service",pod="b",ready="true"}', values: 1x25}
      - {series: 'up{container="sluice",job="trace-service",pod="a",ready="true"}', values: 1x25}
    alert_rule_test:
      - {eval_time: 6m, alertname: SluiceServiceDown, exp_alerts: []}
      - {eval_time: 8m, alertname: SluiceServiceDown, exp_alerts: [{exp_labels: {job: tolerance-service, severity: critical}}, {exp_labels: {job: domain-spam-service, severity: critical}}, {exp_labels: {job: spamassassin-service, severity: critical}}]}
      - {eval_time: 14m, alertname: SluicePodDown, exp_alerts: []}
      - {eval_time: 16m, alertname: SluicePodDown, exp_alerts: [{exp_labels: {job: domain-spam-service, pod: a, severity: warning}}, {exp_labels: {job: projection-service, pod: a, severity: warning}}]}
  - name: a restart loop
    interval: 1m
    input_series:
      - {series: 'process_start_time_seconds{container="sluice",job="edge-node",pod="a"}', values: 1x2 2x2 3x2 4x5}
    alert_rule_test:
      - {eval_time: 7m, alertname: SluicePodRestarts, exp_alerts: []}
      - {eval_time: 11m, alertname: SluicePodRestarts, exp_alerts: [{exp_labels: {job: edge-node, pod: a, severity: warning}}]}
  - name: a failover is no outage, but a standby alone is
    interval: 1m
    input_series:
      - {series: 'cnpg_collector_up{job="sluice-db",pod="a"}', values: 1x4 0x20}
      - {series: 'cnpg_pg_replication_in_recovery{job="sluice-db",pod="a"}', values: 0x25}
      - {series: 'cnpg_collector_up{job="sluice-db",pod="b"}', values: 1x25}
      - {series: 'cnpg_pg_replication_in_recovery{job="sluice-db",pod="b"}', values: 1x5 0x5 1x15}
    alert_rule_test:
      - {eval_time: 7m, alertname: SluiceDatabaseDown, exp_alerts: []}
      - {eval_time: 11m, alertname: SluiceDatabaseDown, exp_alerts: []}
      - {eval_time: 15m, alertname: SluiceDatabaseDown, exp_alerts: [{exp_labels: {severity: critical}}]}
  - name: the pods of the database are gone
    interval: 1m
    input_series:
      - {series: 'cnpg_collector_up{job="sluice-db",pod="a"}', values: 1x4 stale}
      - {series: 'cnpg_pg_replication_in_recovery{job="sluice-db",pod="a"}', values: 0x4 stale}
    alert_rule_test:
      - {eval_time: 4m, alertname: SluiceDatabaseDown, exp_alerts: []}
      - {eval_time: 8m, alertname: SluiceDatabaseDown, exp_alerts: [{exp_labels: {severity: critical}}]}
  - name: the archive stalls
    interval: 1m
    input_series:
      - {series: 'cnpg_collector_pg_wal_archive_status{job="sluice-db",value="ready"}', values: 0+1x30}
    alert_rule_test:
      - {eval_time: 10m, alertname: SluiceBackupBehind, exp_alerts: []}
      - {eval_time: 20m, alertname: SluiceBackupBehind, exp_alerts: [{exp_labels: {severity: warning}}]}
  - name: changes stop on their way
    interval: 1m
    input_series:
      - {series: 'sluice_outbox_age_seconds{job="tolerance-service"}', values: 0x4 0+60x30}
      - {series: 'sluice_projection_lag_seconds', values: 0x4 0+60x30}
      - {series: 'sluice_projection_view_complete', values: 1x4 0x30}
      - {series: 'sluice_dead_letters_total{job="tolerance-service"}', values: 0x4 1x30}
      - {series: 'http_server_requests_seconds_count{container="sluice",job="tolerance-service",outcome="SERVER_ERROR"}', values: 0x4 0+60x30}
    alert_rule_test:
      - {eval_time: 4m, alertname: SluiceOutboxStuck, exp_alerts: []}
      - {eval_time: 10m, alertname: SluiceOutboxStuck, exp_alerts: [{exp_labels: {job: tolerance-service, severity: warning}}]}
      - {eval_time: 4m, alertname: SluiceProjectionBehind, exp_alerts: []}
      - {eval_time: 13m, alertname: SluiceProjectionBehind, exp_alerts: [{exp_labels: {severity: warning}}]}
      - {eval_time: 4m, alertname: SluiceViewIncomplete, exp_alerts: []}
      - {eval_time: 21m, alertname: SluiceViewIncomplete, exp_alerts: [{exp_labels: {severity: warning}}]}
      - {eval_time: 4m, alertname: SluiceDeadLetters, exp_alerts: []}
      - {eval_time: 6m, alertname: SluiceDeadLetters, exp_alerts: [{exp_labels: {job: tolerance-service, severity: warning}}]}
      - {eval_time: 4m, alertname: SluiceApiFails, exp_alerts: []}
      - {eval_time: 13m, alertname: SluiceApiFails, exp_alerts: [{exp_labels: {job: tolerance-service, severity: warning}}]}
  - name: an edge node in trouble
    interval: 1m
    input_series:
      - {series: 'sluice_edge_ready{pod="a"}', values: 1x4 0x30}
      - {series: 'sluice_edge_staleness_seconds{pod="a"}', values: 1x4 0+60x30}
      - {series: 'sluice_edge_skipped_records_total{pod="a"}', values: 0x4 1x30}
      - {series: 'sluice_edge_snapshot_failures_total{pod="a"}', values: 0x4 1x30}
    alert_rule_test:
      - {eval_time: 4m, alertname: SluiceEdgeNotReady, exp_alerts: []}
      - {eval_time: 11m, alertname: SluiceEdgeNotReady, exp_alerts: [{exp_labels: {pod: a, severity: critical}}]}
      - {eval_time: 4m, alertname: SluiceNoEdgeNode, exp_alerts: []}
      - {eval_time: 7m, alertname: SluiceNoEdgeNode, exp_alerts: [{exp_labels: {severity: critical}}]}
      - {eval_time: 4m, alertname: SluiceEdgeStale, exp_alerts: []}
      - {eval_time: 11m, alertname: SluiceEdgeStale, exp_alerts: [{exp_labels: {pod: a, severity: warning}}]}
      - {eval_time: 4m, alertname: SluiceEdgeSkipsRecords, exp_alerts: []}
      - {eval_time: 6m, alertname: SluiceEdgeSkipsRecords, exp_alerts: [{exp_labels: {pod: a, severity: warning}}]}
      - {eval_time: 4m, alertname: SluiceEdgeSnapshotFails, exp_alerts: []}
      - {eval_time: 6m, alertname: SluiceEdgeSnapshotFails, exp_alerts: [{exp_labels: {pod: a, severity: warning}}]}
  - name: the message log in trouble
    interval: 1m
    input_series:
      - {series: 'sluice_edge_log_failing{pod="a"}', values: 0x4 1x30}
      - {series: 'sluice_edge_log_dropped_total{pod="a"}', values: 0x4 1x30}
      - {series: 'sluice_trace_lag_seconds', values: 0x4 0+60x30}
      - {series: 'sluice_trace_days_overdue', values: 0x4 1x400}
    alert_rule_test:
      - {eval_time: 10m, alertname: SluiceEdgeLogUnsent, exp_alerts: []}
      - {eval_time: 16m, alertname: SluiceEdgeLogUnsent, exp_alerts: [{exp_labels: {pod: a, severity: warning}}]}
      - {eval_time: 4m, alertname: SluiceEdgeLogDrops, exp_alerts: []}
      - {eval_time: 6m, alertname: SluiceEdgeLogDrops, exp_alerts: [{exp_labels: {pod: a, severity: warning}}]}
      - {eval_time: 15m, alertname: SluiceMessageLogBehind, exp_alerts: []}
      - {eval_time: 25m, alertname: SluiceMessageLogBehind, exp_alerts: [{exp_labels: {severity: warning}}]}
      - {eval_time: 5h, alertname: SluiceMessagesOverdue, exp_alerts: []}
      - {eval_time: 370m, alertname: SluiceMessagesOverdue, exp_alerts: [{exp_labels: {severity: warning}}]}
  - name: a heap that fills is reported before it is full
    interval: 1m
    input_series:
      - {series: 'sluice_edge_heap_ratio{pod="a"}', values: 0.5+0.01x50}
      - {series: 'sluice_edge_heap_full{pod="a"}', values: 0x49 1}
    alert_rule_test:
      - {eval_time: 30m, alertname: SluiceEdgeHeapHigh, exp_alerts: []}
      - {eval_time: 37m, alertname: SluiceEdgeHeapHigh, exp_alerts: [{exp_labels: {pod: a, severity: warning}}]}
      - {eval_time: 37m, alertname: SluiceEdgeHeapFull, exp_alerts: []}
      - {eval_time: 50m, alertname: SluiceEdgeHeapFull, exp_alerts: [{exp_labels: {pod: a, severity: critical}}]}
  - name: a volume fills, and only those of Sluice count
    interval: 1m
    input_series:
      - {series: 'kubelet_volume_stats_used_bytes{persistentvolumeclaim="sluice-db-1"}', values: 79x10 81x15}
      - {series: 'kubelet_volume_stats_capacity_bytes{persistentvolumeclaim="sluice-db-1"}', values: 100x26}
      - {series: 'kubelet_volume_stats_used_bytes{persistentvolumeclaim="data-0-sluice-kafka-0"}', values: 10x10 95x15}
      - {series: 'kubelet_volume_stats_capacity_bytes{persistentvolumeclaim="data-0-sluice-kafka-0"}', values: 100x26}
      - {series: 'kubelet_volume_stats_used_bytes{persistentvolumeclaim="webmail"}', values: 99x26}
      - {series: 'kubelet_volume_stats_capacity_bytes{persistentvolumeclaim="webmail"}', values: 100x26}
    alert_rule_test:
      - {eval_time: 20m, alertname: SluiceVolumeFills, exp_alerts: []}
      - {eval_time: 22m, alertname: SluiceVolumeFills, exp_alerts: [{exp_labels: {persistentvolumeclaim: sluice-db-1, severity: warning}}, {exp_labels: {persistentvolumeclaim: data-0-sluice-kafka-0, severity: warning}}]}
  - name: held mail that passes through the disk is no fault, but mail that stays there is
    interval: 1m
    input_series:
      - {series: 'sluice_edge_quarantine_unsent_bytes{pod="a"}', values: 900 0 900 900 0 0 900 0 0 0 900x20}
    alert_rule_test:
      - {eval_time: 20m, alertname: SluiceHeldMailWaits, exp_alerts: []}
      - {eval_time: 27m, alertname: SluiceHeldMailWaits, exp_alerts: [{exp_labels: {pod: a, severity: warning}}]}
  - name: the quarantine runs out of room, and a release fails
    interval: 1m
    input_series:
      - {series: 'sluice_edge_quarantine_missed_total{pod="a",cause="too_large"}', values: 0+1x30}
      - {series: 'sluice_edge_quarantine_missed_total{pod="a",cause="disk"}', values: 0x10 1x20}
      - {series: 'sluice_quarantine_accounts_full{pod="b"}', values: 0x10 1x20}
      - {series: 'sluice_quarantine_releases_total{pod="b",result="sent"}', values: 0+1x30}
      - {series: 'sluice_quarantine_releases_total{pod="b",result="failed"}', values: 0x10 1x19}
    alert_rule_test:
      - {eval_time: 9m, alertname: SluiceQuarantineMisses, exp_alerts: []}
      - {eval_time: 12m, alertname: SluiceQuarantineMisses, exp_alerts: [{exp_labels: {pod: a, cause: disk, severity: warning}}]}
      - {eval_time: 20m, alertname: SluiceQuarantineFull, exp_alerts: []}
      - {eval_time: 28m, alertname: SluiceQuarantineFull, exp_alerts: [{exp_labels: {severity: warning}}]}
      - {eval_time: 9m, alertname: SluiceReleasesFail, exp_alerts: []}
      - {eval_time: 13m, alertname: SluiceReleasesFail, exp_alerts: [{exp_labels: {severity: warning}}]}
  - name: one failed virus check is no outage of clamd, but many are
    interval: 1m
    input_series:
      - {series: 'sluice_edge_filter_virus_checks_total{pod="a",result="failed"}', values: 0x3 1x16 2+1x20}
    alert_rule_test:
      - {eval_time: 14m, alertname: SluiceVirusChecksFail, exp_alerts: []}
      - {eval_time: 35m, alertname: SluiceVirusChecksFail, exp_alerts: [{exp_labels: {pod: a, result: failed, severity: critical}}]}
