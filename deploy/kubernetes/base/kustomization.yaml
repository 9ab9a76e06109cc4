apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - services/tolerance-service.yaml
  - services/domain-spam-service.yaml
  - services/spamassassin-service.yaml
  - services/projection-service.yaml
  - services/trace-service.yaml
  - edge-node.yaml
  - gateway.yaml
  - routes.yaml
  - network.yaml
  - data/postgres.yaml
  - data/kafka.yaml
  - data/topics.yaml
  - data/users.yaml
patches:
  - path: services/common.yaml
    target: {kind: Deployment}
  - path: pod.yaml
    target: {kind: Deployment|StatefulSet}
configMapGenerator:
  - name: sluice
    literals:
      - SLUICE_HTTP_HOST=0.0.0.0
      - SLUICE_HTTP_PORT=8080
      - SLUICE_LOG_JSON=true
      - SLUICE_RECIPIENT_DELIMITERS=+
      - SLUICE_TOLERANCE_URL=http://tolerance-service:8080
      - SLUICE_DOMAIN_SPAM_URL=http://domain-spam-service:8080
      - SLUICE_SPAMASSASSIN_URL=http://spamassassin-service:8080
      - SLUICE_TRACE_URL=http://trace-service:8080
      - KAFKA_BOOTSTRAP_SERVERS=sluice-kafka-bootstrap:9093
      - KAFKA_SECURITY_PROTOCOL=SASL_SSL
      - KAFKA_SASL_MECHANISM=SCRAM-SHA-512
      - KAFKA_SSL_TRUSTSTORE_TYPE=PEM
      - KAFKA_SSL_TRUSTSTORE_LOCATION=/etc/sluice/kafka/ca.crt
