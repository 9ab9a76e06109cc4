apiVersion: v1
kind: Pod
metadata:
  name: sluice-test
  # The network policies let this label through.
  labels: {app.kubernetes.io/component: sluice-api}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  restartPolicy: Never
  {{- include "sluice.pod" (dict "root" . "name" "setup" "own" .Values.services "cas" list) | nindent 2 }}
      args: [test]
      envFrom:
        - configMapRef: {name: sluice}
      env:
        {{- include "sluice.fromSecret" (list "SLUICE_ADMIN_KEY" (.Values.existingSecrets.keys | default "sluice-keys") "admin-key") | nindent 8 }}
