# What the services have in common is in common.yaml.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: spamassassin-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: spamassassin-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: spamassassin-service}
    spec:
      containers:
        - name: sluice
          image: sluice/spamassassin-service
          env:
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_spamassassin?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-spamassassin, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-spamassassin, key: password}}
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: spamassassin-service, key: sasl.jaas.config}}
---
apiVersion: v1
kind: Service
metadata:
  name: spamassassin-service
spec:
  selector: {app.kubernetes.io/name: spamassassin-service}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: spamassassin-service
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: spamassassin-service}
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
  name: spamassassin-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: spamassassin-service}
