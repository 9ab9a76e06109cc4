# Turns a service's Deployment into a Job. run-job fills in the two names in capitals.
- {op: replace, path: /apiVersion, value: batch/v1}
- {op: replace, path: /kind, value: Job}
- {op: replace, path: /metadata, value: {name: JOB_NAME}}
- {op: add, path: /status, value: {}}
- {op: move, from: /spec/template, path: /template}
- {op: replace, path: /spec, value: {backoffLimit: 0, ttlSecondsAfterFinished: 604800}}
- {op: move, from: /template, path: /spec/template}
# The network policies let this label through. Without the service's name, the pod gets no requests.
- {op: replace, path: /spec/template/metadata, value: {labels: {app.kubernetes.io/component: sluice-api}}}
- {op: add, path: /spec/template/spec/restartPolicy, value: Never}
- {op: add, path: /spec/template/spec/containers/0/args, value: [COMMAND]}
# A command opens no port.
- {op: remove, path: /spec/template/spec/containers/0/ports}
- {op: remove, path: /spec/template/spec/containers/0/startupProbe}
- {op: remove, path: /spec/template/spec/containers/0/livenessProbe}
- {op: remove, path: /spec/template/spec/containers/0/readinessProbe}
- {op: remove, path: /spec/template/spec/containers/0/lifecycle}
