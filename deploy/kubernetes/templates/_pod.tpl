{{/* What all of Sluice's pods have in common. Each template takes a dict with `root`, and says what else. */}}

{{/* With `name`, `own` (the values of services or edge) and `cas` (which of postgres and kafka it connects to). */}}
{{- define "sluice.pod" -}}
automountServiceAccountToken: false
{{- /* The variables that Kubernetes makes for Services would be read as SLUICE_* and KAFKA_* settings. */}}
enableServiceLinks: false
{{- with .root.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ . }}
  {{- end }}
{{- end }}
{{- $security := dict "runAsNonRoot" true "runAsUser" 185 "runAsGroup" 185 "fsGroup" 185 "seccompProfile" (dict "type" "RuntimeDefault") }}
{{ mergeOverwrite (dict "securityContext" $security) .own.pod | toYaml }}
volumes:
  {{- range $server := .cas }}
  {{- with include (printf "sluice.%sCa" $server) $.root }}
  - name: {{ $server }}-ca
    secret: {secretName: {{ . }}, items: [{key: ca.crt, path: ca.crt}]}
  {{- end }}
  {{- end }}
  - {name: tmp, emptyDir: {}}
containers:
  - name: sluice
    {{- $image := .root.Values.image }}
    {{- $native := and .own.native (ne .name "setup") }}
    image: {{ with $image.registry }}{{ . }}/{{ end }}sluice/{{ .name }}:{{ $image.tag | default .root.Chart.AppVersion }}{{ if $native }}-native{{ end }}
    {{- with $image.pullPolicy }}
    imagePullPolicy: {{ . }}
    {{- end }}
    securityContext:
      allowPrivilegeEscalation: false
      readOnlyRootFilesystem: true
      capabilities: {drop: [ALL]}
    resources: {{ toJson .own.resources }}
    volumeMounts:
      {{- if eq .name "edge-node" }}
      - {name: snapshot, mountPath: /var/lib/sluice-edge}
      {{- end }}
      {{- range $server := .cas }}
      {{- if include (printf "sluice.%sCa" $server) $.root }}
      - {name: {{ $server }}-ca, mountPath: /etc/sluice/{{ $server }}, readOnly: true}
      {{- end }}
      {{- end }}
      - {name: tmp, mountPath: /tmp}
{{- end }}

{{/* The pod template of a service or the edge node, up to its container's first variables. Also with `component`. */}}
{{- define "sluice.server" -}}
metadata:
  labels: {app.kubernetes.io/name: {{ .name }}, app.kubernetes.io/component: {{ .component }}}
  annotations:
    {{- /* A change of either restarts the pods. */}}
    checksum/settings: {{ print (include "sluice.settings" .root) (include "sluice.logins" .root) | sha256sum | trunc 16 | quote }}
spec:
  {{- include "sluice.pod" . | nindent 2 }}
      {{- if .own.native }}
      {{- /* A native binary keeps its whole young generation in memory, and decisions allocate little. */}}
      args: [-Xmx{{ .own.heap }}{{ if eq .name "edge-node" }}, -Xmn32m{{ end }}]
      {{- end }}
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
      {{- /* Time for the gateway to stop sending requests. */}}
      lifecycle: {preStop: {sleep: {seconds: 5}}}
      envFrom:
        - configMapRef: {name: sluice}
      env:
        {{- if not .own.native }}
        - name: JAVA_TOOL_OPTIONS
          value: -Xmx{{ .own.heap }} {{ .own.javaOptions }}
        {{- end }}
        {{- with include "sluice.kafkaLogin" (list .root .name) }}{{ nindent 8 . }}{{ end }}
{{- end }}

{{/* Takes a map of variables, and leaves out the empty ones. */}}
{{- define "sluice.env" -}}
{{- range $name, $value := . }}
{{- if toString $value }}
- {name: {{ $name }}, value: {{ toString $value | quote }}}
{{- end }}
{{- end }}
{{- end }}

{{/* Takes a process's name. */}}
{{- define "sluice.disruptionBudget" -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ . }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: {{ . }}}
{{- end }}
