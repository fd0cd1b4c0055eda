# Signs that a run's numbers cannot be trusted. The report's verdict has the last word.
groups:
  - name: skymesh
    rules:
      - alert: SkymeshFramesLate
        expr: sum(rate(skymesh_node_frames_late_total[1m])) / sum(rate(skymesh_node_frames_received_total[1m])) > 0.01
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: Over 1 frame in 100 is more than 10 ms late.
      - alert: SkymeshHostAddsDelay
        expr: |
          sum(rate(skymesh_node_packet_added_delay_seconds_total[1m]))
            > 0.002 * sum(rate(skymesh_node_packets_delivered_total[1m]))
              + 0.1 * sum(rate(skymesh_node_packet_delay_seconds_total[1m]) - rate(skymesh_node_packet_added_delay_seconds_total[1m]))
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: The host adds over 2 ms + 10% to the modelled delay.
      # Roles are scraped at different moments, so only a lasting difference means loss.
      - alert: SkymeshHostLosesMessages
        expr: |
          (sum(rate(skymesh_channel_messages_received_total[2m])) + sum(rate(skymesh_node_messages_received_total[2m])))
            < 0.99 * (sum(rate(skymesh_channel_messages_sent_total[2m])) + sum(rate(skymesh_node_messages_sent_total[2m])))
          and on () max(skymesh_controller_running) == 1
        for: 150s
        labels: {severity: critical}
        annotations:
          summary: Over 1% of the messages between nodes and the emulator are lost.
      - alert: SkymeshPointingLate
        expr: sum(skymesh_channel_late_commands_total) > 0
        labels: {severity: warning}
        annotations:
          summary: Pointing commands have come after their time.
      - alert: SkymeshNodesMissing
        expr: skymesh_controller_nodes_ready < skymesh_controller_nodes and skymesh_controller_running == 1
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: A node's daemon is away in mid-run.
      # While many daemons start at once, some are silent, and no figure suffers from it.
      - alert: SkymeshRolesSilent
        expr: skymesh_controller_roles_silent > 0 unless on () skymesh_controller_scenario_time_seconds == 0
        labels: {severity: critical}
        annotations:
          summary: A daemon or emulator shard is silent, or cannot reach the emulator, so the run's figures are in doubt.
      - alert: SkymeshCountsLost
        expr: skymesh_controller_nodes_restarted > 0
        labels: {severity: critical}
        annotations:
          summary: A daemon has restarted and lost its counts, so the run will be invalid.
      - alert: SkymeshPodProblem
        expr: skymesh_controller_pod_problems > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: A pod has crashed or cannot start; `skymesh status` has the reason.
      - alert: SkymeshRunUnusable
        expr: max(skymesh_controller_failed) + max(skymesh_controller_verdict{verdict="invalid"}) > 0
        labels: {severity: critical}
        annotations:
          summary: The run has failed, or its verdict is invalid.
