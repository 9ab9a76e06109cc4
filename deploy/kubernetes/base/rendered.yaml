# Written by ../render from the Helm chart. Do not edit.
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: tolerance-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: tolerance-service}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: domain-spam-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: domain-spam-service}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: spamassassin-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: spamassassin-service}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: projection-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: projection-service}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: trace-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: trace-service}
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
apiVersion: v1
kind: Service
metadata:
  name: domain-spam-service
spec:
  selector: {app.kubernetes.io/name: domain-spam-service}
  ports:
    - {name: http, port: 8080, targetPort: http}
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
apiVersion: v1
kind: Service
metadata:
  name: projection-service
spec:
  selector: {app.kubernetes.io/name: projection-service}
  ports:
    - {name: http, port: 8080, targetPort: http}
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
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tolerance-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: tolerance-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: tolerance-service, app.kubernetes.io/component: sluice-api}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        fsGroup: 185
        runAsGroup: 185
        runAsNonRoot: true
        runAsUser: 185
        seccompProfile:
          type: RuntimeDefault
      volumes:
        - name: postgres-ca
          secret: {secretName: sluice-db-ca, items: [{key: ca.crt, path: ca.crt}]}
        - name: kafka-ca
          secret: {secretName: sluice-cluster-ca-cert, items: [{key: ca.crt, path: ca.crt}]}
        - {name: tmp, emptyDir: {}}
      containers:
        - name: sluice
          image: sluice/tolerance-service:0.3.0
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources: {"limits":{"memory":"704Mi"},"requests":{"cpu":"125m","memory":"544Mi"}}
          volumeMounts:
            - {name: postgres-ca, mountPath: /etc/sluice/postgres, readOnly: true}
            - {name: kafka-ca, mountPath: /etc/sluice/kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle: {preStop: {sleep: {seconds: 5}}}
          envFrom:
            - configMapRef: {name: sluice}
          env:
            - name: JAVA_TOOL_OPTIONS
              value: -Xmx256m -XX:+UseSerialGC -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError -XX:MaxInlineLevel=4 -XX:FreqInlineSize=50 -XX:InlineSmallCode=500
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: tolerance-service, key: sasl.jaas.config}}
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_tolerance?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-tolerance, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-tolerance, key: password}}
            - name: SLUICE_ADMIN_KEY
              valueFrom: {secretKeyRef: {name: sluice-keys, key: admin-key}}
            - name: SLUICE_MASTER_KEY
              valueFrom: {secretKeyRef: {name: sluice-keys, key: master-key}}
            - name: SLUICE_OTHER_MASTER_KEY
              valueFrom: {secretKeyRef: {name: sluice-keys, key: other-master-key, optional: true}}
          ports:
            - {name: http, containerPort: 8080}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: domain-spam-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: domain-spam-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: domain-spam-service, app.kubernetes.io/component: sluice-api}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        fsGroup: 185
        runAsGroup: 185
        runAsNonRoot: true
        runAsUser: 185
        seccompProfile:
          type: RuntimeDefault
      volumes:
        - name: postgres-ca
          secret: {secretName: sluice-db-ca, items: [{key: ca.crt, path: ca.crt}]}
        - name: kafka-ca
          secret: {secretName: sluice-cluster-ca-cert, items: [{key: ca.crt, path: ca.crt}]}
        - {name: tmp, emptyDir: {}}
      containers:
        - name: sluice
          image: sluice/domain-spam-service:0.3.0
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources: {"limits":{"memory":"704Mi"},"requests":{"cpu":"125m","memory":"544Mi"}}
          volumeMounts:
            - {name: postgres-ca, mountPath: /etc/sluice/postgres, readOnly: true}
            - {name: kafka-ca, mountPath: /etc/sluice/kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle: {preStop: {sleep: {seconds: 5}}}
          envFrom:
            - configMapRef: {name: sluice}
          env:
            - name: JAVA_TOOL_OPTIONS
              value: -Xmx256m -XX:+UseSerialGC -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError -XX:MaxInlineLevel=4 -XX:FreqInlineSize=50 -XX:InlineSmallCode=500
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: domain-spam-service, key: sasl.jaas.config}}
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_domain_spam?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-domain-spam, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-domain-spam, key: password}}
          ports:
            - {name: http, containerPort: 8080}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: spamassassin-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: spamassassin-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: spamassassin-service, app.kubernetes.io/component: sluice-api}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        fsGroup: 185
        runAsGroup: 185
        runAsNonRoot: true
        runAsUser: 185
        seccompProfile:
          type: RuntimeDefault
      volumes:
        - name: postgres-ca
          secret: {secretName: sluice-db-ca, items: [{key: ca.crt, path: ca.crt}]}
        - name: kafka-ca
          secret: {secretName: sluice-cluster-ca-cert, items: [{key: ca.crt, path: ca.crt}]}
        - {name: tmp, emptyDir: {}}
      containers:
        - name: sluice
          image: sluice/spamassassin-service:0.3.0
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources: {"limits":{"memory":"704Mi"},"requests":{"cpu":"125m","memory":"544Mi"}}
          volumeMounts:
            - {name: postgres-ca, mountPath: /etc/sluice/postgres, readOnly: true}
            - {name: kafka-ca, mountPath: /etc/sluice/kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle: {preStop: {sleep: {seconds: 5}}}
          envFrom:
            - configMapRef: {name: sluice}
          env:
            - name: JAVA_TOOL_OPTIONS
              value: -Xmx256m -XX:+UseSerialGC -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError -XX:MaxInlineLevel=4 -XX:FreqInlineSize=50 -XX:InlineSmallCode=500
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: spamassassin-service, key: sasl.jaas.config}}
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_spamassassin?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-spamassassin, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-spamassassin, key: password}}
          ports:
            - {name: http, containerPort: 8080}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: projection-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: projection-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: projection-service, app.kubernetes.io/component: sluice-api}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        fsGroup: 185
        runAsGroup: 185
        runAsNonRoot: true
        runAsUser: 185
        seccompProfile:
          type: RuntimeDefault
      volumes:
        - name: postgres-ca
          secret: {secretName: sluice-db-ca, items: [{key: ca.crt, path: ca.crt}]}
        - name: kafka-ca
          secret: {secretName: sluice-cluster-ca-cert, items: [{key: ca.crt, path: ca.crt}]}
        - {name: tmp, emptyDir: {}}
      containers:
        - name: sluice
          image: sluice/projection-service:0.3.0
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources: {"limits":{"memory":"704Mi"},"requests":{"cpu":"125m","memory":"544Mi"}}
          volumeMounts:
            - {name: postgres-ca, mountPath: /etc/sluice/postgres, readOnly: true}
            - {name: kafka-ca, mountPath: /etc/sluice/kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle: {preStop: {sleep: {seconds: 5}}}
          envFrom:
            - configMapRef: {name: sluice}
          env:
            - name: JAVA_TOOL_OPTIONS
              value: -Xmx256m -XX:+UseSerialGC -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError -XX:MaxInlineLevel=4 -XX:FreqInlineSize=50 -XX:InlineSmallCode=500
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: projection-service, key: sasl.jaas.config}}
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_projection?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-projection, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-projection, key: password}}
          ports:
            - {name: http, containerPort: 8080}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: trace-service
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: trace-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: trace-service, app.kubernetes.io/component: sluice-api}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        fsGroup: 185
        runAsGroup: 185
        runAsNonRoot: true
        runAsUser: 185
        seccompProfile:
          type: RuntimeDefault
      volumes:
        - name: postgres-ca
          secret: {secretName: sluice-db-ca, items: [{key: ca.crt, path: ca.crt}]}
        - name: kafka-ca
          secret: {secretName: sluice-cluster-ca-cert, items: [{key: ca.crt, path: ca.crt}]}
        - {name: tmp, emptyDir: {}}
      containers:
        - name: sluice
          image: sluice/trace-service:0.3.0
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources: {"limits":{"memory":"704Mi"},"requests":{"cpu":"125m","memory":"544Mi"}}
          volumeMounts:
            - {name: postgres-ca, mountPath: /etc/sluice/postgres, readOnly: true}
            - {name: kafka-ca, mountPath: /etc/sluice/kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle: {preStop: {sleep: {seconds: 5}}}
          envFrom:
            - configMapRef: {name: sluice}
          env:
            - name: JAVA_TOOL_OPTIONS
              value: -Xmx256m -XX:+UseSerialGC -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError -XX:MaxInlineLevel=4 -XX:FreqInlineSize=50 -XX:InlineSmallCode=500
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: trace-service, key: sasl.jaas.config}}
            - name: SLUICE_DB_URL
              value: postgresql://sluice-db-rw:5432/sluice_trace?sslmode=verify-full&sslrootcert=/etc/sluice/postgres/ca.crt
            - name: SLUICE_DB_USER
              valueFrom: {secretKeyRef: {name: sluice-db-trace, key: username}}
            - name: SLUICE_DB_PASSWORD
              valueFrom: {secretKeyRef: {name: sluice-db-trace, key: password}}
            - name: SLUICE_QUARANTINE_TOKEN
              valueFrom: {secretKeyRef: {name: sluice-quarantine, key: token, optional: true}}            
          ports:
            - {name: http, containerPort: 8080}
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
  name: edge-node
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: edge-node}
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
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        fsGroup: 185
        runAsGroup: 185
        runAsNonRoot: true
        runAsUser: 185
        seccompProfile:
          type: RuntimeDefault
      volumes:
        - name: kafka-ca
          secret: {secretName: sluice-cluster-ca-cert, items: [{key: ca.crt, path: ca.crt}]}
        - {name: tmp, emptyDir: {}}
      containers:
        - name: sluice
          image: sluice/edge-node:0.3.0
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          resources: {"limits":{"memory":"896Mi"},"requests":{"cpu":"100m","memory":"768Mi"}}
          volumeMounts:
            - {name: snapshot, mountPath: /var/lib/sluice-edge}
            - {name: kafka-ca, mountPath: /etc/sluice/kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle: {preStop: {sleep: {seconds: 5}}}
          envFrom:
            - configMapRef: {name: sluice}
          env:
            - name: JAVA_TOOL_OPTIONS
              value: -Xmx512m -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: edge-node, key: sasl.jaas.config}}
            - {name: SLUICE_EDGE_DATA, value: /var/lib/sluice-edge}
            - {name: SLUICE_EDGE_POLICY_HOST, value: 0.0.0.0}
            - {name: SLUICE_EDGE_POLICY_PORT, value: "10040"}
            - name: SLUICE_EDGE_NODE_ID
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            - name: SLUICE_EDGE_TOKEN
              valueFrom: {secretKeyRef: {name: sluice-edge, key: token}}
          ports:
            - {name: policy, containerPort: 10040}
            - {name: http, containerPort: 8080}
  volumeClaimTemplates:
    - metadata:
        name: snapshot
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 2Gi}
---
apiVersion: gateway.envoyproxy.io/v1alpha1
kind: ClientTrafficPolicy
metadata:
  name: sluice
spec:
  targetRefs:
    - {group: gateway.networking.k8s.io, kind: Gateway, name: sluice}
  path:
    # A list entry in a path can hold %2F.
    escapedSlashesAction: KeepUnchanged
  timeout:
    http:
      # A route's time-out starts only once the whole request has arrived. This is enough for 32 MiB at 1 Mbit/s.
      requestReceivedTimeout: 300s
      idleTimeout: 60s
---
apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata:
  name: sluice
spec:
  gatewayClassName: eg
  listeners:
    - name: https
      protocol: HTTPS
      port: 443
      tls:
        mode: Terminate
        certificateRefs:
          - name: sluice-tls
---
# Strimzi makes Kafka's own policy, from the listener's networkPolicyPeers.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-api
spec:
  podSelector: {matchLabels: {app.kubernetes.io/component: sluice-api}}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: envoy-gateway-system}}
        - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}
        - podSelector: {matchLabels: {app.kubernetes.io/component: sluice-api}}
      ports: [{port: http}]
  egress:
    - to:
        - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: kube-system}}
      ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - to:
        - podSelector: {matchLabels: {strimzi.io/cluster: sluice}}
      ports: [{port: 9093}]
    - to:
        - podSelector: {matchLabels: {cnpg.io/cluster: sluice-db}}
      ports: [{port: 5432}]
    - to:
        - podSelector: {matchLabels: {app.kubernetes.io/component: sluice-api}}
      ports: [{port: http}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-edge
spec:
  podSelector: {matchLabels: {app.kubernetes.io/component: sluice-edge}}
  policyTypes: [Ingress, Egress]
  ingress:
    - from: [{"namespaceSelector":{"matchLabels":{"sluice-edge-client":"true"}}}]
      ports: [{port: http}, {port: policy}]
    - from:
        - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}
      ports: [{port: http}]
  egress:
    - to:
        - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: kube-system}}
      ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - to:
        - podSelector: {matchLabels: {strimzi.io/cluster: sluice}}
      ports: [{port: 9093}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-db
spec:
  podSelector: {matchLabels: {cnpg.io/cluster: sluice-db}}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: {matchLabels: {app.kubernetes.io/component: sluice-api}}
      ports: [{port: 5432}]
    - from:
        - podSelector: {matchLabels: {cnpg.io/cluster: sluice-db}}
        - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: cnpg-system}}
      ports: [{port: 5432}, {port: 8000}]
    - from:
        - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}
      ports: [{port: 9187}]
