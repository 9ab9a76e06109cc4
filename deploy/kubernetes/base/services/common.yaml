# A patch for each of the services.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: each
spec:
  template:
    metadata:
      labels: {app.kubernetes.io/component: sluice-api}
    spec:
      containers:
        - name: sluice
          env:
            - name: JAVA_TOOL_OPTIONS
              value: >-
                -Xmx256m -XX:+UseSerialGC -XX:MetaspaceSize=128m -XX:+ExitOnOutOfMemoryError
                -XX:MaxInlineLevel=4 -XX:FreqInlineSize=50 -XX:InlineSmallCode=500
          resources:
            requests: {cpu: 125m, memory: 544Mi}
            limits: {memory: 704Mi}
          volumeMounts:
            - {name: postgres-ca, mountPath: /etc/sluice/postgres, readOnly: true}
      volumes:
        - name: postgres-ca
          secret:
            secretName: sluice-db-ca
            items: [{key: ca.crt, path: ca.crt}]
