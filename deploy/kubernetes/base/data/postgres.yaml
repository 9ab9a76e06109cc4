apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: sluice-db
spec:
  # The version that the tests run. The operator's default moves with its releases.
  imageName: ghcr.io/cloudnative-pg/postgresql:17.11-standard-trixie
  instances: 1
  # A smart shutdown refuses new connections while it waits for the old ones to close, and the services' never do.
  smartShutdownTimeout: 0
  storage: {size: 20Gi}
  resources:
    requests: {cpu: 250m, memory: 1Gi}
  postgresql:
    parameters:
      # Five services, four replicas each, 14 connections a replica, and room for a rollout.
      max_connections: "375"
    pg_hba:
      - hostnossl all all all reject
  managed:
    roles:
      - {name: sluice_tolerance, login: true, passwordSecret: {name: sluice-db-tolerance}}
      - {name: sluice_domain_spam, login: true, passwordSecret: {name: sluice-db-domain-spam}}
      - {name: sluice_spamassassin, login: true, passwordSecret: {name: sluice-db-spamassassin}}
      - {name: sluice_projection, login: true, passwordSecret: {name: sluice-db-projection}}
      - {name: sluice_trace, login: true, passwordSecret: {name: sluice-db-trace}}
---
apiVersion: postgresql.cnpg.io/v1
kind: Database
metadata:
  name: sluice-tolerance
spec:
  cluster: {name: sluice-db}
  name: sluice_tolerance
  owner: sluice_tolerance
---
apiVersion: postgresql.cnpg.io/v1
kind: Database
metadata:
  name: sluice-domain-spam
spec:
  cluster: {name: sluice-db}
  name: sluice_domain_spam
  owner: sluice_domain_spam
---
apiVersion: postgresql.cnpg.io/v1
kind: Database
metadata:
  name: sluice-spamassassin
spec:
  cluster: {name: sluice-db}
  name: sluice_spamassassin
  owner: sluice_spamassassin
---
apiVersion: postgresql.cnpg.io/v1
kind: Database
metadata:
  name: sluice-projection
spec:
  cluster: {name: sluice-db}
  name: sluice_projection
  owner: sluice_projection
---
apiVersion: postgresql.cnpg.io/v1
kind: Database
metadata:
  name: sluice-trace
spec:
  cluster: {name: sluice-db}
  name: sluice_trace
  owner: sluice_trace
