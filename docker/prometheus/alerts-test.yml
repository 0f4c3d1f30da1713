# promtool test rules alerts-test.yml
rule_files:
  - alerts.yml

tests:
  - name: a healthy node raises nothing, and a sick one raises everything
    interval: 1m
    input_series:
      - {series: 'up{job="whittle", instance="well"}', values: 1x30}
      - {series: 'whittle_requests_total{instance="well"}', values: 0+1000x30}
      - {series: 'whittle_reasons_total{instance="well", reason="late"}', values: 0+10x30}
      - {series: 'whittle_reasons_total{instance="well", reason="origin-failed"}', values: 0+50x30}
      - {series: 'whittle_reasons_total{instance="well", reason="disk-failed"}', values: 3x30}
      - {series: 'up{job="whittle", instance="sick"}', values: 0x30}
      - {series: 'whittle_requests_total{instance="sick"}', values: 0+100x30}
      - {series: 'whittle_reasons_total{instance="sick", reason="overloaded"}', values: 0+10x30}
      - {series: 'whittle_reasons_total{instance="sick", reason="origin-failed"}', values: 0+50x30}
      - {series: 'whittle_reasons_total{instance="sick", reason="disk-failed"}', values: 0+1x30}
      - {series: 'whittle_reasons_total{instance="sick", reason="worker-failed"}', values: 0+2x30}
      - {series: 'whittle_log_dropped_lines_total{instance="sick"}', values: 0+1x30}
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples:
          - {labels: '{instance="sick"}', value: 6}
