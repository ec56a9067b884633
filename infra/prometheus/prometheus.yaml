# For docker-compose.yml. The rules and the dashboard rely on the job's name.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - rules.yaml

scrape_configs:
  - job_name: scadastream-processor
    static_configs:
      - targets: ["processor-1:9464", "processor-2:9464"]
