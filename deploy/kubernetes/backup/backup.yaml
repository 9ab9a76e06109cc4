apiVersion: barmancloud.cnpg.io/v1
kind: ObjectStore
metadata:
  name: sluice-backups
spec:
  retentionPolicy: 30d
  configuration:
    destinationPath: s3://BUCKET/sluice
    s3Credentials:
      accessKeyId: {name: sluice-backups, key: access-key-id}
      secretAccessKey: {name: sluice-backups, key: secret-access-key}
    data: {compression: gzip}
    wal: {compression: gzip}
---
apiVersion: postgresql.cnpg.io/v1
kind: ScheduledBackup
metadata:
  name: sluice-db
spec:
  cluster: {name: sluice-db}
  # Daily at 03:00. The first field is the second.
  schedule: 0 0 3 * * *
  immediate: true
  method: plugin
  pluginConfiguration: {name: barman-cloud.cloudnative-pg.io}
