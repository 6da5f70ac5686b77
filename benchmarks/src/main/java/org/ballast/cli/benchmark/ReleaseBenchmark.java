package org.ballast.cli.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.scenario.Scenario;
import org.ballast.feeds.table.Row;
import org.ballast.model.amount.Amounts;
import org.ballast.model.name.Labels;

/**
 * This release against another, one after the other on the same files and under the paper's rules. The other release
 * makes the scenarios, so that both can read them.
 */
final class ReleaseBenchmark implements Benchmark {
    private static final double MOST_RESULT_BYTES = 60e6;
    private static final double MOST_AUCTION_BYTES = 3e9;
    private static final int EXAMPLE_ROUNDS = 3;

    /** What is compared. */
    enum Work {
        EXAMPLE,
        DIRECT,
        KAFKA,
        HISTORY,
        AUCTION
    }

    private record Pair(TimedRun own, TimedRun other) {}

    private final Work work;
    private final Path otherScript;
    private final Launcher other;

    ReleaseBenchmark(Work work, Path otherScript) {
        this.work = work;
        this.otherScript = otherScript;
        this.other = new Launcher(List.of(otherScript.toAbsolutePath().toString()));
    }

    static String nameOf(Work work) {
        return "release-" + Labels.of(work);
    }

    @Override
    public String name() {
        return nameOf(work);
    }

    @Override
    public List<Row> run(Path referenceData, PrintWriter progress) throws IOException {
        return List.of(TimedRun.<Row>inScratch(folder -> switch (work) {
            case EXAMPLE -> example(folder);
            case DIRECT -> day(folder, "direct");
            case KAFKA -> day(folder, "kafka");
            case HISTORY -> history(folder, referenceData);
            case AUCTION -> auctions(folder, progress);
        }));
    }

    private Row example(Path folder) throws IOException {
        Path scenario = otherScript.toRealPath().resolveSibling("examples/three-areas");
        var pairs = new ArrayList<Pair>();
        for (int round = 0; round < EXAMPLE_ROUNDS; round++) {
            pairs.add(both(folder, scenario, "kafka", "csv"));
        }
        pairs.sort(Comparator.comparingDouble(pair -> pair.other.seconds() / pair.own.seconds()));
        Pair median = pairs.get(EXAMPLE_ROUNDS / 2);
        return row(
                "The example's day through Kafka",
                2,
                "",
                median.own.seconds(),
                median.other.seconds(),
                ", the median of " + EXAMPLE_ROUNDS + " pairs",
                true);
    }

    private Row day(Path folder, String engine) throws IOException {
        Path scenario = other.run(folder.resolve("scenario"), "", "generate", "--units=5000", "--areas=10", "--seed=1")
                .results();
        Pair pair = both(folder, scenario, engine, "parquet");
        return row(
                "One day of 5,000 units in 10 areas, " + (work == Work.DIRECT ? "direct engine" : "through Kafka"),
                3,
                ", in at most 60 MB of Parquet",
                pair.own.seconds(),
                pair.other.seconds(),
                String.format(
                        Locale.ROOT,
                        "; %.0f against %.0f MB of results",
                        pair.own.resultBytes() / 1e6,
                        pair.other.resultBytes() / 1e6),
                pair.own.resultBytes() <= MOST_RESULT_BYTES);
    }

    private Row history(Path folder, Path referenceData) throws IOException {
        Path scenario = other.run(
                        folder.resolve("scenario"), "", "import", "rts-gmlc", referenceData.resolve("rts-gmlc"))
                .results();
        Pair pair = both(folder, scenario, "kafka", "csv");
        return row(
                "14 days of RTS-GMLC without its grid, through Kafka",
                2.5,
                "",
                pair.own.seconds(),
                pair.other.seconds(),
                "",
                true);
    }

    /** Release 0.1.0 has only the paper's rules, no grid and only CSV. */
    private Pair both(Path folder, Path scenario, String engine, String format) throws IOException {
        Object[] first = {"run", scenario, "--engine=" + engine};
        Object[] later = {
            "run", scenario, "--engine=" + engine, "--set=rules=atlas", "--set=grid.mode=ignore", "--format=" + format
        };
        TimedRun theirs = other.run(folder.resolve("other"), "", other.version().equals("0.1.0") ? first : later);
        return new Pair(Launcher.own().run(folder.resolve("own"), "", later), theirs);
    }

    /** The time is that of clearing, and the memory that of the whole {@code clear} command. */
    private Row auctions(Path folder, PrintWriter progress) throws IOException {
        Scenario fleet = ClearingBenchmark.largeFleet();
        double ownSeconds = 0;
        double otherSeconds = 0;
        long ownBytes = 0;
        long otherBytes = 0;
        for (ClearingBenchmark.Case each : ClearingBenchmark.CASES) {
            Path book = folder.resolve("book");
            BookFolder.write(ClearingBenchmark.book(fleet, each), fleet.settings(), book);
            TimedRun theirs = other.run(folder.resolve("other"), "", "clear", book);
            TimedRun ours = Launcher.own().run(folder.resolve("own"), "", "clear", book);
            double own = ours.summary("/timings/clearing");
            double theirTime = theirs.summary("/timings/clearing");
            progress.printf(
                    Locale.ROOT,
                    "%s: cleared in %.1f s against %.1f s, of a command of %.1f s against %.1f s%n",
                    each.name(),
                    own,
                    theirTime,
                    ours.seconds(),
                    theirs.seconds());
            ownSeconds += own;
            otherSeconds += theirTime;
            ownBytes = Math.max(ownBytes, ours.residentBytes());
            otherBytes = Math.max(otherBytes, theirs.residentBytes());
        }
        return row(
                "Three auctions of over 500,000 orders",
                2,
                ", in at most 3 GB",
                ownSeconds,
                otherSeconds,
                String.format(Locale.ROOT, "; at most %.1f against %.1f GB", ownBytes / 1e9, otherBytes / 1e9),
                ownBytes > 0 && ownBytes <= MOST_AUCTION_BYTES);
    }

    private Row row(
            String what,
            double target,
            String alsoAsked,
            double own,
            double theirs,
            String alsoMeasured,
            boolean alsoMet)
            throws IOException {
        return new Row(
                what,
                Amounts.text(target) + " times faster than " + other.version() + alsoAsked,
                String.format(
                        Locale.ROOT, "%.2f times (%.1f s against %.1f s)%s", theirs / own, own, theirs, alsoMeasured),
                theirs / own >= target && alsoMet);
    }
}
