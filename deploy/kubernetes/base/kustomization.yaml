apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - rendered.yaml
  - routes.yaml
  - data/postgres.yaml
  - data/kafka.yaml
  - data/topics.yaml
  - data/users.yaml
configMapGenerator:
  - name: sluice
    envs: [rendered.env]
