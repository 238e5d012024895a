# For `promtool test rules`. For each alert, the daemon "bad" is just past the threshold and "good" is not.
rule_files:
  - ../../deploy/prometheus/alerts.yml

tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="wend", instance="bad"}', values: 0x40}
      - {series: 'up{job="wend", instance="good"}', values: 1x39 0}
      - {series: 'wend_queries_total{instance="bad", outcome="answered"}', values: 0+79x40}
      - {series: 'wend_queries_total{instance="bad", outcome="failed"}', values: 0+21x40}
      - {series: 'wend_queries_total{instance="bad", outcome="busy"}', values: 0+50x40}
      - {series: 'wend_queries_total{instance="good", outcome="answered"}', values: 0+81x40}
      - {series: 'wend_queries_total{instance="good", outcome="failed"}', values: 0+19x40}
      - {series: 'wend_queries_total{instance="good", outcome="busy"}', values: 0x36 9x3}
      - {series: 'wend_estimated_recall_ratio_sum{instance="bad", mode="adaptive"}', values: 0+89x40}
      - {series: 'wend_estimated_recall_ratio_count{instance="bad", mode="adaptive"}', values: 0+100x40}
      - {series: 'wend_estimated_recall_ratio_sum{instance="good", mode="adaptive"}', values: 0+91x40}
      - {series: 'wend_estimated_recall_ratio_count{instance="good", mode="adaptive"}', values: 0+100x40}
      - {series: 'wend_fetches_total{instance="bad", outcome="answered"}', values: 0+49x40}
      - {series: 'wend_fetches_total{instance="bad", outcome="timed_out"}', values: 0+51x40}
      - {series: 'wend_fetches_total{instance="good", outcome="answered"}', values: 0+51x40}
      - {series: 'wend_fetches_total{instance="good", outcome="failed"}', values: 0+49x40}
      - {series: 'wend_http_responses_total{instance="bad", status="2xx"}', values: 0+94x40}
      - {series: 'wend_http_responses_total{instance="bad", status="429"}', values: 0+6x40}
      - {series: 'wend_http_responses_total{instance="good", status="2xx"}', values: 0+96x40}
      - {series: 'wend_http_responses_total{instance="good", status="429"}', values: 0+4x40}
      - {series: 'wend_workers_lost_total{instance="bad"}', values: 0x30 1x9}
      - {series: 'wend_workers_lost_total{instance="good"}', values: 0x20 1x19}
      - {series: 'process_open_fds{job="wend", instance="bad"}', values: 81x40}
      - {series: 'process_max_fds{job="wend", instance="bad"}', values: 100x40}
      - {series: 'process_open_fds{job="wend", instance="good"}', values: 79x40}
      - {series: 'process_max_fds{job="wend", instance="good"}', values: 100x40}
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 40m
        exp_samples:
          - {labels: '{alertname="WendDown", instance="bad"}', value: 1}
          - {labels: '{alertname="WendQueriesFailing", instance="bad"}', value: 1}
          - {labels: '{alertname="WendRefusingQueries", instance="bad"}', value: 1}
          - {labels: '{alertname="WendRecallLow", instance="bad"}', value: 1}
          - {labels: '{alertname="WendFetchesFailing", instance="bad"}', value: 1}
          - {labels: '{alertname="WendThrottled", instance="bad"}', value: 1}
          - {labels: '{alertname="WendWorkerLost", instance="bad"}', value: 1}
          - {labels: '{alertname="WendDescriptorsRunningOut", instance="bad"}', value: 1}
