apiVersion: apps/v1
kind: Deployment
metadata: {name: worker}
spec:
  selector:
    matchLabels: {app: worker}
  template:
    metadata:
      labels: {app: worker}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 20
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001}
      containers:
        - name: worker
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          image: riverstow:0.1.0
          command: [riverstow, worker]
          env:
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: riverstow, key: REDIS_PASSWORD}
            - {name: RIVERSTOW_BROKER, value: "redis://:$(REDIS_PASSWORD)@redis:6379/0"}
            - {name: RIVERSTOW_CONCURRENCY, value: "1"}
            - {name: RIVERSTOW_EVENTS, value: "false"}
            - {name: RIVERSTOW_HEALTH_FILE, value: /tmp/alive}
          startupProbe: &alive
            exec:
              command: [sh, -c, "find /tmp/alive -mmin -1 | grep -q ."]
            timeoutSeconds: 5
            failureThreshold: 18
          livenessProbe: *alive
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 2Gi}
---
# Redis holds only a short window of the work, so its lists would be the wrong thing to scale on.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: worker}
spec:
  scaleTargetRef: {name: worker}
  minReplicaCount: 1
  maxReplicaCount: 32
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus.riverstow:9090
        query: sum(riverstow_backlog_tasks)
        threshold: "50" # Tasks for each worker.
        ignoreNullValues: "false" # While the coordinator is away, keep the workers.
