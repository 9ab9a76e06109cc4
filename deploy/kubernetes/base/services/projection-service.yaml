# What the services have in common is in common.yaml.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: projection-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: projection-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: projection-service}
    spec:
      containers:
        - name: sluice
          image: sluice/projection-service
          env:
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_projection?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-projection, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-projection, key: password}}
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: projection-service, key: sasl.jaas.config}}
---
apiVersion: v1
kind: Service
metadata:
  name: projection-service
spec:
  selector: {app.kubernetes.io/name: projection-service}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: projection-service
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: projection-service}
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
  name: projection-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: projection-service}
