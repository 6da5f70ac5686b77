package org.ballast.cli.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.avro.SettingsRecord;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.input.BadInputException;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Times;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Snapshot;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.gate.Outcomes;
import org.ballast.sequencer.journal.Mode;
import org.ballast.sequencer.source.JournalHistory;
import org.jspecify.annotations.Nullable;

/**
 * What a replay will do.
 *
 * @param settings the source's, as they stood at the replay's start
 * @param timetable that of the replay itself
 * @param snapshot the state that it starts from, if not from the journal's first entry
 */
record ReplayPlan(
        Mode mode,
        Settings settings,
        Timetable timetable,
        Gate last,
        @Nullable Snapshot snapshot) {
    static ReplayPlan ofJournal(
            Cluster source,
            @Nullable String fromText,
            @Nullable String toText,
            boolean whole,
            List<String> overrides,
            @Nullable Double speed) {
        var history = new ArrayList<SettingsRecord>();
        TopicReader.readAll(source, Topics.SETTINGS, history::add);
        // The end of a step has no outcome, and may have come after the last gate that has one.
        Optional<Gate> stepEnd = TopicReader.last(source, Topics.SEQUENCER_STATE)
                .map(SequencerStateRecord::getMarker)
                .map(marker -> GateMapping.gate(marker.getGate()))
                .filter(gate -> gate.kind() == Gate.Kind.STEP_END);
        Gate last = stepEnd.or(() ->
                        TopicReader.last(source, Topics.GATES).map(outcome -> GateMapping.gate(outcome.getGate())))
                .orElseThrow(() -> new BadInputException(
                        "namespace '" + source.namespace() + "'",
                        "no gate has closed in it; to replay its input topics, give --inputs ballast.yaml"));
        Settings first = GateMapping.settings(history.get(0).getGiven());
        ReplayStart start = ReplayStart.of(
                source, fromText == null ? Instant.EPOCH : StageOptions.time("--from", fromText, first), whole);
        Instant from = start.from();
        Instant to = toText == null ? Instant.MAX : StageOptions.time("--to", toText, first);
        if (!from.isBefore(to)) {
            throw new BadInputException("--to", "must be after --from");
        } else if (from.isAfter(last.time())) {
            throw new BadInputException("--from", "is after the source's last gate, at " + last.time());
        }
        Settings settings = history.stream()
                .filter(record -> record.getSince().isBefore(from))
                .reduce((earlier, later) -> later)
                .map(record -> GateMapping.settings(record.getGiven()))
                .orElse(first);
        Settings whatIf = settings.with(overrides);
        if (!whatIf.grid().equals(settings.grid())
                && from.isAfter(history.get(0).getSince())) {
            throw new BadInputException("step", "cannot change after decisions that are copied; leave out --from");
        }
        // A period's last report closes at or after its end, and belongs to it.
        boolean toTheEnd = to.isAfter(last.time()) || (settings.to() != null && !to.isBefore(settings.to()));
        Gate until = toTheEnd ? last : Outcomes.end(to.minusMillis(1));
        return new ReplayPlan(
                Mode.history(JournalHistory.opener(source, start.snapshot(), from, until, overrides), from, speed),
                settings,
                new Timetable(whatIf, history.get(0).getSince()),
                until,
                start.snapshot());
    }

    static ReplayPlan ofInputs(
            Cluster source,
            Path file,
            @Nullable String from,
            @Nullable String to,
            List<String> overrides,
            @Nullable Double speed)
            throws IOException {
        var all = new ArrayList<>(overrides);
        Optional.ofNullable(from).ifPresent(time -> all.add("from=" + time));
        Optional.ofNullable(to).ifPresent(time -> all.add("to=" + time));
        Settings settings = SettingsFile.read(Files.isDirectory(file) ? file.resolve("ballast.yaml") : file, all);
        if (settings.from() == null || settings.to() == null) {
            throw new BadInputException("--inputs", "needs a period: give --from and --to");
        }
        return new ReplayPlan(
                RunNamespace.mode(source, settings, speed),
                settings,
                new Timetable(settings),
                Outcomes.end(Times.LATEST),
                null);
    }

    /** The gates that are recomputed. */
    Stream<Gate> gates() {
        return timetable
                .gates()
                .dropWhile(gate -> gate.time().isBefore(mode.from()))
                .takeWhile(gate -> gate.compareTo(last) <= 0);
    }
}
