package org.ballast.cli.pipeline;

import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.ballast.model.gate.Gate;

/** A progress bar over market time. On a terminal it redraws in place; in a log it adds a line every few seconds. */
final class Progress implements Consumer<Instant>, AutoCloseable {
    private static final DateTimeFormatter SHOWN =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final PrintWriter err;

    @SuppressWarnings(
            "SystemConsoleNull") // Console.isTerminal is not in Java 17. On Java 22 to 24 a log gets the redrawn bar.
    private final boolean terminal = System.console() != null;

    private final List<Instant> gates;
    private final ProgressBar bar;
    private String drawn = "";

    Progress(PrintWriter err, Stream<Gate> timetable) {
        this.err = err;
        this.gates = timetable.filter(Gate::isDecision).map(Gate::time).toList();
        this.bar = new ProgressBarBuilder()
                .setTaskName("Decisions")
                .setInitialMax(gates.size())
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(terminal ? 200 : 10_000)
                .setConsumer(new DelegatingProgressBarConsumer(this::draw, 99))
                .build();
    }

    private synchronized void draw(String line) {
        if (!line.equals(drawn)) {
            drawn = line;
            err.print(terminal ? "\r" + line : line.stripTrailing() + System.lineSeparator());
            err.flush();
        }
    }

    /** Prints a line of text above the bar. */
    synchronized void say(String text) {
        err.println(terminal ? "\r" + " ".repeat(drawn.length()) + "\r" + text : text);
        drawn = "";
    }

    @Override
    public void accept(Instant marketTime) {
        int reached = Collections.binarySearch(gates, marketTime.plusNanos(1));
        bar.stepTo(-reached - 1L).setExtraMessage(SHOWN.format(marketTime));
    }

    @Override
    public void close() {
        bar.close();
        if (terminal) {
            err.println();
        }
    }
}
