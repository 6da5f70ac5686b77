package org.ballast.feeds.cim;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.ballast.feeds.intake.Codes;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Folders;
import org.ballast.feeds.intake.Intake;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.time.Times;
import org.jspecify.annotations.Nullable;

/** What became of one document that was received, as an Acknowledgement 8.1 says it. */
final class Verdict {
    private static final int MOST_REASONS = 200;

    /** The codes that the published lists have. */
    private static final String TYPES = "A(?!00|29)\\d\\d|B(0[1-9]|[1-4]\\d|5[0-2])";

    private static final String PROCESSES = "A(0[1-9]|[1-6]\\d|7[0-5])";
    private static final String ROLES = "A(0[1-9]|[1-5]\\d)";

    private final FeedFile file;
    private final @Nullable Element header;
    private final Map<String, Set<String>> rejected = new LinkedHashMap<>();
    private final Map<String, String> seriesByOrder = new HashMap<>();
    private final Set<String> series = new HashSet<>();
    private final Set<String> remarks = new LinkedHashSet<>();
    private final List<String> refusal = new ArrayList<>();
    private boolean read;

    /** @param header null if it cannot be read */
    Verdict(FeedFile file, @Nullable Element header) {
        this.file = file;
        this.header = header;
    }

    /** Notes that the time series were gone through, even if there were none. */
    void read() {
        read = true;
    }

    void has(String mrid) {
        series.add(mrid);
    }

    void has(Bid bid) {
        seriesByOrder.put(bid.id(), bid.mrid());
        bid.orders().forEach(order -> seriesByOrder.put(order.id(), bid.mrid()));
    }

    /** Takes a warning that was given while a time series was read. */
    void warned(String mrid, String cause, String thing) {
        String words = thing.isEmpty() || thing.equals(mrid) ? cause : cause + ": " + thing;
        if (Intake.leavesOut(cause)) {
            reject(mrid, words);
        } else {
            remarks.add(mrid + ": " + words);
        }
    }

    /** Takes any other warning. */
    void warned(String cause, String thing) {
        String mrid = seriesByOrder.get(thing);
        if (mrid == null) {
            remarks.add(thing.isEmpty() ? cause : cause + ": " + thing);
        } else {
            warned(mrid, cause, "");
        }
    }

    void reject(String mrid, String cause) {
        rejected.computeIfAbsent(mrid, key -> new LinkedHashSet<>()).add(cause);
    }

    /** Returns whether the order is one of this document's. */
    boolean rejectOrder(String id, String cause) {
        String mrid = seriesByOrder.get(id);
        if (mrid != null) {
            reject(mrid, cause);
        }
        return mrid != null;
    }

    /** Nothing was taken. The sender is told the faults of its own document only, and nothing of where the file lay. */
    void refuse(List<Fault> faults, boolean alone) {
        for (Fault fault : faults) {
            if (fault.place().equals(file.name()) || fault.place().startsWith(file.name() + ", line ")) {
                refusal.add(words(fault));
            } else if ((fault.place().startsWith("order ")
                            && rejectOrder(fault.place().substring("order ".length()), fault.cause()))
                    || alone) {
                refusal.add(fault.toString());
            }
        }
        if (refusal.isEmpty()) {
            refusal.add("Refused with the files that came with it; ask the operator for the cause.");
        }
    }

    String words(Fault fault) {
        String line = fault.place().startsWith(file.name())
                ? fault.place().substring(file.name().length()).replaceFirst("^, ", "")
                : "";
        return line.isEmpty() ? fault.cause() : line + ": " + fault.cause();
    }

    private String code() {
        if (!refusal.isEmpty()
                || !read
                || (!series.isEmpty() && rejected.keySet().containsAll(series))) {
            return "A02";
        }
        return rejected.isEmpty() ? "A01" : "A03";
    }

    /** Writes it in its sender's subfolder. The same verdict on the same document has the same name. */
    void write(Path folder, Instant now) throws IOException {
        String sender = field("sender_MarketParticipant.mRID");
        String title = file.name().replaceFirst("(?s).*[/\\\\!]", "");
        String identity = String.join(
                "\n",
                sender,
                field("mRID"),
                field("revisionNumber"),
                field("createdDateTime"),
                title,
                code(),
                rejected.toString(),
                refusal.toString());
        String name = Codes.fileName(field("mRID").isEmpty() ? title : field("mRID")) + "-ack-" + Codes.digest(identity)
                + ".xml";
        Folders.writeWhole(
                Files.createDirectories(folder.resolve(sender.isEmpty() ? "_no-sender" : Codes.fileName(sender)))
                        .resolve(name),
                draft -> DocumentWriter.write(
                        draft, "Acknowledgement_MarketDocument", "451-1:acknowledgementdocument:8:1", out -> {
                            out.field(
                                    "mRID",
                                    UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8))
                                            .toString());
                            out.time("createdDateTime", now);
                            String own = field("receiver_MarketParticipant.mRID");
                            String role = valid("receiver_MarketParticipant.marketRole.type", ROLES);
                            out.party(
                                    "sender",
                                    own.isEmpty() ? Code.OWN : Code.party(own),
                                    role.isEmpty() ? "A04" : role);
                            out.party(
                                    "receiver",
                                    Code.party(sender.isEmpty() ? "UNKNOWN" : sender),
                                    valid("sender_MarketParticipant.marketRole.type", ROLES));
                            received(out, title);
                            reasons(out);
                        }));
    }

    /** What the schema would refuse is left out, since a bad document needs its acknowledgement most. */
    private void received(DocumentWriter out, String title) {
        out.field("received_MarketDocument.mRID", Codes.fit(field("mRID"), Codes.ID_LENGTH));
        out.field("received_MarketDocument.revisionNumber", valid("revisionNumber", "[1-9]\\d{0,2}"));
        out.field("received_MarketDocument.type", valid("type", TYPES));
        out.field("received_MarketDocument.process.processType", valid("process.processType", PROCESSES));
        out.field("received_MarketDocument.title", Codes.fit(title, 150));
        created().ifPresent(time -> out.time("received_MarketDocument.createdDateTime", time));
    }

    private void reasons(DocumentWriter out) {
        rejected.forEach((mrid, causes) -> out.group("Rejected_TimeSeries", () -> {
            out.field("mRID", mrid.isEmpty() ? "(no mRID)" : Codes.fit(mrid, Codes.ID_LENGTH));
            causes.stream().limit(MOST_REASONS).forEach(cause -> out.reason("A20", cause));
        }));
        List<String> notes = List.copyOf(refusal.isEmpty() ? remarks : refusal);
        boolean explained = code().equals("A02") && !notes.isEmpty() && (!refusal.isEmpty() || !read);
        out.reason(
                code(),
                explained
                        ? notes.get(0)
                        : switch (code()) {
                            case "A01" -> "Accepted.";
                            case "A03" -> "Accepted, except for the time series listed.";
                            default -> "No time series was accepted.";
                        });
        notes.stream().skip(explained ? 1 : 0).limit(MOST_REASONS).forEach(note -> out.reason("A95", note));
    }

    private Optional<Instant> created() {
        try {
            return Optional.ofNullable(header)
                    .map(root -> root.get("createdDateTime").time())
                    .filter(Times::isPlausible);
        } catch (BadInputException unreadable) {
            return Optional.empty();
        }
    }

    private String valid(String name, String pattern) {
        String code = field(name).toUpperCase(Locale.ROOT);
        return code.matches(pattern) ? code : "";
    }

    private String field(String name) {
        try {
            return header == null ? "" : header.text(name);
        } catch (BadInputException givenTwice) {
            return "";
        }
    }
}
