# The chart's values from which ../render makes this base.
postgres:
  operator: {enabled: true}
kafka:
  operator: {enabled: true}
httpRoute: {enabled: true}
gateway: {enabled: true, className: eg, tlsSecret: sluice-tls, envoy: true}
services:
  autoscaling: {enabled: true}
networkPolicy: {enabled: true}
