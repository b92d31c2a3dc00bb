global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # Compose answers a service's name with the address of each running container.
  - job_name: roadfront
    dns_sd_configs:
      - names: [coordinator, worker]
        type: A
        port: 9464
        refresh_interval: 5s
