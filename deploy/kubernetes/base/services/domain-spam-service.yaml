# What the services have in common is in common.yaml.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: domain-spam-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: domain-spam-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: domain-spam-service}
    spec:
      containers:
        - name: sluice
          image: sluice/domain-spam-service
          env:
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_domain_spam?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-domain-spam, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-domain-spam, key: password}}
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: domain-spam-service, key: sasl.jaas.config}}
---
apiVersion: v1
kind: Service
metadata:
  name: domain-spam-service
spec:
  selector: {app.kubernetes.io/name: domain-spam-service}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: domain-spam-service
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: domain-spam-service}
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
  name: domain-spam-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: domain-spam-service}
