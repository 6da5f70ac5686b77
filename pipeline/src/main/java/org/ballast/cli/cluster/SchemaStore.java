package org.ballast.cli.cluster;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.ballast.model.name.Labels;

/**
 * The embedded registry's schemas. A new version must be able to read every earlier one. Versions are appended to a log,
 * one to a line, and the next start merges that into the file.
 */
final class SchemaStore {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** One version of one subject. A deleted one is found only by its id. */
    record Version(String subject, int version, int id, String schema, boolean deleted) {
        String guid() {
            return UUID.nameUUIDFromBytes(schema.getBytes(StandardCharsets.UTF_8))
                    .toString();
        }
    }

    private final Path file;
    private final Path log;
    private final boolean durable;
    private final List<Version> versions = new ArrayList<>();
    private long logged;

    /** @param durable false if the file ends with the process, so that nothing need wait for the disk */
    SchemaStore(Path file, boolean durable) throws IOException {
        this.durable = durable;
        this.file = file;
        this.log = file.resolveSibling(file.getFileName() + ".log");
        if (Files.exists(file)) {
            versions.addAll(List.of(JSON.readValue(file.toFile(), Version[].class)));
        }
        if (Files.exists(log)) {
            mergeLog();
        }
    }

    /** A last line without its end was never acknowledged. The file has a line already if a merge was cut short. */
    private void mergeLog() throws IOException {
        String text = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
        var all = new ArrayList<>(versions);
        for (String line : text.substring(0, text.lastIndexOf('\n') + 1).lines().toList()) {
            Version added = JSON.readValue(line, Version.class);
            if (versions.stream()
                    .noneMatch(known -> known.subject.equals(added.subject) && known.version == added.version)) {
                all.add(added);
            }
        }
        save(all);
    }

    synchronized List<String> subjects() {
        return versions.stream()
                .filter(version -> !version.deleted)
                .map(Version::subject)
                .distinct()
                .sorted()
                .toList();
    }

    synchronized List<Version> versions(String subject) {
        return versions.stream()
                .filter(version -> version.subject.equals(subject) && !version.deleted)
                .toList();
    }

    synchronized Optional<Version> byId(int id) {
        return versions.stream().filter(version -> version.id == id).findFirst();
    }

    synchronized Optional<Version> byGuid(String guid) {
        return versions.stream().filter(version -> version.guid().equals(guid)).findFirst();
    }

    Optional<Version> find(String subject, Schema schema) {
        return versions(subject).stream()
                .filter(version -> parse(version.schema).equals(schema))
                .findFirst();
    }

    /** Why the schema could not read what earlier versions wrote; empty if it could. */
    List<String> conflicts(String subject, Schema schema) {
        return versions(subject).stream()
                .flatMap(version -> SchemaCompatibility.checkReaderWriterCompatibility(schema, parse(version.schema))
                        .getResult()
                        .getIncompatibilities()
                        .stream()
                        .map(fault -> "version " + version.version + ", "
                                + Labels.of(fault.getType()).replace('_', ' ') + ": " + fault.getMessage()))
                .toList();
    }

    /** Adds a version, on disk before it is acknowledged. One schema has one id under every subject. */
    synchronized Version add(String subject, Schema schema) throws IOException {
        String text = schema.toString();
        int id = versions.stream()
                .filter(version -> version.schema.equals(text))
                .mapToInt(Version::id)
                .findFirst()
                .orElse(versions.stream().mapToInt(Version::id).max().orElse(0) + 1);
        int earlier = (int) versions.stream()
                .filter(version -> version.subject.equals(subject))
                .count();
        var added = new Version(subject, earlier + 1, id, text, false);
        ByteBuffer line = StandardCharsets.UTF_8.encode(JSON.writeValueAsString(added) + "\n");
        try (var out = FileChannel.open(log, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            // This also writes over what a full disk left of a line.
            out.truncate(logged).position(logged);
            while (line.hasRemaining()) {
                out.write(line);
            }
            flush(out);
            logged = out.position();
        }
        versions.add(added);
        return added;
    }

    synchronized void delete(String subject) throws IOException {
        save(versions.stream()
                .map(version -> version.subject.equals(subject)
                        ? new Version(subject, version.version, version.id, version.schema, true)
                        : version)
                .toList());
    }

    private void save(List<Version> all) throws IOException {
        Path next = file.resolveSibling(file.getFileName() + ".new");
        try (var out = FileChannel.open(Files.write(next, JSON.writeValueAsBytes(all)), StandardOpenOption.WRITE)) {
            flush(out);
        }
        Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        Files.deleteIfExists(log);
        logged = 0;
        versions.clear();
        versions.addAll(all);
    }

    private void flush(FileChannel out) throws IOException {
        if (durable) {
            out.force(true);
        }
    }

    static Schema parse(String text) {
        return new Schema.Parser().parse(text);
    }
}
