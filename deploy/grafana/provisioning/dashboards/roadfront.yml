apiVersion: 1
providers:
  - name: roadfront
    type: file
    options:
      path: /etc/grafana/dashboards
