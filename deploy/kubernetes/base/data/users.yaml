# Read and Write each include Describe. A service reads its own topics only to recover.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: tolerance-service
  labels: {strimzi.io/cluster: sluice}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: sluice.directory}
        operations: [Read, Write, DescribeConfigs]
      - resource: {type: topic, name: sluice.policy.tolerance}
        operations: [Read, Write, DescribeConfigs]
      - resource: {type: topic, name: sluice.dead-letters}
        operations: [Write, DescribeConfigs]
      - resource: {type: transactionalId, name: sluice-tolerance-service}
        operations: [Write]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: domain-spam-service
  labels: {strimzi.io/cluster: sluice}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: sluice.policy.domain-spam}
        operations: [Read, Write, DescribeConfigs]
      - resource: {type: topic, name: sluice.directory}
        operations: [Read]
      - resource: {type: topic, name: sluice.dead-letters}
        operations: [Write, DescribeConfigs]
      - resource: {type: transactionalId, name: sluice-domain-spam-service}
        operations: [Write]
      - resource: {type: group, name: sluice-domain-spam-service}
        operations: [Read]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: spamassassin-service
  labels: {strimzi.io/cluster: sluice}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: sluice.policy.spamassassin}
        operations: [Read, Write, DescribeConfigs]
      - resource: {type: topic, name: sluice.directory}
        operations: [Read]
      - resource: {type: topic, name: sluice.dead-letters}
        operations: [Write, DescribeConfigs]
      - resource: {type: transactionalId, name: sluice-spamassassin-service}
        operations: [Write]
      - resource: {type: group, name: sluice-spamassassin-service}
        operations: [Read]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: projection-service
  labels: {strimzi.io/cluster: sluice}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: sluice.directory}
        operations: [Read]
      - resource: {type: topic, name: sluice.policy.tolerance}
        operations: [Read]
      - resource: {type: topic, name: sluice.policy.domain-spam}
        operations: [Read]
      - resource: {type: topic, name: sluice.policy.spamassassin}
        operations: [Read]
      - resource: {type: topic, name: sluice.effective}
        operations: [Read, Write, DescribeConfigs]
      - resource: {type: topic, name: sluice.nodes}
        operations: [Read, Write, DescribeConfigs]
      - resource: {type: topic, name: sluice.dead-letters}
        operations: [Write, DescribeConfigs]
      - resource: {type: transactionalId, name: sluice-projection-service}
        operations: [Write]
      - resource: {type: group, name: sluice-projection-service}
        operations: [Read]
      - resource: {type: group, name: sluice-projection-service-nodes}
        operations: [Read]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: trace-service
  labels: {strimzi.io/cluster: sluice}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: sluice.decisions}
        operations: [Read, DescribeConfigs]
      - resource: {type: topic, name: sluice.directory}
        operations: [Read]
      - resource: {type: topic, name: sluice.dead-letters}
        operations: [Write]
      - resource: {type: group, name: sluice-trace-service}
        operations: [Read]
      - resource: {type: group, name: sluice-trace-service-directory}
        operations: [Read]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: edge-node
  labels: {strimzi.io/cluster: sluice}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: sluice.effective}
        operations: [Read]
      - resource: {type: topic, name: sluice.nodes}
        operations: [Write]
      - resource: {type: topic, name: sluice.decisions}
        operations: [Write]
