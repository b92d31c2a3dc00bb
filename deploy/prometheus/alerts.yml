groups:
  - name: roadfront
    rules:
      - alert: RoadfrontNoWorkers
        expr: roadfront_workers == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: "Coordinator {{ $labels.instance }} has no workers, and will stop when --wait runs out."

      - alert: RoadfrontBrokerUnreachable
        expr: roadfront_broker_connected == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: "The {{ $labels.role }} at {{ $labels.instance }} cannot reach the broker."

      - alert: RoadfrontRunStalled
        expr: roadfront_batches_in_flight > 0 and rate(roadfront_batch_duration_seconds_count[2m]) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "Coordinator {{ $labels.instance }} has batches out, and has had no answer for minutes."

      - alert: RoadfrontBatchesRetried
        expr: rate(roadfront_batch_retries_total[2m]) > 0.1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Coordinator {{ $labels.instance }} keeps sending batches again. Its log names the workers."

      - alert: RoadfrontMalformedMessages
        expr: increase(roadfront_rejected_messages_total[5m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "The {{ $labels.role }} at {{ $labels.instance }} drops messages. Who else uses the broker?"

      - alert: RoadfrontCoordinatorSaturated
        expr: rate(process_cpu_seconds_total{role="coordinator"}[2m]) > 0.9 and roadfront_broker_connected == 1
        for: 5m
        labels: { severity: info }
        annotations:
          summary: "Coordinator {{ $labels.instance }} uses a whole core, so more workers will not speed it up."

      - alert: RoadfrontTargetDown
        expr: up{job="roadfront"} == 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} does not answer scrapes."
