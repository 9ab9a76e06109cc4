{{- $own := .Values.edge }}
{{- $ports := list (list "policy" 10040) (list "http" 8080) }}
{{- if $own.filter.enabled }}{{ $ports = append $ports (list "filter" 10025) }}{{ end }}
{{- if $own.milter.enabled }}{{ $ports = append $ports (list "milter" 10028) }}{{ end -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: edge-node
spec:
  replicas: {{ $own.replicas }}
  serviceName: edge-node
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: edge-node}
  template:
    {{- include "sluice.server" (dict "root" . "name" "edge-node" "component" "sluice-edge" "own" $own "cas" (list "kafka")) | nindent 4 }}
            - {name: SLUICE_EDGE_DATA, value: /var/lib/sluice-edge}
            - {name: SLUICE_EDGE_POLICY_HOST, value: 0.0.0.0}
            - {name: SLUICE_EDGE_POLICY_PORT, value: "10040"}
            - name: SLUICE_EDGE_NODE_ID
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            {{- include "sluice.fromSecret" (list "SLUICE_EDGE_TOKEN" (.Values.existingSecrets.edge | default "sluice-edge") "token") | nindent 12 }}
            {{- if $own.filter.enabled }}
            {{- include "sluice.env" (dict
                  "SLUICE_EDGE_FILTER_HOST" "0.0.0.0"
                  "SLUICE_EDGE_FILTER_PORT" 10025
                  "SLUICE_EDGE_FILTER_NETWORKS" (join "," $own.filter.networks)
                  "SLUICE_EDGE_FILTER_NEXT_HOP" $own.filter.nextHop
                  "SLUICE_EDGE_FILTER_OBSERVE" $own.filter.observe
                  "SLUICE_EDGE_FILTER_UNKNOWN_DOMAINS" $own.filter.unknownDomains
                  "SLUICE_EDGE_SCANNER_URL" $own.filter.scannerUrl
                  "SLUICE_EDGE_MILTER_PORT" (ternary 10028 "" $own.milter.enabled)
                  "SLUICE_EDGE_CLAMD_URL" $own.clamd.url
                  "SLUICE_EDGE_CLAMD_TIMEOUT" $own.clamd.timeout
                  "SLUICE_EDGE_CLAMD_PASS_WHEN_DOWN" $own.clamd.passWhenDown
                  "SLUICE_EDGE_LEARN" $own.learn.from
                  "SLUICE_EDGE_LEARN_PER_DAY" (int $own.learn.perDay)
                  "SLUICE_EDGE_LEARN_RSPAMD_PORT" (int $own.learn.rspamdPort)) | indent 12 }}
            {{- with $own.learn.rspamdSecret }}
            {{- include "sluice.fromSecret" (list "SLUICE_EDGE_LEARN_RSPAMD_PASSWORD" . "password") | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- if $own.quarantine.enabled }}
            {{- /* A node in the cluster needs no gateway to reach the quarantine's routes. */}}
            - {name: SLUICE_EDGE_QUARANTINE_URL, value: "http://trace-service:8080"}
            - {name: SLUICE_EDGE_QUARANTINE_BUFFER, value: {{ quote $own.quarantine.buffer }}}
            {{- include "sluice.fromSecret" (list "SLUICE_QUARANTINE_TOKEN" (.Values.existingSecrets.quarantine | default "sluice-quarantine") "token") | nindent 12 }}
            {{- end }}
            {{- with $own.env }}{{ toYaml . | nindent 12 }}{{ end }}
          ports:
            {{- range $ports }}
            - {name: {{ first . }}, containerPort: {{ last . }}}
            {{- end }}
  {{- /* Never an emptyDir: held mail waits here until trace-service has it. */}}
  volumeClaimTemplates:
    - metadata:
        name: snapshot
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $own.storage.className }}
        storageClassName: {{ . }}
        {{- end }}
        resources:
          requests: {storage: {{ $own.storage.size }}}
---
apiVersion: v1
kind: Service
metadata:
  name: edge-node
  {{- with $own.service.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
spec:
  {{- if ne $own.service.type "ClusterIP" }}
  type: {{ $own.service.type }}
  # The filter admits mail servers by their own addresses.
  externalTrafficPolicy: Local
  {{- end }}
  selector: {app.kubernetes.io/name: edge-node}
  ports:
    {{- range reverse $ports }}
    - {name: {{ first . }}, port: {{ last . }}, targetPort: {{ first . }}}
    {{- end }}
---
{{ include "sluice.disruptionBudget" "edge-node" }}
