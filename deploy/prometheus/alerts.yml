groups:
  - name: ballast-decisions
    rules:
      # Gates are missed just after a restart, before the first scrape of the new process, where no increase can be
      # seen. The second half catches those.
      - alert: BallastGateMissed
        expr: >-
          sum(increase(ballast_gates_missed_total[15m])) > 0
          or sum(ballast_gates_missed_total and on (instance) process_uptime_seconds < 900) > 0
        labels:
          severity: critical
        annotations:
          summary: A gate passed its deadline before the sequencer reached it.

      - alert: BallastGateFailed
        expr: sum(increase(ballast_gates_failed_total[15m])) > 0
        labels:
          severity: critical
        annotations:
          summary: An auction or a mechanism run failed, or gave no answer before its deadline.

      - alert: BallastReleaseLate
        expr: >-
          sum(increase(ballast_gates_late_total[15m])) > 0
          or sum(ballast_gates_late_total and on (instance) process_uptime_seconds < 900) > 0
        labels:
          severity: critical
        annotations:
          summary: Activations were released after their deadline, so their step may have begun.

      - alert: BallastInputMissedGate
        expr: sum(increase(ballast_input_missed_gate_total[15m])) > 0
        labels:
          severity: critical
        annotations:
          summary: About {{ $value | printf "%.0f" }} input records sent before a gate were still waiting when it closed.

      - alert: BallastUnservedEnergy
        expr: sum(increase(ballast_unserved_mwh_total[15m])) > 0
        labels:
          severity: critical
        annotations:
          summary: The mechanism could not cover a need. The gate's page gives the cause.

      - alert: BallastSolverAtTimeLimit
        expr: sum(increase(ballast_solves_at_time_limit_total[15m])) > 0
        labels:
          severity: warning
        annotations:
          summary: A solve was stopped by its time limit, so its result may not be optimal.

      - alert: BallastInputRejected
        expr: sum(increase(ballast_rejected_total[15m])) > 0
        labels:
          severity: warning
        annotations:
          summary: Input was rejected. The pipeline page gives the reasons.

  - name: ballast-input
    rules:
      - alert: BallastUnitSetAside
        expr: sum(increase(ballast_notices_set_aside_total[15m])) > 0
        labels:
          severity: critical
        annotations:
          summary: The rules failed on a unit, which takes no part until its next input. The topic notices names it.

      - alert: BallastUpdatesLost
        expr: sum(increase(ballast_notices_update_lost_total[15m])) > 0
        for: 20m
        labels:
          severity: warning
        annotations:
          summary: Updates keep changing nothing, since earlier ones overrule them. The topic notices names the series.

      - alert: BallastIssuedAhead
        expr: sum(increase(ballast_notices_issued_ahead_total[15m])) > 0
        labels:
          severity: warning
        annotations:
          summary: A producer dates its updates in the future. The topic notices names them.

      # New settings come with a restart, so the first count may precede the first scrape.
      - alert: BallastAreaRemoved
        expr: >-
          sum(increase(ballast_notices_area_removed_total[15m])) > 0
          or sum(ballast_notices_area_removed_total and on (instance) process_uptime_seconds < 900) > 0
        labels:
          severity: critical
        annotations:
          summary: New settings leave units in service in no area. The topic notices names them.

  - name: ballast-system
    rules:
      - alert: BallastMarginShort
        expr: max(ballast_margin_beyond_startable_mw) > 0
        labels:
          severity: critical
        annotations:
          summary: A need is {{ $value }} MW beyond the margin, even with every start. The page of the next hours gives the cause.

      - alert: BallastMarginTight
        expr: max(ballast_margin_beyond_running_mw) > 0
        labels:
          severity: warning
        annotations:
          summary: A need is {{ $value }} MW beyond what running units and neighbours can meet. The page of the next hours says by when to order starts.

      - alert: BallastLineOverloaded
        expr: max(ballast_worst_overload_mw) > 0
        labels:
          severity: critical
        annotations:
          summary: A line was {{ $value }} MW over its rating on the last step. The grid page gives the cause.

      - alert: BallastCommitmentCut
        expr: max(ballast_recent_cuts) > 0
        labels:
          severity: warning
        annotations:
          summary: Re-checks made {{ $value }} cuts in the last quarter hour. The overview gives the causes.

      - alert: BallastBreachStays
        expr: max(ballast_recent_forced_breaches) > 0
        labels:
          severity: warning
        annotations:
          summary: Re-checks found {{ $value }} breaches that no cut can mend. The overview gives the causes.

  - name: ballast-stages
    rules:
      # A gate brings a burst of records, so only a backlog that lasts counts.
      - alert: BallastStageLagging
        expr: sum by (stage) (ballast_stage_lag_records) > 1000
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.stage }} has had more than 1,000 records waiting for two minutes."

      - alert: BallastStageStuck
        expr: min by (stage) (ballast_stage_alive) == 0
        for: 30s
        labels:
          severity: critical
        annotations:
          summary: An instance of {{ $labels.stage }} is stuck or has failed.

      # A stopped container leaves DNS, and its target with it, so each stage is looked for by name.
      - alert: BallastStageMissing
        expr: >-
          absent(ballast_stage_ready{stage="sequencer"})
          or absent(ballast_stage_ready{stage="streams-bsp"})
          or absent(ballast_stage_ready{stage="streams-tso"})
          or absent(ballast_stage_ready{stage="clearing"})
          or absent(ballast_stage_ready{stage="bm-solver"})
          or max by (stage) (ballast_stage_ready) == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: No instance of {{ $labels.stage }} is ready.
