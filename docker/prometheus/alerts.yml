groups:
  - name: whittle
    rules:
      - alert: WhittleDown
        expr: up{job="whittle"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer on its admin port."
      - alert: WhittleDiskFailing
        expr: increase(whittle_reasons_total{reason="disk-failed"}[5m]) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot use its cache directory. Is the disk full?"
      - alert: WhittleOriginsFailing
        expr: >
          sum by (instance) (rate(whittle_reasons_total{reason="origin-failed"}[5m]))
          > 0.2 * sum by (instance) (rate(whittle_requests_total[5m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over a fifth of the requests at {{ $labels.instance }} reach no origin or parent."
      - alert: WhittleSheddingWork
        expr: >
          sum by (instance) (rate(whittle_reasons_total{reason=~"overloaded|late"}[5m]))
          > 0.05 * sum by (instance) (rate(whittle_requests_total[5m]))
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} sends originals because its workers cannot keep up."
      - alert: WhittleWorkersFailing
        expr: increase(whittle_reasons_total{reason="worker-failed"}[15m]) > 10
        labels: {severity: warning}
        annotations:
          summary: "Workers at {{ $labels.instance }} keep crashing or passing their limits."
      - alert: WhittleLosingLogLines
        expr: increase(whittle_log_dropped_lines_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The access log at {{ $labels.instance }} cannot be written fast enough."
