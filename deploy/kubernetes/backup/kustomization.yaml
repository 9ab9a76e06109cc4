# Backups to an S3 bucket. Needs CloudNativePG's Barman Cloud plugin. Name it under an overlay's `components`.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - backup.yaml
patches:
  - target: {kind: Cluster}
    patch: |
      - op: add
        path: /spec/plugins
        value:
          - name: barman-cloud.cloudnative-pg.io
            isWALArchiver: true
            parameters: {barmanObjectName: sluice-backups, serverName: sluice-db-1}
