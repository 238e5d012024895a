# For a daemon on this machine with its default settings. The daemon reports for its workers too.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: wend
    static_configs:
      - targets: ["127.0.0.1:7410"]
