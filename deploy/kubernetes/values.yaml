# docs/kubernetes.md is the guide. Objects have fixed names, so a namespace holds one release.

image:
  # Images are REGISTRY/sluice/NAME:TAG.
  registry: ""
  # The chart's appVersion if empty. A native image's tag is TAG-native.
  tag: ""
  pullPolicy: ""
  pullSecrets: []

# Variables for every process, such as SLUICE_RECIPIENT_DELIMITERS or any KAFKA_*. Values are strings.
settings: {}

# The URL at which users reach the console, for the links in digests.
publicUrl: ""

postgres:
  host: ""
  port: 5432
  # Any database that the login can connect to. The setup job creates Sluice's five beside it.
  database: postgres
  # disable, require, verify-ca or verify-full. If empty: verify-full with a caSecret, and else disable.
  sslMode: ""
  # A Secret with the key ca.crt.
  caSecret: ""
  # The login: these two, or a Secret with the keys username and password.
  user: ""
  password: ""
  existingSecret: ""
  # Such a Secret for each service that has a login of its own, by the service's name. Create its database yourself.
  secrets: {}
  # A CloudNativePG Cluster, in place of all the above. `spec` is merged into that of base/data/postgres.yaml.
  operator:
    enabled: false
    spec: {}

kafka:
  # HOST:PORT, or several with commas.
  bootstrapServers: ""
  tls:
    enabled: false
    # A Secret with the key ca.crt. The JVM's own CAs if empty.
    caSecret: ""
  sasl:
    # PLAIN, SCRAM-SHA-256 or SCRAM-SHA-512. No SASL if empty.
    mechanism: ""
    # The login: these two, or a Secret with the key sasl.jaas.config.
    user: ""
    password: ""
    existingSecret: ""
    # Such a Secret for each process that has a login of its own, by its name, such as edge-node.
    secrets: {}
  # A Strimzi Kafka with topics and users, in place of all the above.
  operator:
    enabled: false
    replicas: 3
    storage: 20Gi

# The job that creates missing topics and databases, before each install and upgrade.
setup:
  enabled: true

# Existing Secrets. Those left empty are generated once, and kept through upgrades and after an uninstall.
existingSecrets:
  # With the keys admin-key and master-key.
  keys: ""
  # With the key token, for the scanners' plugins.
  edge: ""
  # With the key token, for the edge nodes and trace-service alone.
  quarantine: ""

# Needs Gateway API 1.2 or later.
httpRoute:
  enabled: false
  # The Gateway below if empty.
  parentRefs: []
  hostnames: []

# A Gateway of Sluice's own.
gateway:
  enabled: false
  className: ""
  # HTTPS on port 443 with this Secret, or HTTP on port 80 if empty.
  tlsSecret: ""
  # Envoy Gateway's ClientTrafficPolicy, without which it changes %2F in a path.
  envoy: false

ingress:
  enabled: false
  className: ""
  host: ""
  tlsSecret: ""
  annotations: {}

services:
  replicas: 2
  autoscaling:
    enabled: false
    maxReplicas: 4
    cpu: 700m
  native: false
  heap: 256m
  # With the usual inlining, the optimizing compiler takes half of a service's CPU while it warms up.
  javaOptions: -XX:+UseSerialGC -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError -XX:MaxInlineLevel=4 -XX:FreqInlineSize=50 -XX:InlineSmallCode=500
  resources:
    requests: {cpu: 125m, memory: 544Mi}
    limits: {memory: 704Mi}
  # More variables, as in a container.
  env: []
  # More fields of the pod's spec, such as nodeSelector, tolerations or topologySpreadConstraints.
  pod: {}

edge:
  replicas: 2
  native: false
  heap: 512m
  # With the default metaspace, loading classes sets off a full collection just after the view is read.
  javaOptions: -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError
  resources:
    requests: {cpu: 100m, memory: 768Mi}
    limits: {memory: 896Mi}
  env: []
  pod: {}
  # Each node's volume: two snapshots, the message log's buffer and held mail. Kubernetes cannot change these later.
  storage:
    size: 2Gi
    className: ""
  service:
    type: ClusterIP
    annotations: {}
  # The content filter, on port 10025.
  filter:
    enabled: false
    # Who may connect. They can relay through it, so list only your mail servers.
    networks: []
    # HOST:PORT at which the mail server takes filtered mail back.
    nextHop: ""
    # spamd://HOST:PORT or rspamd://HOST:PORT.
    scannerUrl: ""
    observe: false
    # pass or provider.
    unknownDomains: pass
  # The rest need the filter. The milter is on port 10028.
  milter:
    enabled: false
  clamd:
    # tcp://HOST:PORT.
    url: ""
    timeout: 120s
    passWhenDown: false
  learn:
    # Whose feedback teaches the scanner: "off", admins or everyone.
    from: "off"
    perDay: 200
    rspamdPort: 11334
    # A Secret with the key password.
    rspamdSecret: ""
  quarantine:
    enabled: false
    # How much held mail may wait on a node's volume.
    buffer: 1G

# trace-service's part of the quarantine, which also serves edge nodes outside the cluster. Its defaults hold for empty ones.
quarantine:
  quota: ""
  nodeTimeout: ""
  digestTime: ""
  timeZone: ""
  digestFrom: ""

networkPolicy:
  enabled: false
  gatewayNamespace: envoy-gateway-system
  monitoringNamespace: monitoring
  # Who may reach the edge nodes.
  mailServers:
    - namespaceSelector: {matchLabels: {sluice-edge-client: "true"}}
  # Where your own PostgreSQL and Kafka are, as peers. Any address, on their ports, if empty.
  postgres: []
  kafka: []
  # More egress rules, such as one for SLUICE_IMAP_URL.
  servicesEgress: []
  edgeEgress: []

# PodMonitors, alerts and a Grafana dashboard. Needs the Prometheus Operator.
monitoring:
  enabled: false
  # Those by which your Prometheus selects PodMonitors and rules.
  labels: {}
