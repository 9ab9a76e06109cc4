apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-filter
spec:
  podSelector: {matchLabels: {app.kubernetes.io/component: sluice-edge}}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector: {matchLabels: {sluice-edge-client: "true"}}
      ports: [{port: filter}, {port: milter}]
  egress:
    # The next hop, the scanner and clamd.
    - to:
        - namespaceSelector: {matchLabels: {sluice-edge-client: "true"}}
    - to:
        - podSelector: {matchLabels: {app.kubernetes.io/name: trace-service}}
      ports: [{port: http}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sluice-quarantine
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: trace-service}}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: {matchLabels: {app.kubernetes.io/component: sluice-edge}}
      ports: [{port: http}]
