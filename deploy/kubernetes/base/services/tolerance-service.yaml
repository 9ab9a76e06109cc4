# What the services have in common is in common.yaml.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tolerance-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: tolerance-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: tolerance-service}
    spec:
      containers:
        - name: sluice
          image: sluice/tolerance-service
          env:
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_tolerance?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-tolerance, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-tolerance, key: password}}
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: tolerance-service, key: sasl.jaas.config}}
            - name: SLUICE_ADMIN_KEY
              valueFrom: {secretKeyRef: {name: sluice-keys, key: admin-key}}
            - name: SLUICE_MASTER_KEY
              valueFrom: {secretKeyRef: {name: sluice-keys, key: master-key}}
            - name: SLUICE_OTHER_MASTER_KEY
              valueFrom: {secretKeyRef: {name: sluice-keys, key: other-master-key, optional: true}}
---
apiVersion: v1
kind: Service
metadata:
  name: tolerance-service
spec:
  selector: {app.kubernetes.io/name: tolerance-service}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: tolerance-service
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: tolerance-service}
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
  name: tolerance-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: tolerance-service}
