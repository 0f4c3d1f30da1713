apiVersion: 1
providers:
  - name: Whittle
    type: file
    options:
      path: /etc/grafana/dashboards
