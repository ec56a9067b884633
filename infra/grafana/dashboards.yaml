apiVersion: 1
providers:
  - name: ScadaStream
    type: file
    options:
      path: /etc/grafana/dashboards
