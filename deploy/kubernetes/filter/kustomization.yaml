# The edge nodes' content filter, milter and quarantine. Name it under an overlay's `components`.
# It needs the Secret sluice-quarantine and the ConfigMap sluice-filter, as docs/kubernetes.md shows.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - network.yaml
patches:
  - target: {kind: StatefulSet, name: edge-node}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/envFrom/-, value: {configMapRef: {name: sluice-filter}}}
  - patch: |
      apiVersion: apps/v1
      kind: StatefulSet
      metadata:
        name: edge-node
      spec:
        template:
          spec:
            containers:
              - name: sluice
                env:
                  - {name: SLUICE_EDGE_FILTER_HOST, value: 0.0.0.0}
                  - {name: SLUICE_EDGE_FILTER_PORT, value: "10025"}
                  - {name: SLUICE_EDGE_MILTER_PORT, value: "10028"}
                  - {name: SLUICE_EDGE_QUARANTINE_URL, value: "http://trace-service:8080"}
                  - name: SLUICE_QUARANTINE_TOKEN
                    valueFrom: {secretKeyRef: {name: sluice-quarantine, key: token}}
                ports:
                  - {name: filter, containerPort: 10025}
                  - {name: milter, containerPort: 10028}
  - target: {kind: Service, name: edge-node}
    patch: |
      - {op: add, path: /spec/ports/-, value: {name: filter, port: 10025, targetPort: filter}}
      - {op: add, path: /spec/ports/-, value: {name: milter, port: 10028, targetPort: milter}}
