package org.ballast.feeds.live;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.feeds.format.FeedReader;
import org.ballast.feeds.intake.Codes;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Folders;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;

/**
 * Follows a folder, and sends each file once it has stopped changing. A file leaves the folder only after it is sent or
 * refused, so a crash loses none; and it is sent under an id made from its name, time and content, so a crash repeats none.
 */
public final class DropFolder implements Follower, AutoCloseable {
    public static final String MEMORY = ".ballast-memory.json";

    private static final Pattern UNFINISHED =
            Pattern.compile("(?i)[.~].*|.*(~|\\.(tmp|temp|part|partial|filepart|crdownload|swp))");
    private static final Duration LOOK_EVERY = Duration.ofMillis(250);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(5);

    private record Stamp(long size, FileTime modified) {}

    /** A file has looked like this since then. */
    private record Sighting(Stamp stamp, Instant since, boolean suspect) {}

    private final Path folder;
    private final Courier courier;
    private final Duration settle;
    private final Duration patience;
    private final Consumer<String> report;
    private final FileChannel lock;
    private final Map<Path, Sighting> sightings = new HashMap<>();

    /**
     * Takes the folder for itself.
     *
     * @param settle how long a file must stay unchanged before it is read
     * @param patience the same for one that seems cut short or is refused, before that is taken as final
     */
    public DropFolder(Path folder, Courier courier, Duration settle, Duration patience, Consumer<String> report)
            throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder.toString(), "is not a folder");
        }
        this.folder = folder;
        this.courier = courier;
        this.settle = settle;
        this.patience = patience;
        this.report = report;
        this.lock = Folders.lock(folder, "is already being watched");
    }

    @Override
    public Duration look(Instant now, BooleanSupplier stopping) {
        try {
            var ready = new LinkedHashSet<>(waiting(now));
            for (Path file : List.copyOf(ready)) {
                List<Path> family = FeedReader.family(file);
                if (!stopping.getAsBoolean() && family.contains(file) && ready.containsAll(family)) {
                    family.forEach(ready::remove);
                    take(family, now);
                }
            }
            return LOOK_EVERY;
        } catch (IOException | RuntimeException failure) {
            report.accept("Nothing is lost, and " + folder + " will be tried again: " + Failures.describe(failure));
            return AFTER_FAILURE;
        }
    }

    /** The files that have been still for long enough, the oldest first. */
    private List<Path> waiting(Instant now) throws IOException {
        var stamps = new HashMap<Path, Stamp>();
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(file ->
                            !UNFINISHED.matcher(file.getFileName().toString()).matches())
                    .forEach(file -> stamp(file).ifPresent(stamp -> stamps.put(file, stamp)));
        }
        sightings.entrySet().removeIf(seen -> !seen.getValue().stamp().equals(stamps.get(seen.getKey())));
        stamps.forEach((file, stamp) -> sightings.putIfAbsent(file, new Sighting(stamp, now, false)));
        return sightings.entrySet().stream()
                .filter(seen -> !now.isBefore(
                        seen.getValue().since().plus(seen.getValue().suspect() ? patience : settle)))
                .sorted(Comparator.<Map.Entry<Path, Sighting>, FileTime>comparing(
                                seen -> seen.getValue().stamp().modified())
                        .thenComparing(Map.Entry::getKey))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Sends files that are read together: most often one. */
    private void take(List<Path> files, Instant now) throws IOException {
        boolean lastChance =
                files.stream().noneMatch(file -> now.isBefore(seen(file).since().plus(patience)));
        BooleanSupplier intact = () -> files.stream()
                .allMatch(file -> stamp(file).equals(Optional.of(seen(file).stamp())));
        try {
            var ids = new ArrayList<String>();
            for (Path file : files) {
                if (!Files.isReadable(file)) {
                    throw new BadInputException(file.toString(), "cannot be read: permission denied");
                } else if (!lastChance && FeedReader.mayBeCutShort(FeedFile.of(file))) {
                    suspect(files);
                    return;
                }
                ids.add(Courier.fingerprint(
                        file.getFileName() + " " + seen(file).stamp().modified(), file));
            }
            if (courier.receive(
                            String.join("", ids),
                            files.stream().map(FeedFile::of).toList(),
                            intact,
                            lastChance,
                            report)
                    && intact.getAsBoolean()) {
                for (Path file : files) {
                    Files.move(file, vacant("done", file));
                }
            }
        } catch (BadInputException refused) {
            if (!lastChance || !intact.getAsBoolean()) {
                suspect(files);
                return;
            }
            for (Path file : files) {
                Path aside = vacant("rejected", file);
                Files.writeString(
                        aside.resolveSibling(aside.getFileName() + ".reason.txt"), refused.getMessage() + "\n");
                Files.move(file, aside);
                report.accept("Set aside as " + aside + ": " + refused.getMessage());
            }
        }
    }

    private Sighting seen(Path file) {
        return requireNonNull(sightings.get(file));
    }

    private void suspect(List<Path> files) {
        files.forEach(file ->
                sightings.computeIfPresent(file, (key, seen) -> new Sighting(seen.stamp(), seen.since(), true)));
    }

    /** A place for the file in a subfolder that overwrites no earlier file of its name. */
    private Path vacant(String subfolder, Path file) throws IOException {
        Path parent = Files.createDirectories(folder.resolve(subfolder));
        String name = file.getFileName().toString();
        // Leaves room in the longest name for a number and for the reason's suffix.
        name = name.getBytes(StandardCharsets.UTF_8).length > 220 ? Codes.fit(name, Codes.ID_LENGTH) : name;
        Path target = parent.resolve(name);
        for (int copy = 2; Files.exists(target); copy++) {
            target = parent.resolve(copy + "-" + name);
        }
        return target;
    }

    private static Optional<Stamp> stamp(Path file) {
        try {
            return Optional.of(Files.readAttributes(file, BasicFileAttributes.class))
                    .filter(BasicFileAttributes::isRegularFile)
                    .map(attributes -> new Stamp(attributes.size(), attributes.lastModifiedTime()));
        } catch (IOException gone) {
            return Optional.empty();
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
