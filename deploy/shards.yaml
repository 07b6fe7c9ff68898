# A campaign in eight shards. Each writes to its own directory on the shared volume, so a
# pod that is replaced resumes where the last one stopped.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: bytesmith
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 5Gi
---
apiVersion: batch/v1
kind: Job
metadata:
  name: bytesmith-shards
spec:
  completionMode: Indexed
  completions: 8 # the N of --shard
  parallelism: 8
  backoffLimitPerIndex: 2
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions: [{ type: DisruptionTarget }]
      # Status 1 means findings, which another try would only repeat.
      - action: FailIndex
        onExitCodes: { operator: In, values: [1] }
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, fsGroup: 65532 }
      containers:
        - name: fuzz
          image: bytesmith
          args:
            - fuzz
            - --shard=$(JOB_COMPLETION_INDEX)/8
            - --time=1h
            - --jobs=2
            - --out=/data/shards/$(JOB_COMPLETION_INDEX)
          resources:
            requests: { cpu: "2", memory: 512Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts: [{ name: data, mountPath: /data }]
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: bytesmith }
