# What the services have in common is in common.yaml.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: trace-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: trace-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: trace-service}
    spec:
      containers:
        - name: sluice
          image: sluice/trace-service
          env:
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_trace?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-trace, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-trace, key: password}}
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: trace-service, key: sasl.jaas.config}}
---
apiVersion: v1
kind: Service
metadata:
  name: trace-service
spec:
  selector: {app.kubernetes.io/name: trace-service}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: trace-service
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: trace-service}
  minReplicas: 2
  maxReplicas: 4
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: AverageValue, averageValue: 700m}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: trace-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: trace-service}
