apiVersion: apps/v1
kind: Deployment
metadata:
  name: tragwerk
  labels:
    app.kubernetes.io/name: tragwerk
spec:
  # The autoscaler owns the number of replicas.
  selector:
    matchLabels:
      app.kubernetes.io/name: tragwerk
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: tragwerk
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8000"
    spec:
      automountServiceAccountToken: false
      # The Service would otherwise set TRAGWERK_PORT to an address.
      enableServiceLinks: false
      # The pause before the stop, the deadline, and the service's margin of 5 s, with some to spare.
      terminationGracePeriodSeconds: 140
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: tragwerk
      containers:
        - name: tragwerk
          image: tragwerk
          ports:
            - name: http
              containerPort: 8000
          env:
            - name: TRAGWERK_WORKERS
              value: "2"
            - name: TRAGWERK_WORKER_MEMORY_MB
              value: "4096"
            - name: TRAGWERK_BATCHES
              value: "16"
            - name: TRAGWERK_BATCH_BYTES
              value: "250000000"
            - name: TRAGWERK_API_KEYS
              valueFrom:
                secretKeyRef:
                  name: tragwerk
                  key: api-keys
                  optional: true
          resources:
            requests:
              cpu: "2"
              memory: 2Gi
              # All that the batches may take: their files are unlinked, so the kubelet sees none and enforces no limit.
              ephemeral-storage: 9Gi
            limits:
              # Both workers and the spare at their cap, and the server. The cap stops one request; this stops all.
              memory: 14Gi
              ephemeral-storage: 9Gi
          startupProbe:
            httpGet:
              path: /health
              port: http
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet:
              path: /health
              port: http
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 2
          livenessProbe:
            httpGet:
              path: /health
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # Lets the endpoint's removal spread before new connections are refused.
            preStop:
              exec:
                command: [sleep, "5"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: spool
              mountPath: /tmp
      volumes:
        # Every open batch, as it was sent and unpacked.
        - name: spool
          emptyDir:
            sizeLimit: 8Gi
