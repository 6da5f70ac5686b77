package org.ballast.feeds.result;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.ballast.feeds.table.Row;
import org.ballast.model.amount.Amounts;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.Timetable;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What a result folder holds, in brief: its totals, and a digest of the rows of each file at each gate. A digest is a
 * sum over rows, so a file that was sorted or saved again in a spreadsheet still matches.
 */
final class Fingerprints {
    /** The rows of a file that one gate decided; the gate is null for files that no gate decides. */
    record Part(@Nullable Gate gate, ResultFile file) {}

    static final Comparator<Part> IN_TIME = Comparator.comparing(
                    Part::gate, Comparator.nullsLast(Comparator.<Gate>naturalOrder()))
            .thenComparing(
                    Part::file, Comparator.comparing(Fingerprints::stage).thenComparing(Comparator.naturalOrder()));

    final ResultReader reader;
    final Settings settings;
    private final boolean releasedOnly;
    final Map<Part, Long> digests = new HashMap<>();

    /** @param releasedOnly whether to leave out the columns that release 0.1.0 did not write */
    Fingerprints(ResultReader reader, List<ResultFile> files, boolean releasedOnly) {
        this.reader = reader;
        this.releasedOnly = releasedOnly;
        settings = reader.settings();
        files.forEach(file -> rows(file, (part, row) -> digests.merge(part, hash(row), Long::sum)));
    }

    /** Causes come before their effects: needs, then orders, then what was decided. */
    private static int stage(ResultFile file) {
        return file == ResultFile.NEEDS ? 0 : 1;
    }

    /** The rows of one part, each in the spelling that Ballast writes. */
    List<String> rows(Part wanted) {
        var rows = new ArrayList<String>();
        rows(wanted.file, (part, row) -> {
            if (part.equals(wanted)) {
                rows.add(row);
            }
        });
        return rows;
    }

    private void rows(ResultFile file, BiConsumer<Part, String> each) {
        List<String> columns =
                releasedOnly ? file.columns().required() : file.columns().all();
        List<Function<Row, String>> cells = file.typedColumns().stream()
                .limit(columns.size())
                .map(Fingerprints::cell)
                .toList();
        reader.tables()
                .<Map.Entry<Part, String>>read(file, entry -> each.accept(entry.getKey(), entry.getValue()), row -> {
                    var text = new StringJoiner(",");
                    cells.forEach(cell -> text.add(cell.apply(row)));
                    return Map.entry(new Part(gate(columns, row), file), text.toString());
                });
    }

    private static Function<Row, String> cell(ResultFile.Column column) {
        String name = column.name();
        var spelt = new HashMap<Instant, String>();
        return switch (column.type()) {
            case TIME -> row -> row.has(name) ? spelt.computeIfAbsent(row.time(name), Instant::toString) : "";
            case NUMBER, WHOLE -> row -> row.has(name) ? Amounts.text(row.number(name)) : "";
            case TEXT -> row -> row.text(name);
        };
    }

    /** The rows of a gate begin with its process, or in the mechanism with its frame. */
    private @Nullable Gate gate(List<String> columns, Row row) {
        return switch (columns.get(0)) {
            case "process" ->
                gate(TypedRows.process(row), row.time(columns.contains("frame_start") ? "frame_start" : "start"));
            case "frame_start" -> gate(BalancingProcess.BM, TypedRows.frame(row));
            default -> null;
        };
    }

    /** The gate that decides a frame, with the frame's own span left out so that two periods can be compared. */
    private Gate gate(BalancingProcess process, Instant delivery) {
        if (process == BalancingProcess.BM) {
            Instant time = delivery.minus(settings.mechanism().lead());
            return new Gate(Gate.Kind.MECHANISM, process, time, delivery, delivery, delivery, time);
        }
        Gate gate = Timetable.marketGate(settings, Gate.Kind.TSO, process, delivery);
        return new Gate(
                gate.kind(),
                process,
                gate.time(),
                gate.frameStart(),
                gate.frameStart(),
                gate.frameStart(),
                gate.time());
    }

    /** 64-bit FNV-1a, then mixed so that changes in two rows cannot cancel in the sum. */
    private static long hash(String row) {
        long hash = 0xcbf29ce484222325L;
        for (int i = 0; i < row.length(); i++) {
            hash = (hash ^ row.charAt(i)) * 0x100000001b3L;
        }
        return new SplittableRandom(hash).nextLong();
    }
}
