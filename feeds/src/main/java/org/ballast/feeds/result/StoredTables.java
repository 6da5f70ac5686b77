package org.ballast.feeds.result;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ballast.feeds.table.Findings;
import org.ballast.feeds.table.Row;
import org.ballast.feeds.table.Spelling;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;

/** The tables of a finished result folder, in whichever format and detail they were written. */
final class StoredTables {
    private final Path folder;
    private final ResultFormat format;
    private final ResultDetail detail;

    /** @throws BadInputException if the folder is missing, or its run did not finish */
    StoredTables(Path folder) {
        this.folder = folder;
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder.toString(), "no such folder");
        }
        if (Files.exists(folder.resolve(ResultFolder.UNFINISHED))
                && !Files.exists(folder.resolve(ResultFolder.SUMMARY))) {
            throw new BadInputException(folder.toString(), "holds a run that has not finished");
        }
        format = count(ResultFormat.PARQUET) > count(ResultFormat.CSV) ? ResultFormat.PARQUET : ResultFormat.CSV;
        detail = SummaryJson.detail(folder.resolve(ResultFolder.SUMMARY));
    }

    /** An analyst may have saved a few tables in the other format beside those of the run. */
    private long count(ResultFormat stored) {
        return Stream.of(ResultFile.values())
                .filter(file -> Files.isRegularFile(folder.resolve(file.fileName(stored))))
                .count();
    }

    String fileName(ResultFile file) {
        return file.fileName(format);
    }

    boolean isLeftOut(ResultFile file) {
        return !file.isWrittenAt(detail);
    }

    /** Whether it was written by a release that cuts and settles. */
    boolean isSettled() {
        return has(ResultFile.SETTLEMENT) || isLeftOut(ResultFile.SETTLEMENT);
    }

    private boolean has(ResultFile file) {
        return Files.isRegularFile(folder.resolve(fileName(file)));
    }

    /** A table that came after release 0.1.0 has no rows in a folder that lacks it, unless its run left it out. */
    <T> void read(ResultFile file, Consumer<T> each, Function<Row, T> typed) {
        if (file.isReleased() || has(file) || isLeftOut(file)) {
            cells(file, row -> {
                T value = typed.apply(row);
                if (row.isSound()) {
                    each.accept(value);
                }
            });
        }
    }

    void cells(ResultFile file, Consumer<Row> each) {
        require(file);
        var findings = new Findings();
        Path path = existing(fileName(file));
        if (format == ResultFormat.PARQUET) {
            Table.readParquet(path, file.columns(), findings, each);
        } else {
            Table.read(
                    new TextSource(path.toString(), () -> Files.newInputStream(path)),
                    file.columns(),
                    Spelling.UTC,
                    findings,
                    each);
        }
        findings.refuseIfFaulty();
    }

    /** @throws BadInputException if the run left the table out */
    void require(ResultFile file) {
        if (isLeftOut(file)) {
            throw new BadInputException(
                    folder.toString(),
                    "has no " + fileName(file) + ", since it was written with --detail " + Labels.of(detail)
                            + "; write it again with --detail " + Labels.of(file.leastDetail()));
        }
    }

    Path existing(String name) {
        Path file = folder.resolve(name);
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(folder.toString(), "has no " + name + "; is it a result folder?");
        }
        return file;
    }
}
