apiVersion: v2
name: sluice
description: Spam policy for mail hosts
version: 0.3.0
appVersion: 0.3.0
# For the sleep before a pod stops.
kubeVersion: ">=1.30.0-0"
