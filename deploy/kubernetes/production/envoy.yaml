apiVersion: gateway.envoyproxy.io/v1alpha1
kind: EnvoyProxy
metadata:
  name: sluice
spec:
  provider:
    type: Kubernetes
    kubernetes:
      envoyPDB: {minAvailable: 2}
      envoyDeployment:
        replicas: 3
        pod:
          topologySpreadConstraints:
            - maxSkew: 1
              topologyKey: kubernetes.io/hostname
              whenUnsatisfiable: ScheduleAnyway
              labelSelector: {matchLabels: {gateway.envoyproxy.io/owning-gateway-name: sluice}}
