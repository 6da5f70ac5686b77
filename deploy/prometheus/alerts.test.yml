# Run with: promtool test rules alerts.test.yml
rule_files:
  - alerts.yml

evaluation_interval: 30s

tests:
  - name: BallastGateMissed fires on an increase and clears a quarter of an hour later
    interval: 1m
    input_series:
      - series: ballast_gates_missed_total{instance="a", stage="sequencer"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastGateMissed}
      - eval_time: 22m
        alertname: BallastGateMissed
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A gate passed its deadline before the sequencer reached it.
      - {eval_time: 40m, alertname: BallastGateMissed}

  - name: BallastGateFailed fires on an increase and clears a quarter of an hour later
    interval: 1m
    input_series:
      - series: ballast_gates_failed_total{instance="a", stage="sequencer"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastGateFailed}
      - eval_time: 22m
        alertname: BallastGateFailed
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: An auction or a mechanism run failed, or gave no answer before its deadline.
      - {eval_time: 40m, alertname: BallastGateFailed}

  - name: BallastUnservedEnergy fires on an increase and clears a quarter of an hour later
    interval: 1m
    input_series:
      - series: ballast_unserved_mwh_total{instance="a", stage="sequencer"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastUnservedEnergy}
      - eval_time: 22m
        alertname: BallastUnservedEnergy
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: The mechanism could not cover a need. The gate's page gives the cause.
      - {eval_time: 40m, alertname: BallastUnservedEnergy}

  - name: BallastSolverAtTimeLimit fires on an increase and clears a quarter of an hour later
    interval: 1m
    input_series:
      - series: ballast_solves_at_time_limit_total{instance="a", stage="sequencer"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastSolverAtTimeLimit}
      - eval_time: 22m
        alertname: BallastSolverAtTimeLimit
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A solve was stopped by its time limit, so its result may not be optimal.
      - {eval_time: 40m, alertname: BallastSolverAtTimeLimit}

  - name: BallastInputRejected fires on an increase and clears a quarter of an hour later
    interval: 1m
    input_series:
      - series: ballast_rejected_total{instance="a", stage="sequencer"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastInputRejected}
      - eval_time: 22m
        alertname: BallastInputRejected
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Input was rejected. The pipeline page gives the reasons.
      - {eval_time: 40m, alertname: BallastInputRejected}

  - name: gates missed before a restarted sequencer's first scrape are seen
    interval: 1m
    input_series:
      - series: ballast_gates_missed_total{instance="a", stage="sequencer"}
        values: 6x30
      - series: process_uptime_seconds{instance="a"}
        values: 20+60x30
    alert_rule_test:
      - eval_time: 1m
        alertname: BallastGateMissed
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A gate passed its deadline before the sequencer reached it.
      - {eval_time: 20m, alertname: BallastGateMissed}

  - name: a lasting backlog alerts, and a gate's burst does not
    interval: 1m
    input_series:
      - series: ballast_stage_lag_records{instance="a", stage="clearing"}
        values: 0 0 0 0 10000 0x5
      - series: ballast_stage_lag_records{instance="b", stage="streams-bsp"}
        values: 0 600x8
      - series: ballast_stage_lag_records{instance="c", stage="streams-bsp"}
        values: 0 600x8
    alert_rule_test:
      - {eval_time: 2m, alertname: BallastStageLagging}
      - eval_time: 4m30s
        alertname: BallastStageLagging
        exp_alerts:
          - exp_labels: {severity: warning, stage: streams-bsp}
            exp_annotations:
              summary: streams-bsp has had more than 1,000 records waiting for two minutes.

  - name: one stuck instance alerts
    interval: 1m
    input_series:
      - series: ballast_stage_alive{instance="a", stage="clearing"}
        values: 1x5
      - series: ballast_stage_alive{instance="b", stage="clearing"}
        values: 1 1 0x3
    alert_rule_test:
      - {eval_time: 1m, alertname: BallastStageStuck}
      - eval_time: 3m
        alertname: BallastStageStuck
        exp_alerts:
          - exp_labels: {severity: critical, stage: clearing}
            exp_annotations:
              summary: An instance of clearing is stuck or has failed.

  - name: a stage that has gone or never gets ready alerts, and one with a ready instance does not
    interval: 1m
    input_series:
      - {series: 'ballast_stage_ready{instance="a", stage="sequencer"}', values: 1x9}
      - {series: 'ballast_stage_ready{instance="b", stage="sequencer"}', values: 0x9}
      - {series: 'ballast_stage_ready{instance="c", stage="streams-bsp"}', values: 1x9}
      - {series: 'ballast_stage_ready{instance="d", stage="streams-tso"}', values: 1 1 0x7}
      - {series: 'ballast_stage_ready{instance="e", stage="clearing"}', values: 1x9}
      - {series: 'ballast_stage_ready{instance="f", stage="bm-solver"}', values: 1 1 stale}
    alert_rule_test:
      - {eval_time: 3m, alertname: BallastStageMissing}
      - eval_time: 5m
        alertname: BallastStageMissing
        exp_alerts:
          - exp_labels: {severity: critical, stage: bm-solver}
            exp_annotations:
              summary: No instance of bm-solver is ready.
          - exp_labels: {severity: critical, stage: streams-tso}
            exp_annotations:
              summary: No instance of streams-tso is ready.

  - name: BallastReleaseLate fires on an increase and clears later
    interval: 1m
    input_series:
      - series: ballast_gates_late_total{instance="a", stage="sequencer"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastReleaseLate}
      - eval_time: 22m
        alertname: BallastReleaseLate
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Activations were released after their deadline, so their step may have begun.
      - {eval_time: 40m, alertname: BallastReleaseLate}

  - name: BallastInputMissedGate fires on an increase and clears later
    interval: 1m
    input_series:
      - series: ballast_input_missed_gate_total{instance="a", stage="sequencer"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastInputMissedGate}
      - eval_time: 22m
        alertname: BallastInputMissedGate
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: About 1 input records sent before a gate were still waiting when it closed.
      - {eval_time: 40m, alertname: BallastInputMissedGate}

  - name: BallastUnitSetAside fires on an increase and clears later
    interval: 1m
    input_series:
      - series: ballast_notices_set_aside_total{instance="a", stage="streams-bsp"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastUnitSetAside}
      - eval_time: 22m
        alertname: BallastUnitSetAside
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: The rules failed on a unit, which takes no part until its next input. The topic notices names it.
      - {eval_time: 40m, alertname: BallastUnitSetAside}

  - name: BallastIssuedAhead fires on an increase and clears later
    interval: 1m
    input_series:
      - series: ballast_notices_issued_ahead_total{instance="a", stage="streams-bsp"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastIssuedAhead}
      - eval_time: 22m
        alertname: BallastIssuedAhead
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A producer dates its updates in the future. The topic notices names them.
      - {eval_time: 40m, alertname: BallastIssuedAhead}

  - name: BallastAreaRemoved fires on an increase and clears later
    interval: 1m
    input_series:
      - series: ballast_notices_area_removed_total{instance="a", stage="streams-bsp"}
        values: 3x20 4x20
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastAreaRemoved}
      - eval_time: 22m
        alertname: BallastAreaRemoved
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: New settings leave units in service in no area. The topic notices names them.
      - {eval_time: 40m, alertname: BallastAreaRemoved}

  - name: BallastUpdatesLost fires on an increase and clears later
    interval: 1m
    input_series:
      - series: ballast_notices_update_lost_total{instance="a", stage="streams-bsp"}
        values: 0x20 1+1x30
    alert_rule_test:
      - {eval_time: 20m, alertname: BallastUpdatesLost}
      - eval_time: 45m
        alertname: BallastUpdatesLost
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Updates keep changing nothing, since earlier ones overrule them. The topic notices names the series.
      - {eval_time: 70m, alertname: BallastUpdatesLost}

  - name: margins, overloads and cuts alert while they last, once for all instances
    interval: 1m
    input_series:
      - {series: 'ballast_margin_beyond_startable_mw{instance="a", stage="sequencer"}', values: 0x4 30x4 0x4}
      - {series: 'ballast_margin_beyond_running_mw{instance="a", stage="sequencer"}', values: 0x4 30x4 0x4}
      - {series: 'ballast_worst_overload_mw{instance="a", stage="dashboard"}', values: 0x4 30x4 0x4}
      - {series: 'ballast_recent_cuts{instance="a", stage="dashboard"}', values: 0x4 4x4 0x4}
      - {series: 'ballast_recent_cuts{instance="b", stage="dashboard"}', values: 0x4 4x4 0x4}
      - {series: 'ballast_recent_forced_breaches{instance="a", stage="dashboard"}', values: 0x4 2x4 0x4}
    alert_rule_test:
      - {eval_time: 3m, alertname: BallastMarginShort}
      - eval_time: 7m
        alertname: BallastMarginShort
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A need is 30 MW beyond the margin, even with every start. The page of the next hours gives the cause.
      - {eval_time: 12m, alertname: BallastMarginShort}
      - {eval_time: 3m, alertname: BallastMarginTight}
      - eval_time: 7m
        alertname: BallastMarginTight
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A need is 30 MW beyond what running units and neighbours can meet. The page of the next hours says by when to order starts.
      - {eval_time: 12m, alertname: BallastMarginTight}
      - {eval_time: 3m, alertname: BallastLineOverloaded}
      - eval_time: 7m
        alertname: BallastLineOverloaded
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A line was 30 MW over its rating on the last step. The grid page gives the cause.
      - {eval_time: 12m, alertname: BallastLineOverloaded}
      - {eval_time: 3m, alertname: BallastCommitmentCut}
      - eval_time: 7m
        alertname: BallastCommitmentCut
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Re-checks made 4 cuts in the last quarter hour. The overview gives the causes.
      - {eval_time: 12m, alertname: BallastCommitmentCut}
      - {eval_time: 3m, alertname: BallastBreachStays}
      - eval_time: 7m
        alertname: BallastBreachStays
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Re-checks found 2 breaches that no cut can mend. The overview gives the causes.
      - {eval_time: 12m, alertname: BallastBreachStays}
