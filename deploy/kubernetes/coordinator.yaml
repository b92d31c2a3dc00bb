apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: roadfront-runs
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 10Gi }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: roadfront-coordinator
spec:
  backoffLimit: 10
  podReplacementPolicy: Failed
  podFailurePolicy:
    rules:
      # Bad input and an infeasible problem would only fail again.
      - action: FailJob
        onExitCodes: { containerName: coordinator, operator: In, values: [2, 3] }
  template:
    metadata:
      labels: { app: roadfront-coordinator }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9464" }
    spec:
      # Service links would arrive as ROADFRONT_ variables.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      securityContext: { runAsNonRoot: true, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      restartPolicy: Never
      containers:
        - name: coordinator
          image: roadfront:1.0.0
          # With --resume, a new pod goes on from the last checkpoint. Put your own problem and terrain on the volume.
          args:
            [
              solve,
              /app/examples/first-road.yaml,
              --runs,
              "20",
              --out,
              /runs/road,
              --resume,
              --wait,
              "600",
              --linger,
              "30",
            ]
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
          # The port opens once the terrain has loaded.
          startupProbe:
            httpGet: { path: /healthz, port: metrics }
            failureThreshold: 180
          livenessProbe:
            httpGet: { path: /healthz, port: metrics }
            timeoutSeconds: 10
            failureThreshold: 12
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { cpu: "2", memory: 4Gi }
          volumeMounts:
            - { name: runs, mountPath: /runs }
      volumes:
        - name: runs
          persistentVolumeClaim: { claimName: roadfront-runs }
