apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: edge-node
spec:
  replicas: 2
  serviceName: edge-node
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: edge-node}
  template:
    metadata:
      labels: {app.kubernetes.io/name: edge-node, app.kubernetes.io/component: sluice-edge}
    spec:
      containers:
        - name: sluice
          image: sluice/edge-node
          env:
            # With the default metaspace, loading classes sets off a full collection just after the view is read.
            - {name: JAVA_TOOL_OPTIONS, value: -Xmx512m -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError}
            - {name: SLUICE_EDGE_DATA, value: /var/lib/sluice-edge}
            - {name: SLUICE_EDGE_POLICY_HOST, value: 0.0.0.0}
            - {name: SLUICE_EDGE_POLICY_PORT, value: "10040"}
            - name: SLUICE_EDGE_NODE_ID
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            - name: SLUICE_EDGE_TOKEN
              valueFrom: {secretKeyRef: {name: sluice-edge, key: token}}
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: edge-node, key: sasl.jaas.config}}
          ports:
            - {name: policy, containerPort: 10040}
          resources:
            requests: {cpu: 100m, memory: 768Mi}
            limits: {memory: 896Mi}
          volumeMounts:
            - {name: snapshot, mountPath: /var/lib/sluice-edge}
  volumeClaimTemplates:
    - metadata:
        name: snapshot
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 2Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: edge-node
spec:
  selector: {app.kubernetes.io/name: edge-node}
  ports:
    - {name: http, port: 8080, targetPort: http}
    - {name: policy, port: 10040, targetPort: policy}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: edge-node
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: edge-node}
