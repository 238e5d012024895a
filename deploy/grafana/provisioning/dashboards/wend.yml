apiVersion: 1

providers:
  - name: wend
    type: file
    options:
      path: /usr/share/wend/deploy/grafana/dashboards
