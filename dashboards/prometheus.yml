# For your own Prometheus, put the address of the run's API in place of both mentions of the controller.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files:
  - alerts.yml
scrape_configs:
  - job_name: skymesh-controller
    static_configs:
      - targets: ["controller:7401"]
        labels: {role: controller}
  - job_name: skymesh
    http_sd_configs:
      - url: http://controller:7401/targets
        refresh_interval: 5s
