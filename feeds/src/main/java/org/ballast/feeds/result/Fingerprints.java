package org.ballast.feeds.result;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

    private static final Set<String> FIGURES = Set.of(
            "mw",
            "price",
            "cost",
            "gap",
            "welfare",
            "make_whole",
            "units_without_plan",
            "payment",
            "for_energy",
            "startup_cost",
            "imbalance_price",
            "version");
    private static final Set<String> TIMES = Set.of("frame_start", "start", "end", "time", "arrival");

    final ResultReader reader;
    final Settings settings;
    private final boolean releasedOnly;
    final Map<Part, Long> digests = new HashMap<>();

    /** @param releasedOnly whether to leave out the files and columns that release 0.1.0 did not write */
    Fingerprints(ResultReader reader, boolean releasedOnly) {
        this.reader = reader;
        this.releasedOnly = releasedOnly;
        settings = reader.settings();
        for (ResultFile file : ResultFile.values()) {
            if (!releasedOnly || file.isInEveryFolder()) {
                rows(file, (part, row) -> digests.merge(part, hash(row), Long::sum));
            }
        }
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
        List<Function<Row, String>> cells =
                columns.stream().map(Fingerprints::cell).toList();
        reader.<Map.Entry<Part, String>>read(file, entry -> each.accept(entry.getKey(), entry.getValue()), row -> {
            var text = new StringJoiner(",");
            cells.forEach(cell -> text.add(cell.apply(row)));
            return Map.entry(new Part(gate(file, row), file), text.toString());
        });
    }

    private static Function<Row, String> cell(String column) {
        if (TIMES.contains(column)) {
            var spelt = new HashMap<Instant, String>();
            return row -> spelt.computeIfAbsent(row.time(column), Instant::toString);
        }
        if (FIGURES.contains(column)
                || column.endsWith("_mw")
                || column.endsWith("_mwh")
                || column.endsWith("charge")) {
            return row -> row.has(column) ? Amounts.text(row.number(column)) : "";
        }
        return row -> row.text(column);
    }

    private @Nullable Gate gate(ResultFile file, Row row) {
        return switch (file) {
            case POSITIONS, PORTFOLIOS, ZONES, REJECTED, NOTICES, CUTS, SETTLEMENT, PAYMENTS, BALANCE, IMBALANCES ->
                null;
            case MECHANISM, MARGINS -> gate(BalancingProcess.BM, ResultReader.frame(row));
            case PRICES, FLOWS -> gate(ResultReader.process(row), row.time("start"));
            default -> gate(ResultReader.process(row), ResultReader.frame(row));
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
