apiVersion: 1
providers:
  - name: skymesh
    type: file
    options: {path: /etc/skymesh/grafana}
