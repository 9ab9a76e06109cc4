# One PostgreSQL and one Kafka broker. If either is down, changes wait and mail goes on.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: sluice
resources:
  - ../base
images:
  - {name: sluice/tolerance-service, newTag: 0.3.0}
  - {name: sluice/domain-spam-service, newTag: 0.3.0}
  - {name: sluice/spamassassin-service, newTag: 0.3.0}
  - {name: sluice/projection-service, newTag: 0.3.0}
  - {name: sluice/trace-service, newTag: 0.3.0}
  - {name: sluice/edge-node, newTag: 0.3.0}
patches:
  - target: {kind: KafkaNodePool}
    patch: |
      - {op: replace, path: /spec/replicas, value: 1}
  # The operator's disruption budget never lets a primary be evicted, and there is no standby to switch to.
  - target: {kind: Cluster}
    patch: |
      - {op: add, path: /spec/enablePDB, value: false}
  - target: {kind: HorizontalPodAutoscaler}
    patch: |
      - {op: replace, path: /spec/maxReplicas, value: 3}
  - patch: |
      apiVersion: kafka.strimzi.io/v1
      kind: Kafka
      metadata:
        name: sluice
      spec:
        kafka:
          config:
            default.replication.factor: 1
            min.insync.replicas: 1
            offsets.topic.replication.factor: 1
            transaction.state.log.replication.factor: 1
            transaction.state.log.min.isr: 1
            # With no replica to fall back on, a record must be on disk before it is acknowledged.
            log.flush.interval.messages: 1
