# A patch for every pod of Sluice's own: the services and the edge nodes.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: each
spec:
  template:
    spec:
      automountServiceAccountToken: false
      # The variables that Kubernetes makes for Services would be read as SLUICE_* and KAFKA_* settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 185
        runAsGroup: 185
        fsGroup: 185
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: sluice
          envFrom:
            - configMapRef: {name: sluice}
          ports:
            - {name: http, containerPort: 8080}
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
          lifecycle:
            # Time for the gateway to stop sending requests.
            preStop: {sleep: {seconds: 5}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: kafka-ca, mountPath: /etc/sluice/kafka, readOnly: true}
      volumes:
        - name: tmp
          emptyDir: {}
        - name: kafka-ca
          secret:
            secretName: sluice-cluster-ca-cert
            items: [{key: ca.crt, path: ca.crt}]
