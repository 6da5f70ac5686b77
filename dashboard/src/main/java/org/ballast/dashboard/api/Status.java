package org.ballast.dashboard.api;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.ballast.dashboard.follow.Follower;
import org.ballast.dashboard.follow.Heartbeats.Instance;
import org.ballast.dashboard.follow.History;
import org.ballast.dashboard.follow.LineFlows;
import org.ballast.dashboard.web.Caller;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.stage.StageStatus;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/**
 * How a namespace stands now. It heads every page, and is what the event stream carries.
 *
 * @param source the namespace that it replays, if any
 * @param speed market seconds per second; NaN if the run is not paced
 * @param version changes when the pages have something new to show
 * @param margins the worst warning that still lies ahead in each area
 * @param overloads those of the last step that has ended
 */
record Status(
        String namespace,
        @Nullable String source,
        Run run,
        String timezone,
        @Nullable Instant marketTime,
        double speed,
        long version,
        List<Next> nextGates,
        List<Feed> feeds,
        List<Alert> alerts,
        List<MarginWarning> margins,
        LineFlows.@Nullable Overloads overloads,
        Caller caller) {

    /** Plans and forecasts come many times a day; prices and capacities may come once. */
    private static final Map<Topic<?>, Duration> STALE_AFTER =
            Map.of(Topics.UNIT_PLANS, Duration.ofHours(2), Topics.ZONE_UPDATES, Duration.ofHours(26));

    /** A silent run is one whose sequencer has stopped reporting without saying that it stopped. */
    enum Run {
        LOADING,
        WAITING,
        RUNNING,
        SILENT,
        STOPPED,
        FINISHED
    }

    /** The next gate of one kind of one process. */
    record Next(String id, Gate.Kind kind, BalancingProcess process, Instant time, Instant start, Instant end) {}

    /** An input topic, and the market time of the last record on it since the sequencer started. */
    record Feed(String topic, @Nullable Instant lastArrival, boolean stale) {}

    /** Something that is wrong now. Its kind says with what: a stage, a feed or the cluster. */
    record Alert(String kind, String subject, String state, String detail) {}

    /** Alerts, margins and overloads would tell a provider when it can name its price. */
    static Status of(Follower follower, Instant now, Caller caller) {
        History history = follower.history();
        long version = history.version();
        Settings settings = history.settings();
        List<Instance> instances = history.heartbeats().instances(now);
        Optional<Instance> sequencer = instances.stream()
                .filter(each ->
                        each.stage().equals("sequencer") && !each.state().equals("standby"))
                .max(Comparator.comparing(Instance::isRunning).thenComparing(Instance::reportedAt));
        Run run = run(follower, sequencer);
        double speed = sequencer.map(each -> each.figures().get("speed_ratio")).orElse(Double.NaN);
        Instant time = Stream.concat(
                        Stream.ofNullable(history.lastGate()).map(Gate::time),
                        sequencer.map(each -> clock(each, run == Run.RUNNING && speed == 1, now)).stream())
                .max(Comparator.naturalOrder())
                .orElse(null);
        List<Feed> feeds = Topics.INPUTS.stream()
                .map(topic -> feed(topic, sequencer, run == Run.RUNNING ? time : null))
                .toList();
        boolean current = run != Run.FINISHED && run != Run.LOADING && caller.seesAll();
        return new Status(
                history.cluster().namespace(),
                history.source(),
                run,
                settings == null ? "UTC" : settings.timezone().getId(),
                time,
                speed,
                version,
                run == Run.FINISHED ? List.of() : next(history),
                feeds,
                caller.seesAll() ? alerts(follower.status(), current ? instances : List.of(), feeds) : List.of(),
                settings == null || time == null || !current ? List.of() : margins(history, settings, time),
                current ? history.lineFlows().overloads() : null,
                caller);
    }

    private static Run run(Follower follower, Optional<Instance> sequencer) {
        Gate last = follower.history().lastGate();
        if (follower.isLoading(Duration.ZERO)) {
            return Run.LOADING;
        } else if (last != null && last.kind() == Gate.Kind.END) {
            return Run.FINISHED;
        } else if (follower.history().settings() == null) {
            return Run.WAITING;
        }
        return sequencer
                .map(each -> each.isRunning() ? Run.RUNNING : each.state().equals("silent") ? Run.SILENT : Run.STOPPED)
                .orElse(Run.STOPPED);
    }

    /** A clock at the speed of the wall is carried forward between heartbeats, so that its seconds tick evenly. */
    private static @Nullable Instant clock(Instance sequencer, boolean carried, Instant now) {
        Instant reported = sequencer.marketTime();
        return reported == null || !carried
                ? reported
                : reported.plusMillis(Math.max(
                        0, Duration.between(sequencer.reportedAt(), now).toMillis()));
    }

    private static Feed feed(Topic<?> topic, Optional<Instance> sequencer, @Nullable Instant now) {
        Instant last = sequencer
                .map(each -> each.figures().get("last_arrival_" + topic.name().replace('-', '_') + "_epoch_seconds"))
                .map(seconds -> Instant.ofEpochSecond(seconds.longValue()))
                .orElse(null);
        Duration allowed = STALE_AFTER.get(topic);
        // A scenario's undated input counts as having arrived at the epoch, and is no feed.

        return new Feed(
                topic.name(),
                last,
                last != null
                        && last.isAfter(Instant.EPOCH)
                        && now != null
                        && allowed != null
                        && last.plus(allowed).isBefore(now));
    }

    private static List<Next> next(History history) {
        var seen = new HashSet<List<Object>>();
        return history.gatesAfter(history.lastGate()).stream()
                .filter(gate -> gate.kind() != Gate.Kind.REPORT && seen.add(List.of(gate.kind(), gate.process())))
                .map(gate ->
                        new Next(gate.frameId(), gate.kind(), gate.process(), gate.time(), gate.start(), gate.end()))
                .toList();
    }

    private static List<MarginWarning> margins(History history, Settings settings, Instant now) {
        return history.margins().entrySet().stream()
                .flatMap(area -> MarginWarning.of(area.getKey(), area.getValue(), settings.grid()).stream()
                        .filter(warning -> warning.end().isAfter(now))
                        .max(Comparator.comparing(MarginWarning::alert).thenComparingDouble(MarginWarning::beyondMw))
                        .stream())
                .toList();
    }

    private static List<Alert> alerts(StageStatus own, List<Instance> instances, List<Feed> feeds) {
        var alerts = new ArrayList<Alert>();
        if (!own.state().isReady() && !own.detail().isEmpty()) {
            alerts.add(new Alert("cluster", "dashboard", Labels.of(own.state()), own.detail()));
        }
        boolean anyRunning = instances.stream().anyMatch(Instance::isRunning);
        for (Instance each : instances) {
            boolean absent = each.state().equals("stopped")
                    && anyRunning
                    && instances.stream().noneMatch(other -> other.stage().equals(each.stage()) && other.isRunning());
            if (absent || Set.of("stuck", "failed", "silent").contains(each.state())) {
                alerts.add(new Alert(
                        "stage", each.stage(), each.state(), each.state().equals("silent") ? "" : each.detail()));
            }
        }
        feeds.stream().filter(Feed::stale).forEach(feed -> alerts.add(new Alert("feed", feed.topic(), "stale", "")));
        return alerts;
    }
}
