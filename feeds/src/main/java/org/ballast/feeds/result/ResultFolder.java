package org.ballast.feeds.result;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.feeds.scenario.ScenarioReader;
import org.ballast.feeds.scenario.SettingsFile;
import org.ballast.feeds.table.TableWriter;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.input.BadInputException;
import org.ballast.model.name.Labels;
import org.ballast.model.settings.Settings;

/**
 * A result folder while it is written. Files grow in a subfolder and are moved out at the end, the summary last, so a
 * folder with a summary is complete.
 */
final class ResultFolder implements ResultTables {
    static final String SUMMARY = "summary.json";
    static final String UNFINISHED = "unfinished";
    private static final String REPORT = "report.html";
    private static final String HINDSIGHT = "hindsight.json";

    private final Path folder;
    private final Path work;
    private final Map<ResultFile, SortedMap<String, TableWriter>> parts = new EnumMap<>(ResultFile.class);

    ResultFolder(Path folder) {
        this.folder = folder;
        this.work = folder.resolve(UNFINISHED);
        refuseOtherFiles();
        try {
            Files.createDirectories(work);
            for (String name : Stream.concat(Stream.of(SUMMARY, REPORT, HINDSIGHT), names().stream())
                    .toList()) {
                Files.deleteIfExists(folder.resolve(name));
            }
            for (ResultFile file : ResultFile.values()) {
                for (String part : Labels.all(BalancingProcess.class)) {
                    Files.deleteIfExists(partPath(file, part));
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static List<String> names() {
        return names(List.of(ResultFile.values()));
    }

    private static List<String> names(List<ResultFile> files) {
        return Stream.concat(files.stream().map(ResultFile::fileName), Stream.of(SettingsFile.NAME))
                .toList();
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
    public TableWriter rows(ResultFile file, BalancingProcess process) {
        return parts.computeIfAbsent(file, key -> new TreeMap<>())
                .computeIfAbsent(Labels.of(process), part -> new TableWriter(partPath(file, part), ""));
    }

    private Path partPath(ResultFile file, String part) {
        return work.resolve(Labels.of(file) + "-" + part + ".part");
    }

    @Override
    public void complete(Settings settings, String summary) {
        close();
        try {
            // A run with no grid has no table of lines.
            List<ResultFile> files = Stream.of(ResultFile.values())
                    .filter(file -> file != ResultFile.LINE_FLOWS || parts.containsKey(file))
                    .toList();
            for (ResultFile file : files) {
                join(file);
            }
            SettingsFile.write(Settings.ofRecorded(settings.recorded()), work.resolve(SettingsFile.NAME));
            Files.writeString(work.resolve(SUMMARY), summary);
            for (String name : names(files)) {
                Files.move(work.resolve(name), folder.resolve(name));
            }
            Files.move(work.resolve(SUMMARY), folder.resolve(SUMMARY));
            Files.delete(work);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void join(ResultFile file) throws IOException {
        Path whole = Files.writeString(work.resolve(file.fileName()), file.header() + "\n");
        try (FileChannel out = FileChannel.open(whole, StandardOpenOption.APPEND)) {
            for (String part :
                    parts.getOrDefault(file, Collections.emptySortedMap()).keySet()) {
                try (FileChannel in = FileChannel.open(partPath(file, part))) {
                    long copied = 0;
                    while (copied < in.size()) {
                        copied += in.transferTo(copied, in.size() - copied, out);
                    }
                }
                Files.delete(partPath(file, part));
            }
        }
    }

    @Override
    public void close() {
        parts.values().forEach(writers -> writers.values().forEach(TableWriter::close));
    }
}
