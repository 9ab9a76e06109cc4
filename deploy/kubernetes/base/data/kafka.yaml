apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: sluice
spec:
  kafka:
    listeners:
      - name: tls
        port: 9093
        type: internal
        tls: true
        authentication: {type: scram-sha-512}
        networkPolicyPeers:
          - podSelector:
              matchExpressions:
                - {key: app.kubernetes.io/component, operator: In, values: [sluice-api, sluice-edge]}
    authorization: {type: simple}
    config:
      auto.create.topics.enable: false
      # A relay's transactions follow each other closely, and each would wait 20 ms.
      add.partitions.to.txn.retry.backoff.ms: 1
      default.replication.factor: 3
      min.insync.replicas: 2
      offsets.topic.replication.factor: 3
      transaction.state.log.replication.factor: 3
      transaction.state.log.min.isr: 2
  entityOperator:
    topicOperator: {}
    userOperator: {}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: nodes
  labels: {strimzi.io/cluster: sluice}
spec:
  replicas: 3
  roles: [controller, broker]
  resources:
    requests: {cpu: 250m, memory: 2Gi}
  jvmOptions: {-Xmx: 1g}
  storage: {type: persistent-claim, size: 20Gi}
