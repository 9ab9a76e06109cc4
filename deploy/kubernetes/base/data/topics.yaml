apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: sluice.directory
  labels: {strimzi.io/cluster: sluice}
spec:
  partitions: 6
  config:
    cleanup.policy: compact
    min.compaction.lag.ms: "604800000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: sluice.policy.tolerance
  labels: {strimzi.io/cluster: sluice}
spec:
  partitions: 6
  config:
    cleanup.policy: compact
    min.compaction.lag.ms: "604800000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: sluice.policy.domain-spam
  labels: {strimzi.io/cluster: sluice}
spec:
  partitions: 6
  config:
    cleanup.policy: compact
    min.compaction.lag.ms: "604800000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: sluice.policy.spamassassin
  labels: {strimzi.io/cluster: sluice}
spec:
  partitions: 6
  config:
    cleanup.policy: compact
    min.compaction.lag.ms: "604800000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: sluice.effective
  labels: {strimzi.io/cluster: sluice}
spec:
  partitions: 1
  config:
    cleanup.policy: compact
    delete.retention.ms: "604800000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: sluice.nodes
  labels: {strimzi.io/cluster: sluice}
spec:
  partitions: 1
  config:
    cleanup.policy: compact
    segment.ms: "3600000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: sluice.decisions
  labels: {strimzi.io/cluster: sluice}
spec:
  partitions: 6
  config:
    cleanup.policy: delete
    retention.ms: "259200000"
    segment.ms: "21600000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: sluice.dead-letters
  labels: {strimzi.io/cluster: sluice}
spec:
  partitions: 1
  config:
    cleanup.policy: delete
    retention.ms: "2592000000"
