groups:
  - name: wend
    rules:
      - alert: WendDown
        expr: up{job="wend"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The daemon does not answer, or refuses Prometheus's token.

      - alert: WendQueriesFailing
        expr: |
          sum without (outcome) (rate(wend_queries_total{outcome="failed"}[10m]))
            / sum without (outcome) (rate(wend_queries_total{outcome!~"bad_query|busy"}[10m])) > 0.2
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Over a fifth of the queries fail. The daemon's log gives each cause.

      - alert: WendRefusingQueries
        expr: sum without (outcome) (rate(wend_queries_total{outcome="busy"}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Queries keep being refused as busy. Raise max_queries, or add workers.

      - alert: WendRecallLow
        expr: |
          rate(wend_estimated_recall_ratio_sum{mode="adaptive"}[30m])
            / rate(wend_estimated_recall_ratio_count{mode="adaptive"}[30m]) < 0.9
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Adaptive answers believe that they miss over a tenth of their rows.

      - alert: WendFetchesFailing
        expr: |
          sum without (outcome) (rate(wend_fetches_total{outcome=~"failed|timed_out"}[10m]))
            / sum without (outcome) (rate(wend_fetches_total[10m])) > 0.5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Most fetches get no answer. Check name look-ups, the proxy and the certificates.

      - alert: WendThrottled
        expr: |
          sum without (status) (rate(wend_http_responses_total{status="429"}[10m]))
            / sum without (status) (rate(wend_http_responses_total[10m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Hosts answer 429 even after retries. Lower per_host or set host_rate, before they ban this address.

      - alert: WendWorkerLost
        expr: increase(wend_workers_lost_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A worker died, froze or was cut off. Its work went to the other nodes.

      - alert: WendDescriptorsRunningOut
        expr: process_open_fds{job="wend"} / process_max_fds{job="wend"} > 0.8
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over four fifths of the file descriptors are in use. Raise the limit, or lower max_clients.
