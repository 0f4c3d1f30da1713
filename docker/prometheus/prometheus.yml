global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: whittle
    static_configs:
      - targets: ["whittle:9464"]
    # The fleet's edges, whose names resolve only while that profile runs.
    dns_sd_configs:
      - names: [edge-1, edge-2]
        type: A
        port: 9464
