package org.ballast.feeds.live;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.ballast.feeds.cim.Acknowledgements;
import org.ballast.feeds.format.FeedMemory;
import org.ballast.feeds.format.FeedReader;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Folders;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Roster;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.jspecify.annotations.Nullable;

/** Reads files and sends what they hold. What it remembers of them changes only once they are sent. */
public final class Courier {
    private final Destination destination;
    private final @Nullable Path memoryFile;
    private final @Nullable Path acknowledged;
    private byte @Nullable [] remembered;

    /** With a memory file, what earlier files left is kept across restarts. */
    public Courier(Destination destination, @Nullable Path memoryFile) {
        this(destination, memoryFile, null);
    }

    /** @param acknowledged where to acknowledge the market documents that are {@link #receive received}, if anywhere */
    public Courier(Destination destination, @Nullable Path memoryFile, @Nullable Path acknowledged) {
        this.acknowledged = acknowledged;
        this.destination = destination;
        this.memoryFile = memoryFile;
        if (memoryFile != null && Files.exists(memoryFile)) {
            try {
                remembered = Files.readAllBytes(memoryFile);
                FeedMemory.restore(remembered);
            } catch (IOException | RuntimeException damaged) {
                throw new BadInputException(
                        memoryFile.toString(), "is not a memory of feeds that can be read; remove it to start afresh");
            }
        }
    }

    /**
     * Sends the files as one whole, unless that id was sent before.
     *
     * @param intact asked between reading and sending, in case the files were still being written
     * @return whether they are now sent
     * @throws BadInputException if they are refused; any other failure may pass
     */
    public synchronized boolean deliver(
            String id, List<FeedFile> files, BooleanSupplier intact, Consumer<String> report) throws IOException {
        return deliver(id, files, intact, new Acknowledgements(null), report);
    }

    /**
     * Delivers files that their senders brought, and acknowledges the market documents among them once they are sent.
     *
     * @param lastChance whether a refusal is final, and so is acknowledged too
     */
    public synchronized boolean receive(
            String id, List<FeedFile> files, BooleanSupplier intact, boolean lastChance, Consumer<String> report)
            throws IOException {
        var acknowledgements = new Acknowledgements(acknowledged);
        try {
            return deliver(id, files, intact, acknowledgements, report);
        } catch (BadInputException refused) {
            if (lastChance && intact.getAsBoolean()) {
                acknowledgements.refuse(refused.faults());
                acknowledgements.write(Instant.now());
            }
            throw refused;
        }
    }

    private boolean deliver(
            String id,
            List<FeedFile> files,
            BooleanSupplier intact,
            Acknowledgements acknowledgements,
            Consumer<String> report)
            throws IOException {
        FeedMemory memory = remembered == null ? FeedMemory.empty() : FeedMemory.restore(remembered);
        Roster roster = destination.roster();
        Intake intake = FeedReader.news(files, roster, memory, acknowledgements);
        if (!intact.getAsBoolean()) {
            return false;
        }
        List<Input> inputs = intake.inputs();
        Instant arrival = acknowledgements.isEmpty() ? Input.OUTSET : destination.earliestArrival();
        boolean fresh = inputs.isEmpty() || destination.publishOnce(id, inputs);
        // What was sent before may have been in time then.
        acknowledgements.foresee(
                acknowledgements.isEmpty() ? List.of() : inputs,
                fresh ? arrival : Input.OUTSET,
                roster.settings().orElseThrow());
        acknowledgements.write(Instant.now());
        // The feed's own time, since a replayed or simulated market is not on the wall clock.
        Instant latest = inputs.stream()
                .map(Input::issuedAt)
                .max(Comparator.naturalOrder())
                .orElse(Input.OUTSET);
        remember(memory.save(Collections.min(List.of(latest, Instant.now()))));
        intake.warnings().forEach(warning -> report.accept("Warning: " + warning));
        String name = files.get(0).name() + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "");
        report.accept(name + (fresh ? ": sent " + FeedReader.count(inputs) : ": was sent before"));
        return true;
    }

    private void remember(byte[] memory) throws IOException {
        if (memoryFile != null && !Arrays.equals(memory, remembered)) {
            Folders.writeWhole(memoryFile, draft -> Files.write(draft, memory));
        }
        remembered = memory;
    }

    /** Names a file's content, together with what else tells it from another. */
    static String fingerprint(String label, Path file) throws IOException {
        try {
            var digest = MessageDigest.getInstance("SHA-256");
            digest.update((label + "\n").getBytes(StandardCharsets.UTF_8));
            Files.copy(file, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
