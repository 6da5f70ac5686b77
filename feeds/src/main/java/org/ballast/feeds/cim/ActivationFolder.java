package org.ballast.feeds.cim;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.feeds.cim.ActivationDocument.Instruction;
import org.ballast.feeds.intake.Codes;
import org.ballast.feeds.intake.Folders;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.BadInputException;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/**
 * A folder with a subfolder of activation documents for each provider. Each document appears whole and once, even if it
 * is taken away at once: it is staged out of sight, the writer's place is saved, and only then is it moved in.
 */
public final class ActivationFolder implements AutoCloseable {
    /** No portfolio's folder begins as this one does. */
    private static final String NO_PORTFOLIO = "_no-portfolio";

    private static final String STATE = ".ballast-place.json";
    private static final ObjectMapper JSON = new ObjectMapper();

    /** A unit's provider and code from some time on. */
    private record Holder(long since, String portfolio, String eic) {}

    /** @param round the last staging that is to be moved in */
    private record Saved(
            String source, long since, long round, Map<String, Long> offsets, Map<String, List<Holder>> units) {}

    private record Provider(String folder, String name) {}

    private final Path folder;
    private final FileChannel lock;
    private Saved saved;

    /**
     * Takes the folder for itself, and finishes what an earlier writer left.
     *
     * @param source tells this history from any other
     * @param since if the folder is new, the frames that are delivered by then get no documents
     */
    public ActivationFolder(Path folder, String source, Instant since) throws IOException {
        this.folder = Folders.create(folder);
        this.lock = Folders.lock(folder, "already gets its activation documents from another process");
        this.saved = new Saved(source, since.toEpochMilli(), 0, Map.of(), new TreeMap<>());
        try {
            if (!Files.exists(folder.resolve(STATE))) {
                save(saved);
            }
            recover();
        } catch (IOException | BadInputException failure) {
            lock.close();
            throw failure;
        }
    }

    /** Goes back to the last commit, and returns the offsets that it was given. */
    public Map<String, Long> recover() throws IOException {
        Path state = folder.resolve(STATE);
        Saved found;
        try {
            found = JSON.readValue(Files.readAllBytes(state), Saved.class);
        } catch (JsonProcessingException damaged) {
            found = null;
        }
        if (found == null || !saved.source.equals(found.source)) {
            throw new BadInputException(
                    state.toString(),
                    (found == null ? "is damaged" : "belongs to another namespace, or to an earlier one of this name")
                            + "; name another folder, or remove this file to start afresh");
        }
        saved = found;
        clear(saved.round, true);
        clear(saved.round + 1, false);
        return saved.offsets;
    }

    /** Notes a unit's standing data. Those of one unit come in their order. */
    public void define(Unit unit, Instant arrival) {
        List<Holder> holders = saved.units.computeIfAbsent(unit.name(), name -> new ArrayList<>(1));
        Holder last = holders.isEmpty() ? null : holders.get(holders.size() - 1);
        if (last == null || !last.portfolio.equals(unit.portfolio()) || !last.eic.equals(unit.eic())) {
            holders.add(new Holder(arrival.toEpochMilli(), unit.portfolio(), unit.eic()));
        }
    }

    /** Prepares the documents for all the activations of one frame. */
    public void stage(List<Activation> frame, Instant sentAt, Settings settings) throws IOException {
        if (frame.stream().allMatch(move -> move.end().toEpochMilli() <= saved.since)) {
            return;
        }
        var byProvider = new LinkedHashMap<Provider, List<Activation>>();
        for (Activation move : frame) {
            String portfolio = holder(move, sentAt).portfolio;
            byProvider
                    .computeIfAbsent(
                            portfolio.isEmpty()
                                    ? new Provider(NO_PORTFOLIO, move.unit())
                                    : new Provider(Codes.fileName(portfolio), portfolio),
                            provider -> new ArrayList<>())
                    .add(move);
        }
        Activation first = frame.get(0);
        String frameId = Gate.frameId(first.process(), first.frameStart());
        for (var each : byProvider.entrySet()) {
            Provider provider = each.getKey();
            String mrid = frameId + "-" + Codes.digest(provider.folder + "/" + provider.name);
            var document = new ActivationDocument(
                    mrid,
                    first.process(),
                    first.frameStart(),
                    Code.party(provider.name),
                    sentAt,
                    frameId,
                    Instruction.of(each.getValue(), settings, move -> holder(move, sentAt).eic));
            Folders.writeWhole(
                    Files.createDirectories(staging(saved.round + 1).resolve(provider.folder))
                            .resolve(mrid + ".xml"),
                    document::write);
        }
    }

    /** An outside order that moves no unit has no known provider, even if a unit has its name. */
    private Holder holder(Activation move, Instant time) {
        return saved.units.getOrDefault(move.unit(), List.of()).stream()
                .filter(holder -> move.movesUnit())
                .reduce((earlier, later) -> later.since <= time.toEpochMilli() ? later : earlier)
                .orElse(new Holder(0, "", ""));
    }

    /** Hands over what is staged, and keeps the offsets from which to go on. */
    public void commit(Map<String, Long> offsets) throws IOException {
        save(new Saved(saved.source, saved.since, saved.round + 1, Map.copyOf(offsets), saved.units));
        clear(saved.round, true);
    }

    private void save(Saved state) throws IOException {
        Folders.writeWhole(folder.resolve(STATE), draft -> JSON.writeValue(draft.toFile(), state));
        saved = state;
    }

    private Path staging(long round) {
        return folder.resolve(".staged-" + round);
    }

    private void clear(long round, boolean handOver) throws IOException {
        Path staging = staging(round);
        if (!Files.exists(staging)) {
            return;
        }
        for (Path provider : list(staging)) {
            for (Path file : list(provider)) {
                if (handOver) {
                    Files.createDirectories(folder.resolve(staging.relativize(provider)));
                    Files.move(file, folder.resolve(staging.relativize(file)), StandardCopyOption.ATOMIC_MOVE);
                } else {
                    Files.delete(file);
                }
            }
            Files.delete(provider);
        }
        Files.delete(staging);
    }

    private static List<Path> list(Path parent) throws IOException {
        try (Stream<Path> files = Files.list(parent)) {
            return files.sorted().toList();
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
