# A matrix as a Kubernetes Indexed Job. Each pod takes its shard from JOB_COMPLETION_INDEX.
# This manifest has not been run on a cluster.
#
# It expects a ReadWriteMany volume that holds the static netpipe binary and the inputs.
# When the job is complete, run: netpipe merge /data/parts -o /data/matrix.parquet
apiVersion: batch/v1
kind: Job
metadata:
  name: netpipe
spec:
  completionMode: Indexed
  completions: 16 # the same number as --shards
  parallelism: 8
  backoffLimit: 16 # a part is atomic, so a pod may safely be tried again
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: netpipe
          image: busybox:1.37 # any image will do: the binary needs no libraries
          workingDir: /data
          command: [/data/netpipe]
          args: [matrix, streets.geojson, -z, zones.geojson, --shards, "16", --if-changed, -o, parts]
          resources:
            requests: {cpu: "4", memory: 2Gi}
            limits: {cpu: "4", memory: 2Gi}
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: netpipe-data}
