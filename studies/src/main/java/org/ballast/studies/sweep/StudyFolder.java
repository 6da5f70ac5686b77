package org.ballast.studies.sweep;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ballast.feeds.intake.Folders;
import org.ballast.model.input.BadInputException;

/** The folder of a study: a small file for each run that reached its end, and at the last the tables and the page. One process has it at a time. */
public final class StudyFolder implements AutoCloseable {
    private static final String MEANS = "study.csv";
    private static final String RUNS = "runs.csv";
    private static final String PAGE = "study.html";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Study study;
    private final Path folder;
    private final Path runs;
    private final PrintWriter progress;
    /** It is locked, and holds the fingerprint of the study that was last run here. */
    private final FileChannel marker;

    private final Map<String, RunOutcome> outcomes = new HashMap<>();
    private final int total;

    /**
     * Takes up the runs that are already done.
     *
     * @throws BadInputException if the folder is in use, or holds files that would be overwritten
     */
    public StudyFolder(Study study, Path folder, PrintWriter progress) throws IOException {
        this.study = study;
        this.folder = folder;
        this.progress = progress;
        runs = folder.resolve("runs");
        total = study.runIds().size();
        Path fingerprint = runs.resolve("fingerprint");
        refuseOtherFiles(Files.exists(fingerprint));
        Files.createDirectories(runs);
        marker = FileChannel.open(
                fingerprint, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        try {
            lock();
            resume();
        } catch (IOException | RuntimeException failure) {
            marker.close();
            throw failure;
        }
    }

    private void refuseOtherFiles(boolean isStudy) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder.toString(), "is a file, not a folder");
        } else if (Files.exists(folder) && Files.isSameFile(folder, study.file.scenario)) {
            throw new BadInputException(folder.toString(), "holds the scenario; choose another folder for the results");
        }
        for (String name : List.of(MEANS, RUNS, PAGE)) {
            if (!isStudy && Files.exists(folder.resolve(name))) {
                throw new BadInputException(
                        folder.toString(),
                        "holds a " + name + " that no study wrote; choose another folder for the results");
            }
        }
    }

    private void lock() throws IOException {
        if (!Folders.takes(marker)) {
            throw new BadInputException(
                    folder.toString(), "is in use by another study; give each worker a folder of its own");
        }
    }

    private void resume() throws IOException {
        for (String id : study.runIds()) {
            try {
                Optional.ofNullable(JSON.readValue(file(id).toFile(), RunOutcome.class))
                        .ifPresent(outcome -> outcomes.put(id, outcome));
            } catch (IOException missingOrCutShort) {
                // The run is done again.
            }
        }
        ByteBuffer now = StandardCharsets.US_ASCII.encode(study.fingerprint());
        ByteBuffer before = ByteBuffer.allocate(now.remaining());
        if (marker.read(before, 0) > 0 && !before.flip().equals(now)) {
            progress.println(
                    "The study file, its scenario or Ballast's release has changed since this folder was written. Only runs that are unchanged still count.");
        }
        marker.write(now, 0);
        for (String name : List.of(MEANS, RUNS, PAGE)) {
            Files.deleteIfExists(folder.resolve(name));
        }
        progress.println(
                "Study " + study.fingerprint() + ": " + total + " runs, of which " + outcomes.size() + " are done.");
    }

    private Path file(String id) {
        return runs.resolve(id + ".json");
    }

    /** Where a run's own files are kept, if they are. */
    Path filesOf(String id) {
        return runs.resolve(id);
    }

    /** The runs that have ended, by id. */
    public synchronized Map<String, RunOutcome> outcomes() {
        return Map.copyOf(outcomes);
    }

    /** The first success of a run stands. A failure is not stored, so the next start tries again. */
    public synchronized void add(String id, RunOutcome outcome) {
        RunOutcome earlier = outcomes.get(id);
        if (earlier != null && (!earlier.failed() || outcome.failed())) {
            return;
        }
        if (!outcome.failed()) {
            try {
                JSON.writeValue(file(id).toFile(), outcome);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        outcomes.put(id, outcome);
        progress.println(("[" + outcomes.size() + "/" + total + "] "
                        + study.run(id).name() + (outcome.failed() ? " failed: " + outcome.failure() : ""))
                .replaceAll("\\p{Cc}", " "));
    }

    public synchronized boolean isComplete() {
        return outcomes.size() == total;
    }

    /** Writes the tables and the page of a complete study, and returns its closing summary. */
    public synchronized String finish() throws IOException {
        var table = new StudyTable(study, outcomes);
        table.writeRuns(folder.resolve(RUNS));
        table.writeMeans(folder.resolve(MEANS));
        Files.writeString(folder.resolve(PAGE), StudyPage.of(table));
        int failed = table.failed().size();
        return StudyWords.summary(table) + "\n\n"
                + (study.file.seeds > 1
                        ? "Means of " + study.file.seeds + " seeds, with 95% confidence intervals.\n"
                        : "")
                + (failed == 0
                        ? ""
                        : failed + " of " + study.runs.size() + " runs failed and are in no mean; " + RUNS
                                + " has their causes.\n")
                + "The study is in " + folder + "; start with " + PAGE + ".";
    }

    @Override
    public void close() throws IOException {
        marker.close();
    }
}
