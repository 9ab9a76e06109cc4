# Makes a new Cluster from the backups, under the old name, so that nothing that refers to it changes.
# Name it after ../backup under an overlay's `components`, and leave it there. docs/recovery.md has the steps.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: Cluster}
    patch: |
      - op: add
        path: /spec/bootstrap
        value:
          recovery:
            source: backups
            # recoveryTarget: {targetTime: "2027-03-04T09:00:00Z"}
      # The archive to read. At each later restore, raise this number and the next by one.
      - op: add
        path: /spec/externalClusters
        value:
          - name: backups
            plugin:
              name: barman-cloud.cloudnative-pg.io
              parameters: {barmanObjectName: sluice-backups, serverName: sluice-db-1}
      # The archive to write, which must be empty.
      - {op: replace, path: /spec/plugins/0/parameters/serverName, value: sluice-db-2}
