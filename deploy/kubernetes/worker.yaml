apiVersion: apps/v1
kind: Deployment
metadata:
  name: roadfront-worker
spec:
  selector:
    matchLabels: { app: roadfront-worker }
  template:
    metadata:
      labels: { app: roadfront-worker }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9464" }
    spec:
      # Service links would arrive as ROADFRONT_ variables.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      securityContext: { runAsNonRoot: true, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: worker
          image: roadfront:1.0.0
          # The number of threads follows the CPU limit.
          args: [worker, --cache-size, "2000"]
          env:
            - { name: ROADFRONT_NATS, value: "nats://roadfront-broker:4222" }
            - { name: ROADFRONT_METRICS_HOST, value: 0.0.0.0 }
            - { name: ROADFRONT_METRICS_PORT, value: "9464" }
            - name: ROADFRONT_NATS_TOKEN
              valueFrom:
                secretKeyRef: { name: roadfront-nats, key: token }
          ports:
            - { name: metrics, containerPort: 9464 }
          securityContext:
            { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          readinessProbe:
            httpGet: { path: /healthz, port: metrics }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: metrics }
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: { cpu: "2", memory: 512Mi }
            limits: { cpu: "2", memory: 3Gi }
          volumeMounts:
            - { name: tiles, mountPath: /cache }
      volumes:
        - name: tiles
          emptyDir: { sizeLimit: 3Gi }
---
# Workers are busy for as long as the run is wide enough for them, so CPU use says when more would help.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: roadfront-worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: roadfront-worker }
  minReplicas: 1
  maxReplicas: 32
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
  behavior:
    scaleDown: { stabilizationWindowSeconds: 120 }
