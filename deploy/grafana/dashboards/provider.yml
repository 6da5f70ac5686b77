apiVersion: 1

providers:
  - name: Ballast
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards
