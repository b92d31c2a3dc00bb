apiVersion: batch/v1
kind: Job
metadata:
  name: roadfront-coordinator
spec:
  # It waits until the problem has been copied in; see docs/cluster.md.
  suspend: true
  backoffLimit: 10
  podReplacementPolicy: Failed
  podFailurePolicy:
    rules:
      # An eviction or a preemption is no failure of the run, which the next pod resumes.
      - action: Ignore
        onPodConditions: [{ type: DisruptionTarget, status: "True" }]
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
      # The volume can be mounted on one node only.
      affinity:
        podAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: { app: roadfront-files }
      containers:
        - name: coordinator
          image: roadfront:1.0.0
          # With --resume, a new pod goes on from the last checkpoint.
          args:
            [solve, /runs/problem/road.yaml, --runs, "20", --out, /runs/road, --resume, --wait, "600", --linger, "30"]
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
            - { name: inputs, mountPath: /cache }
      volumes:
        - name: runs
          persistentVolumeClaim: { claimName: roadfront-runs }
        # Unpacked archives and gridded lidar.
        - name: inputs
          emptyDir: { sizeLimit: 20Gi }
