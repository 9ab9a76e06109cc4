# Three of PostgreSQL, Kafka, Envoy and the edge node, spread over machines, with alerts and a dashboard.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: sluice
resources:
  - ../base
  - ../monitoring
  - envoy.yaml
images:
  - {name: sluice/tolerance-service, newTag: 0.3.0}
  - {name: sluice/domain-spam-service, newTag: 0.3.0}
  - {name: sluice/spamassassin-service, newTag: 0.3.0}
  - {name: sluice/projection-service, newTag: 0.3.0}
  - {name: sluice/trace-service, newTag: 0.3.0}
  - {name: sluice/edge-node, newTag: 0.3.0}
replicas:
  - {name: edge-node, count: 3}
patches:
  - target: {kind: Deployment|StatefulSet}
    patch: |
      - op: add
        path: /spec/template/spec/topologySpreadConstraints
        value:
          - maxSkew: 1
            topologyKey: kubernetes.io/hostname
            whenUnsatisfiable: ScheduleAnyway
            labelSelector: {matchExpressions: [{key: app.kubernetes.io/component, operator: Exists}]}
            matchLabelKeys: [app.kubernetes.io/name]
  - target: {kind: Gateway}
    patch: |
      - op: add
        path: /spec/infrastructure
        value:
          parametersRef: {group: gateway.envoyproxy.io, kind: EnvoyProxy, name: sluice}
  - patch: |
      apiVersion: postgresql.cnpg.io/v1
      kind: Cluster
      metadata:
        name: sluice-db
      spec:
        instances: 3
        # Promote an updated standby, so that nobody waits for the primary to pull an image and start.
        primaryUpdateMethod: switchover
        storage: {size: 100Gi}
        postgresql:
          # A write is acknowledged once a standby has it, and only a standby that has every such write is promoted.
          synchronous: {method: any, number: 1, failoverQuorum: true}
  - patch: |
      apiVersion: kafka.strimzi.io/v1
      kind: KafkaNodePool
      metadata:
        name: nodes
      spec:
        storage: {size: 100Gi}
        template:
          pod:
            topologySpreadConstraints:
              - maxSkew: 1
                topologyKey: kubernetes.io/hostname
                whenUnsatisfiable: DoNotSchedule
                labelSelector: {matchLabels: {strimzi.io/pool-name: nodes}}
