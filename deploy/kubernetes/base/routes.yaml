# The one table of routes. The launcher's gateway reads this file too.
# There is no catch-all: a prefix of / would expose /q/* and /internal/*.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: sluice
spec:
  parentRefs:
    - name: sluice
  rules:
    - matches:
        - path: {type: PathPrefix, value: /accounts}
        - path: {type: Exact, value: /accounts.xml}
        - path: {type: PathPrefix, value: /domains}
        - path: {type: Exact, value: /domains.xml}
        - path: {type: PathPrefix, value: /user_groups}
        - path: {type: PathPrefix, value: /users}
        - path: {type: PathPrefix, value: /provider}
      backendRefs:
        - {name: tolerance-service, port: 8080}
      timeouts: {request: 120s}
    - matches:
        - path: {type: PathPrefix, value: /api/v1/keys}
        - path: {type: PathPrefix, value: /api/v1/sessions}
        - path: {type: PathPrefix, value: /api/v1/directory}
        - path: {type: PathPrefix, value: /api/v1/thresholds}
        - path: {type: PathPrefix, value: /api/v1/vendor-lists/tolerance}
        - path: {type: PathPrefix, value: /api/docs/tolerance}
      backendRefs:
        - {name: tolerance-service, port: 8080}
      timeouts: {request: 120s}
    - matches:
        - path: {type: PathPrefix, value: /v0}
        - path: {type: PathPrefix, value: /v1}
        - path: {type: PathPrefix, value: /v2}
        - path: {type: PathPrefix, value: /api/v1/lists}
        - path: {type: PathPrefix, value: /api/v1/discard}
        - path: {type: PathPrefix, value: /api/v1/handling}
        - path: {type: PathPrefix, value: /api/v1/quarantine-rules}
        - path: {type: PathPrefix, value: /api/v1/attachment-rules}
        - path: {type: PathPrefix, value: /api/docs/domain-spam}
      backendRefs:
        - {name: domain-spam-service, port: 8080}
      timeouts: {request: 120s}
    - matches:
        - path: {type: PathPrefix, value: /3.0}
        - path: {type: PathPrefix, value: /api/v1/preferences}
        - path: {type: PathPrefix, value: /api/v1/vendor-lists/spamassassin}
        - path: {type: PathPrefix, value: /api/docs/spamassassin}
      backendRefs:
        - {name: spamassassin-service, port: 8080}
      timeouts: {request: 120s}
    - matches:
        - path: {type: PathPrefix, value: /api/v1/messages}
        - path: {type: PathPrefix, value: /api/v1/statistics}
        - path: {type: PathPrefix, value: /api/v1/quarantine}
        - path: {type: PathPrefix, value: /api/docs/trace}
      backendRefs:
        - {name: trace-service, port: 8080}
      timeouts: {request: 120s}
    - matches:
        - path: {type: PathPrefix, value: /api/v1/policies}
        - path: {type: PathPrefix, value: /api/v1/effective}
        - path: {type: PathPrefix, value: /api/v1/preview}
        - path: {type: PathPrefix, value: /api/v1/explain}
        - path: {type: PathPrefix, value: /api/v1/changes}
        - path: {type: PathPrefix, value: /api/v1/nodes}
        - path: {type: PathPrefix, value: /api/v1/health}
        # Its own document, the edge node's, and the list of all. The longer prefixes above win.
        - path: {type: PathPrefix, value: /api/docs}
        - path: {type: Exact, value: /}
        - path: {type: PathPrefix, value: /console}
      backendRefs:
        - {name: projection-service, port: 8080}
      timeouts: {request: 120s}
