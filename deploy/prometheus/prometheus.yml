global:
  scrape_interval: 10s
  evaluation_interval: 10s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: ballast
    # Only a process that was given the token asks for it; the others ignore it.
    authorization:
      credentials_file: /run/secrets/ballast_token
    # A lookup finds every replica of a service that has been scaled out.
    dns_sd_configs:
      - names: [sequencer, streams-bsp, streams-tso, clearing, bm-solver, dashboard]
        type: A
        port: 8080
        refresh_interval: 10s
    relabel_configs:
      - source_labels: [__meta_dns_name]
        target_label: service
