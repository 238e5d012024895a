# The Prometheus of compose.yaml, whose daemon asks for a token.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: wend
    authorization:
      credentials_file: /run/secrets/token
    static_configs:
      - targets: ["wend:7410"]
