package org.ballast.feeds.result;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;

/**
 * A result folder while it is written. Files grow in a subfolder and are moved out at the end, the summary last, so a
 * folder with a summary is complete.
 */
final class ResultFolder extends ResultTables {
    static final String SUMMARY = "summary.json";
    static final String UNFINISHED = "unfinished";
    private static final String REPORT = "report.html";
    private static final String HINDSIGHT = "hindsight.json";

    private final Path folder;
    private final Path work;
    private final ResultLayout layout;
    private final Map<ResultFile, TableParts> tables = new EnumMap<>(ResultFile.class);
    private final Map<ResultFile, Map<BalancingProcess, RowWriter>> parts = new EnumMap<>(ResultFile.class);

    ResultFolder(Path folder, ResultLayout layout) {
        super(folder.resolve(UNFINISHED));
        this.folder = folder;
        this.work = folder.resolve(UNFINISHED);
        this.layout = layout;
        refuseOtherFiles();
        try {
            Files.createDirectories(work);
            for (String name : Stream.concat(Stream.of(SUMMARY, REPORT, HINDSIGHT), names().stream())
                    .toList()) {
                Files.deleteIfExists(folder.resolve(name));
            }
            removeScratchFiles();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The settings, and every table in either format. */
    private static List<String> names() {
        return Stream.concat(
                        Stream.of(ResultFile.values())
                                .flatMap(
                                        file -> Stream.of(ResultFormat.values()).map(file::fileName)),
                        Stream.of(SettingsFile.NAME))
                .toList();
    }

    /** A run that was cut short leaves them. */
    private void removeScratchFiles() throws IOException {
        List<String> whole = names();
        try (var files = Files.newDirectoryStream(
                work,
                file -> file.toString().endsWith(".part")
                        || file.toString().endsWith(".rows")
                        || whole.contains(String.valueOf(file.getFileName())))) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
    }

    private void refuseOtherFiles() {
        if (!Files.exists(folder)) {
            return;
        }
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder.toString(), "is a file, not a folder");
        }
        if (ScenarioReader.holdsUnitsOrSeries(folder)) {
            throw new BadInputException(folder.toString(), "holds a scenario; choose another folder for the results");
        }
        if (!Files.exists(folder.resolve(SUMMARY)) && !Files.exists(work)) {
            for (String name : names()) {
                if (Files.exists(folder.resolve(name))) {
                    throw new BadInputException(
                            folder.toString(),
                            "holds a " + name + " that no run wrote; choose another folder for the results");
                }
            }
        }
    }

    /** Each process has a part of its own, so joining the parts gives a sorted file. */
    @Override
    RowWriter rows(ResultFile file, BalancingProcess process) {
        if (!keeps(file)) {
            return RowWriter.NOWHERE;
        }
        Map<BalancingProcess, RowWriter> open =
                parts.computeIfAbsent(file, key -> new EnumMap<>(BalancingProcess.class));
        RowWriter rows = open.get(process);
        if (rows == null) {
            rows = table(file).open(partPath(file, process));
            open.put(process, rows);
        }
        return rows;
    }

    @Override
    boolean keeps(ResultFile file) {
        return file.isWrittenAt(layout.detail());
    }

    private TableParts table(ResultFile file) {
        return tables.computeIfAbsent(file, key -> TableParts.of(file, layout.format()));
    }

    private Path partPath(ResultFile file, BalancingProcess process) {
        return work.resolve(Labels.of(file) + "-" + Labels.of(process) + ".part");
    }

    @Override
    void complete(Settings settings, Summary summary) {
        close();
        try {
            var names = new ArrayList<String>();
            for (ResultFile file : ResultFile.values()) {
                // A run with no grid has no table of lines.
                if (keeps(file) && (file != ResultFile.LINE_FLOWS || parts.containsKey(file))) {
                    names.add(file.fileName(layout.format()));
                    table(file).join(work.resolve(file.fileName(layout.format())));
                    for (BalancingProcess process : BalancingProcess.values()) {
                        Files.deleteIfExists(partPath(file, process));
                    }
                }
            }
            SettingsFile.write(Settings.ofRecorded(settings.recorded()), work.resolve(SettingsFile.NAME));
            Files.writeString(work.resolve(SUMMARY), SummaryJson.of(summary, layout.detail()));
            names.addAll(List.of(SettingsFile.NAME, SUMMARY));
            for (String name : names) {
                Files.move(work.resolve(name), folder.resolve(name));
            }
            Files.delete(work);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void close() {
        super.close();
        tables.values().forEach(TableParts::close);
    }
}
