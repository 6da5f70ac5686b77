package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;
import static org.ballast.schemas.mapping.Fields.label;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.ballast.avro.GateOutcomeRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.MarkerRecord;
import org.ballast.avro.SettingRecord;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.journal.Event;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Gates and settings, to and from Avro. */
public final class GateMapping {
    private record Parsed(List<SettingRecord> records, Settings settings) {}

    /** Nearly every record carries the same settings as the one before. */
    private static volatile @Nullable Parsed latest;

    private GateMapping() {}

    public static GateRecord record(Gate gate) {
        return new GateRecord(
                Labels.of(gate.kind()),
                Labels.of(gate.process()),
                gate.time(),
                gate.frameStart(),
                gate.start(),
                gate.end(),
                gate.execution());
    }

    public static GateOutcomeRecord record(GateOutcome outcome) {
        return new GateOutcomeRecord(
                record(outcome.gate()),
                Labels.of(outcome.status()),
                outcome.detail(),
                outcome.took().toMillis(),
                outcome.allowed().toMillis());
    }

    public static MarkerRecord record(Event.Marker marker) {
        return new MarkerRecord(
                record(marker.gate()),
                marker.deadline(),
                marker.partitions(),
                marker.checkOnly(),
                ResultMapping.records(marker.needs()));
    }

    public static Gate gate(GateRecord record) {
        return new Gate(
                label(Gate.Kind.class, "kind", record.getKind()),
                label(BalancingProcess.class, "process", record.getProcess()),
                record.getTime(),
                record.getFrameStart(),
                record.getStart(),
                record.getEnd(),
                record.getExecution());
    }

    public static GateOutcome outcome(GateOutcomeRecord record) {
        return new GateOutcome(
                gate(record.getGate()),
                label(GateOutcome.Status.class, "status", record.getStatus()),
                record.getDetail(),
                Duration.ofMillis(record.getTookMs()),
                Duration.ofMillis(record.getAllowedMs()));
    }

    public static Event.Marker marker(MarkerRecord record) {
        return new Event.Marker(
                gate(record.getGate()),
                record.getDeadline(),
                record.getPartitions(),
                record.getCheckOnly(),
                ResultMapping.values(record.getNeeds()));
    }

    public static List<SettingRecord> records(Settings settings) {
        return each(
                List.copyOf(settings.recorded().entrySet()),
                entry -> new SettingRecord(entry.getKey(), entry.getValue()));
    }

    public static Settings settings(List<SettingRecord> records) {
        Parsed parsed = latest;
        if (parsed == null || !parsed.records.equals(records)) {
            parsed = new Parsed(
                    List.copyOf(records),
                    Settings.ofRecorded(records.stream()
                            .collect(Collectors.toMap(
                                    SettingRecord::getKey, setting -> List.copyOf(setting.getValues())))));
            latest = parsed;
        }
        return parsed.settings;
    }
}
