# For `promtool test rules`.
rule_files: [../dashboards/alerts.yml]
evaluation_interval: 15s
tests:
  - name: just inside every limit, none fires
    interval: 15s
    input_series:
      - {series: 'skymesh_controller_running', values: 1x20}
      - {series: 'skymesh_controller_failed', values: 0x20}
      - {series: 'skymesh_controller_verdict{verdict="invalid"}', values: 0x20}
      - {series: 'skymesh_controller_nodes', values: 5x20}
      - {series: 'skymesh_controller_nodes_ready', values: 5x20}
      - {series: 'skymesh_controller_nodes_restarted', values: 0x20}
      - {series: 'skymesh_controller_pod_problems', values: 0x20}
      - {series: 'skymesh_controller_roles_silent', values: 0x20}
      - {series: 'skymesh_channel_late_commands_total', values: 0x20}
      - {series: 'skymesh_channel_messages_sent_total', values: 0+1000x20}
      - {series: 'skymesh_channel_messages_received_total', values: 0+1000x20}
      - {series: 'skymesh_node_messages_sent_total', values: 0+1000x20}
      - {series: 'skymesh_node_messages_received_total', values: 0+985x20}
      - {series: 'skymesh_node_frames_received_total', values: 0+1000x20}
      - {series: 'skymesh_node_frames_late_total', values: 0+9x20}
      - {series: 'skymesh_node_packets_delivered_total', values: 0+1000x20}
      - {series: 'skymesh_node_packet_delay_seconds_total', values: 0+12.9x20}
      - {series: 'skymesh_node_packet_added_delay_seconds_total', values: 0+2.9x20}
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"}) or vector(0)
        eval_time: 5m
        exp_samples: [{value: 0}]
  - name: just outside, all nine do
    interval: 15s
    input_series:
      - {series: 'skymesh_controller_running', values: 1x20}
      - {series: 'skymesh_controller_failed', values: 0x20}
      - {series: 'skymesh_controller_verdict{verdict="invalid"}', values: 1x20}
      - {series: 'skymesh_controller_nodes', values: 5x20}
      - {series: 'skymesh_controller_nodes_ready', values: 4x20}
      - {series: 'skymesh_controller_nodes_restarted', values: 1x20}
      - {series: 'skymesh_controller_pod_problems', values: 1x20}
      - {series: 'skymesh_controller_roles_silent', values: 1x20}
      - {series: 'skymesh_channel_late_commands_total', values: 1x20}
      - {series: 'skymesh_channel_messages_sent_total', values: 0+1000x20}
      - {series: 'skymesh_channel_messages_received_total', values: 0+1000x20}
      - {series: 'skymesh_node_messages_sent_total', values: 0+1000x20}
      - {series: 'skymesh_node_messages_received_total', values: 0+975x20}
      - {series: 'skymesh_node_frames_received_total', values: 0+1000x20}
      - {series: 'skymesh_node_frames_late_total', values: 0+11x20}
      - {series: 'skymesh_node_packets_delivered_total', values: 0+1000x20}
      - {series: 'skymesh_node_packet_delay_seconds_total', values: 0+13.1x20}
      - {series: 'skymesh_node_packet_added_delay_seconds_total', values: 0+3.1x20}
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"}) or vector(0)
        eval_time: 5m
        exp_samples: [{value: 9}]
  - name: a silent role fires at once, and only while it is silent
    interval: 15s
    input_series:
      - {series: 'skymesh_controller_roles_silent', values: 0 0 2 0}
    alert_rule_test:
      - {alertname: SkymeshRolesSilent, eval_time: 15s, exp_alerts: []}
      - alertname: SkymeshRolesSilent
        eval_time: 30s
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A daemon or emulator shard is silent, or cannot reach the emulator, so the run's figures are in doubt.
      - {alertname: SkymeshRolesSilent, eval_time: 45s, exp_alerts: []}
  - name: before time 0, with nothing to measure and a daemon that is slow to start, none fires
    interval: 15s
    input_series:
      - {series: 'skymesh_controller_scenario_time_seconds', values: 0x20}
      - {series: 'skymesh_controller_running', values: 0x20}
      - {series: 'skymesh_controller_roles_silent', values: 1x20}
      - {series: 'skymesh_controller_nodes', values: 5x20}
      - {series: 'skymesh_controller_nodes_ready', values: 4x20}
      - {series: 'skymesh_channel_messages_sent_total', values: 0x20}
      - {series: 'skymesh_channel_messages_received_total', values: 0x20}
      - {series: 'skymesh_node_messages_sent_total', values: 0x20}
      - {series: 'skymesh_node_messages_received_total', values: 0x20}
      - {series: 'skymesh_node_frames_received_total', values: 0x20}
      - {series: 'skymesh_node_frames_late_total', values: 0x20}
      - {series: 'skymesh_node_packets_delivered_total', values: 0x20}
      - {series: 'skymesh_node_packet_delay_seconds_total', values: 0x20}
      - {series: 'skymesh_node_packet_added_delay_seconds_total', values: 0x20}
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"}) or vector(0)
        eval_time: 5m
        exp_samples: [{value: 0}]
