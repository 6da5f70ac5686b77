package org.ballast.sequencer.journal;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.SettingsRecord;
import org.ballast.avro.SubjectRecord;
import org.ballast.model.admission.Limits;
import org.ballast.model.grid.GridPart;
import org.ballast.model.input.Input;
import org.ballast.model.journal.Event;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.GridMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.TopicReader;
import org.ballast.schemas.topic.Topics;
import org.ballast.sequencer.admission.Admission;
import org.ballast.sequencer.admission.GridAdmission;
import org.ballast.sequencer.source.Arrival;

/** Writes each arrival to the journal, or to {@code rejected} with its reason. */
final class Intake {
    private static final int LONGEST_TEXT = 20_000;

    private final JournalWriter writer;
    private final SequencerMetrics metrics;
    private final Admission admission;
    private final GridAdmission grid;

    Intake(Cluster cluster, JournalWriter writer, SequencerMetrics metrics) {
        this.writer = writer;
        this.metrics = metrics;
        var defined = new HashMap<String, Boolean>();
        var buses = new HashMap<String, String>();
        TopicReader.readAll(cluster, Topics.SUBJECTS, subject -> {
            defined.put(subject.getName(), subject.getDefined());
            buses.put(subject.getName(), subject.getBus());
        });
        this.grid = new GridAdmission(buses);
        TopicReader.readAll(cluster, Topics.ADMITTED_GRIDS, part -> grid.add(GridMapping.part(part)));
        this.admission = new Admission(
                defined.keySet(),
                defined.entrySet().stream()
                        .filter(entry -> !entry.getValue())
                        .map(Map.Entry::getKey)
                        .toList(),
                grid);
    }

    void configure(Instant time, Settings settings) {
        writer.append(time, new Event.Configured(settings));
        writer.publish(Topics.SETTINGS, "settings", new SettingsRecord(time, GateMapping.records(settings)));
    }

    /** @param admitted told of the input that enters the journal */
    void admit(Arrival arrival, Settings settings, Consumer<Input> admitted) {
        if (arrival instanceof Arrival.Received received) {
            var record = received.record();
            List<String> refusals = received.input() == null
                    ? List.of(received.fault())
                    : judge(received.input(), arrival.time(), settings, admitted);
            String key =
                    received.input() != null ? received.input().key() : Objects.requireNonNullElse(record.key(), "");
            ByteBuffer bytes = record.value() == null
                    ? null
                    : ByteBuffer.wrap(record.value(), 0, Math.min(record.value().length, Limits.RECORD_BYTES));
            refusals.forEach(reason -> reject(new RejectedRecord(
                    arrival.time(),
                    received.topic().name(),
                    cut(key),
                    cut(reason),
                    record.partition(),
                    record.offset(),
                    bytes)));
        } else if (((Arrival.Recorded) arrival).event() instanceof Event.Admitted earlier) {
            // A what-if's settings may refuse what the source admitted. Its bytes stay in the source's journal.
            judge(earlier.input(), arrival.time(), settings, admitted)
                    .forEach(reason -> reject(new RejectedRecord(
                            arrival.time(),
                            Topics.of(earlier.input()).name(),
                            earlier.input().key(),
                            cut(reason),
                            -1,
                            -1L,
                            null)));
        } else {
            writer.append(arrival.time(), ((Arrival.Recorded) arrival).event());
        }
    }

    private List<String> judge(Input input, Instant time, Settings settings, Consumer<Input> admitted) {
        Admission.Verdict verdict = admission.judge(input, time, settings);
        if (verdict.admitted() != null) {
            writer.append(time, new Event.Admitted(verdict.admitted()));
            admitted.accept(verdict.admitted());
        }
        if (verdict.admitted() instanceof GridPart part) {
            writer.publish(Topics.ADMITTED_GRIDS, part.key(), GridMapping.record(part));
        }
        if (verdict.newUnit() != null) {
            writer.publish(
                    Topics.SUBJECTS,
                    verdict.newUnit(),
                    new SubjectRecord(
                            verdict.newUnit(), admission.isDefined(verdict.newUnit()), grid.busOf(verdict.newUnit())));
        }
        return verdict.refusals();
    }

    private void reject(RejectedRecord rejected) {
        writer.publish(
                Topics.REJECTED,
                rejected.getKey().substring(0, Math.min(rejected.getKey().length(), Limits.NAME_LENGTH)),
                rejected);
        metrics.add("rejected_total", 1);
    }

    /** Keeps the record that reports a fault within the size that a broker takes. */
    private static String cut(String text) {
        return text.substring(0, Math.min(text.length(), LONGEST_TEXT));
    }
}
