apiVersion: v1
kind: ConfigMap
metadata:
  name: roadfront-broker
data:
  nats.conf: |
    port: 4222
    http_port: 8222
    jetstream { store_dir: /store, max_memory_store: 512MB, max_file_store: 4GB }
    authorization { token: $NATS_TOKEN }
---
# One server with no lasting store: coordinators put back what a restarted broker forgets.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: roadfront-broker
spec:
  replicas: 1
  strategy: { type: Recreate }
  selector:
    matchLabels: { app: roadfront-broker }
  template:
    metadata:
      labels: { app: roadfront-broker }
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 1000, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: nats
          image: nats:2.10-alpine
          command: [nats-server, -c, /etc/nats/nats.conf]
          env:
            - name: NATS_TOKEN
              valueFrom:
                secretKeyRef: { name: roadfront-nats, key: token }
          ports:
            - { name: client, containerPort: 4222 }
            - { name: monitor, containerPort: 8222 }
          readinessProbe:
            httpGet: { path: /healthz, port: monitor }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: monitor }
            timeoutSeconds: 5
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext:
            { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: config, mountPath: /etc/nats, readOnly: true }
            - { name: store, mountPath: /store }
      volumes:
        - name: config
          configMap: { name: roadfront-broker }
        - name: store
          emptyDir: { sizeLimit: 5Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: roadfront-broker
spec:
  selector: { app: roadfront-broker }
  ports:
    - { name: client, port: 4222, targetPort: client }
